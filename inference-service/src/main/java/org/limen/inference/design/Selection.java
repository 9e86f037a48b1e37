package org.limen.inference.design;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;

/** Sorts the table's rows into groups, the reference arm, and those filtered out. */
public record Selection(int rows, List<Group> groups, int[] analyzed, int[] reference) {
    private static final int MOST_GROUPS = 200;
    private static final int MOST_FILTERS = 100;

    /** One value of the {@code by} column, with the reference rows that it is compared with. */
    public record Group(String label, int[] rows, int[] reference) {}

    /** The rows where a column has a value. */
    public record Filter(String column, String value) {}

    /** Which rows to use; {@code by} is empty where they are not grouped. */
    public record Rule(List<Filter> where, String by, Optional<Filter> reference) {}

    static Selection of(Frame frame, Rule rule) {
        InvalidInput.requireAtMost("options.where", rule.where().size(), MOST_FILTERS, "filters");
        int[] kept = Rows.all(frame.rows());
        for (Filter filter : rule.where()) {
            kept = Arrays.stream(kept)
                    .filter(matcher(frame, filter, "options.where"))
                    .toArray();
            requireRows(kept, "options.where", "no row is left once " + describe(filter));
        }
        if (rule.reference().isPresent()) {
            frame.get(rule.reference().get().column(), "options.reference").requireComplete(kept, "arm");
        }
        IntPredicate isReference = rule.reference()
                .map(arm -> matcher(frame, arm, "options.reference"))
                .orElse(row -> false);
        int[] reference = Arrays.stream(kept).filter(isReference).toArray();
        int[] analyzed = Arrays.stream(kept).filter(isReference.negate()).toArray();
        requireRows(analyzed, "options.reference", "every row is in the reference arm");
        Variable by = frame.optional(rule.by(), "options.by");
        List<Group> groups = by == null
                ? List.of(new Group("", analyzed, reference))
                : split(
                        by,
                        analyzed,
                        reference,
                        rule.reference()
                                .filter(arm -> arm.column().equals(by.name()))
                                .isPresent());
        if (rule.reference().isPresent()) {
            for (Group group : groups) {
                requireRows(
                        group.reference(),
                        "options.reference",
                        "the reference arm is empty: no row has "
                                + describe(rule.reference().get())
                                + (by == null ? "" : " in group " + Text.quote(group.label()))
                                + (rule.where().size() > 0 ? " after the filters, which apply to both arms" : ""));
            }
        }
        return new Selection(frame.rows(), groups, analyzed, reference);
    }

    static String describe(Filter filter) {
        return Text.quote(filter.column()) + " = " + Text.quote(filter.value());
    }

    private static List<Group> split(Variable by, int[] analyzed, int[] reference, boolean sharedReference) {
        by.requireComplete(analyzed, "group").requireComplete(reference, "group");
        int[][] positions = Rows.byCode(by.pick(analyzed).codes());
        InvalidInput.requireAtMost("options.by", positions.length, MOST_GROUPS, "groups");
        Comparator<int[]> order = by.labels() == null
                ? Comparator.comparingDouble(rows -> by.values()[rows[0]])
                : Comparator.comparing(rows -> by.text(rows[0]));
        List<Group> groups = Arrays.stream(positions)
                .map(rows -> Rows.pick(analyzed, rows))
                .sorted(order)
                .map(rows -> new Group(
                        by.text(rows[0]),
                        rows,
                        sharedReference
                                ? reference
                                : Arrays.stream(reference)
                                        .filter(row -> by.values()[row] == by.values()[rows[0]])
                                        .toArray()))
                .toList();
        if (!sharedReference
                && groups.stream().mapToInt(group -> group.reference().length).sum() < reference.length) {
            throw InvalidInput.column(
                    InvalidInput.Reason.NO_ROWS,
                    by.name(),
                    "one of its groups has only reference rows; filter them out");
        }
        return groups;
    }

    private static IntPredicate matcher(Frame frame, Filter filter, String field) {
        Variable variable = frame.get(filter.column(), field);
        List<String> labels = variable.labels();
        try {
            double wanted =
                    labels == null ? new BigDecimal(filter.value()).doubleValue() : labels.indexOf(filter.value());
            return row -> variable.values()[row] == wanted;
        } catch (NumberFormatException e) {
            throw InvalidInput.field(
                    InvalidInput.Reason.WRONG_TYPE,
                    field,
                    "column " + Text.quote(variable.name()) + " holds numbers, and " + Text.quote(filter.value())
                            + " is not one");
        }
    }

    private static void requireRows(int[] rows, String field, String problem) {
        if (rows.length == 0) {
            throw InvalidInput.field(InvalidInput.Reason.NO_ROWS, field, problem);
        }
    }
}
