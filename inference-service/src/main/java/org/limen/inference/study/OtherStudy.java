package org.limen.inference.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Condition;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;

/**
 * Another study's people, who have markers and covariates but no outcomes. Its labels are coded as the trial's are, and go on
 * from there.
 */
public final class OtherStudy {
    private static final String FIELD = "bridge";

    public final List<Selection.Group> groups;
    private final Frame frame;
    private final ColumnRoles roles;
    private final List<Variable> covariates;
    private final IntPredicate isControl;

    /**
     * One group's rows that have one marker.
     *
     * @param marker as the caller would write it
     * @param blank how many of its rows have none
     * @param controls how many of its rows are in a reference arm, and left out
     */
    public record People(
            String label,
            double[] marker,
            List<Variable> covariates,
            double[] weights,
            Units units,
            int blank,
            int controls) {}

    /**
     * @param by empty where its rows are not grouped
     * @param reference the trial's rule, which applies here too if this table has its column
     */
    public OtherStudy(
            Frame frame,
            ColumnRoles roles,
            List<Variable> trialCovariates,
            String by,
            List<Cut> cuts,
            Optional<Condition> reference) {
        this.frame = frame;
        this.roles = roles;
        try {
            roles.markers().forEach(name -> frame.get(name, FIELD).numbers("marker"));
            covariates = trialCovariates.stream()
                    .map(own -> codedAs(own, frame.get(own.name(), FIELD)))
                    .toList();
            isControl = reference
                    .flatMap(arm -> column(arm.column()).map(column -> arm.test(column, FIELD)))
                    .orElse(row -> false);
            groups = Selection.of(
                            frame, new Selection.Rule(List.of(), by, Optional.empty(), cuts, false, GroupOrder.USUAL))
                    .groups()
                    .stream()
                    .filter(group -> !Arrays.stream(group.rows()).allMatch(isControl))
                    .toList();
            if (groups.isEmpty()) {
                throw InvalidInput.field(
                        InvalidInput.Reason.NO_ROWS,
                        FIELD,
                        "every row is in the reference arm, as "
                                + reference.orElseThrow().describe() + ". Give the vaccinees, or rename that column");
            }
            groups.forEach(group -> roles.markers().forEach(marker -> people(group, marker)));
        } catch (InvalidInput fault) {
            // Its rows are not the trial's, so the fault must not pass for one in that table.
            throw InvalidInput.field(
                    fault.reason(), FIELD, String.valueOf(fault.getMessage()).replaceFirst("^" + FIELD + ": ", ""));
        }
    }

    /** The trial's weights and clusters apply here too, if this table has their columns. */
    public People people(Selection.Group group, String marker) {
        Variable values = frame.get(marker, FIELD);
        int[] treated = Arrays.stream(group.rows()).filter(isControl.negate()).toArray();
        int[] measured =
                Arrays.stream(treated).filter(row -> !values.isMissing(row)).toArray();
        Optional<Variable> weight = column(
                        roles.weights().isEmpty()
                                ? ""
                                : roles.weights().get(roles.markers().indexOf(marker)))
                .map(column -> column.requireComplete(measured, "weight of a row with a marker")
                        .require(measured, "weight", w -> w >= 0, "0 or more"));
        int[] rows = Arrays.stream(measured)
                .filter(row -> weight.map(column -> column.values()[row] > 0).orElse(true))
                .toArray();
        String source = "bridge " + groups.indexOf(group);
        Units units = column(roles.cluster())
                .map(column -> column.requireComplete(rows, "cluster").pick(rows))
                .map(column -> new Units(source, column.codes(), Rows.levels(column.codes()), Optional.of(column)))
                .orElseGet(() -> Units.independent(source, rows.length));
        return new People(
                group.label(),
                Rows.pick(values.values(), rows),
                covariates.stream().map(covariate -> covariate.pick(rows)).toList(),
                weight.map(column -> Rows.pick(column.values(), rows)).orElseGet(() -> Rows.filled(rows.length, 1)),
                units,
                weight.isPresent() ? 0 : treated.length - rows.length,
                group.rows().length - treated.length);
    }

    private Optional<Variable> column(String name) {
        return frame.variables().stream()
                .filter(variable -> variable.name().equals(name))
                .findFirst();
    }

    private static Variable codedAs(Variable trial, Variable other) {
        if (trial.labels() == null) {
            other.numbers("covariate, as in the trial,");
            return other;
        }
        List<String> labels = new ArrayList<>(trial.labels());
        Map<String, Integer> codes = new HashMap<>();
        labels.forEach(label -> codes.put(label, codes.size()));
        double[] values = Rows.compute(
                other.values().length,
                i -> other.isMissing(i)
                        ? Double.NaN
                        : codes.computeIfAbsent(other.text(i), label -> {
                            labels.add(label);
                            return labels.size() - 1;
                        }));
        return new Variable(trial.name(), values, labels);
    }
}
