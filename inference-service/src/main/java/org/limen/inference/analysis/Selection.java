package org.limen.inference.analysis;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;
import org.limen.support.Limits;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Filter;

/** Sorts the table's rows into groups, the reference arm, and those filtered out. */
record Selection(List<Group> groups, int[] analyzed, int[] reference) {
    private static final int MOST_GROUPS = 200;
    private static final int MOST_FILTERS = 100;

    /** One value of the {@code by} column, with the reference rows that it is compared with. */
    record Group(String label, int[] rows, int[] reference) {}

    static Selection of(Frame frame, AnalysisOptions options) {
        Limits.atMost("options.where", options.getWhereCount(), MOST_FILTERS, "filters");
        int[] kept = Rows.all(frame.rows());
        for (Filter filter : options.getWhereList()) {
            kept = Arrays.stream(kept)
                    .filter(matcher(frame, filter, "options.where"))
                    .toArray();
            requireRows(kept, "options.where", "no row is left once " + describe(filter));
        }
        IntPredicate isReference =
                options.hasReference() ? matcher(frame, options.getReference(), "options.reference") : row -> false;
        int[] reference = Arrays.stream(kept).filter(isReference).toArray();
        int[] analyzed = Arrays.stream(kept).filter(isReference.negate()).toArray();
        requireRows(analyzed, "options.reference", "every row is in the reference arm");
        Variable by = frame.optional(options.getBy(), "options.by");
        List<Group> groups = by == null
                ? List.of(new Group("", analyzed, reference))
                : split(
                        by,
                        analyzed,
                        reference,
                        by.name().equals(options.getReference().getColumn()));
        if (options.hasReference()) {
            for (Group group : groups) {
                requireRows(
                        group.reference(),
                        "options.reference",
                        "the reference arm is empty: no row has " + describe(options.getReference())
                                + (by == null ? "" : " in group " + Text.quote(group.label()))
                                + (options.getWhereCount() > 0 ? " after the filters, which apply to both arms" : ""));
            }
        }
        return new Selection(groups, analyzed, reference);
    }

    static String describe(Filter filter) {
        return Text.quote(filter.getColumn()) + " = " + Text.quote(filter.getValue());
    }

    private static List<Group> split(Variable by, int[] analyzed, int[] reference, boolean sharedReference) {
        by.requireComplete(analyzed, "group").requireComplete(reference, "group");
        int[][] positions = Rows.byCode(by.pick(analyzed).codes());
        Limits.atMost("options.by", positions.length, MOST_GROUPS, "groups");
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
        Variable variable = frame.get(filter.getColumn(), field);
        List<String> labels = variable.labels();
        try {
            double wanted = labels == null
                    ? new BigDecimal(filter.getValue()).doubleValue()
                    : labels.indexOf(filter.getValue());
            return row -> variable.values()[row] == wanted;
        } catch (NumberFormatException e) {
            throw InvalidInput.field(
                    InvalidInput.Reason.WRONG_TYPE,
                    field,
                    "column " + Text.quote(variable.name()) + " holds numbers, and " + Text.quote(filter.getValue())
                            + " is not one");
        }
    }

    private static void requireRows(int[] rows, String field, String problem) {
        if (rows.length == 0) {
            throw InvalidInput.field(InvalidInput.Reason.NO_ROWS, field, problem);
        }
    }
}
