package org.limen.inference.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Condition;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;

/** Sorts the table's rows into groups, the reference arm, and those filtered out. */
public record Selection(int rows, List<Group> groups, int[] analyzed, int[] reference, List<Notice> notices) {
    private static final int MOST_GROUPS = 200;
    private static final int MOST_FILTERS = 100;

    /** One value of the {@code by} column, with the reference rows that it is compared with. */
    public record Group(String label, int[] rows, int[] reference) {}

    /**
     * Which rows to use.
     *
     * @param by empty where rows are not grouped
     * @param compared whether the groups are compared or pooled
     */
    public record Rule(
            List<Condition> where,
            String by,
            Optional<Condition> reference,
            List<Cut> cuts,
            boolean compared,
            GroupOrder order) {}

    /** The rows of every arm, increasing. */
    public int[] used() {
        return IntStream.concat(Arrays.stream(analyzed), Arrays.stream(reference))
                .sorted()
                .toArray();
    }

    static Selection of(Frame frame, Rule rule) {
        InvalidInput.requireAtMost("options.where", rule.where().size(), MOST_FILTERS, "filters");
        List<Notice> notices = new ArrayList<>();
        int[] kept = Rows.all(frame.rows());
        for (Condition filter : rule.where()) {
            kept = filter.keep(frame.get(filter.column(), "options.where"), kept, "options.where", notices::add);
        }
        if (rule.reference().isPresent()) {
            frame.get(rule.reference().get().column(), "options.reference").requireComplete(kept, "arm");
        }
        IntPredicate isReference = rule.reference()
                .map(arm -> arm.test(frame.get(arm.column(), "options.reference"), "options.reference"))
                .orElse(row -> false);
        int[] reference = Arrays.stream(kept).filter(isReference).toArray();
        int[] analyzed = Arrays.stream(kept).filter(isReference.negate()).toArray();
        requireRows(analyzed, "options.reference", "every row is in the reference arm");
        Variable by = frame.optional(rule.by(), "options.by");
        List<Group> groups = by == null
                ? List.of(new Group("", analyzed, reference))
                : split(
                        Cut.apply(rule.cuts(), by).orElse(by),
                        order(by),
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
                                + rule.reference().get().describe()
                                + (by == null ? "" : " in group " + Text.quote(group.label()))
                                + (rule.where().size() > 0 ? " after the filters, which apply to both arms" : ""));
            }
        }
        return new Selection(frame.rows(), rule.order().apply(groups), analyzed, reference, notices);
    }

    /** Numbers go by value, and so do labels such as 2.50 or 007, which are numbers kept as typed. Others go by text. */
    private static Comparator<Integer> order(Variable by) {
        List<String> labels = by.labels();
        if (labels == null) {
            return Comparator.comparingDouble(row -> by.values()[row]);
        }
        boolean numbers =
                labels.stream().allMatch(label -> Condition.number(label).isPresent())
                        && labels.stream()
                                .anyMatch(label -> !label.equals(
                                        Text.number(Condition.number(label).orElseThrow())));
        return Comparator.<Integer>comparingDouble(
                        row -> numbers ? Condition.number(by.text(row)).orElseThrow() : 0)
                .thenComparing(by::text);
    }

    private static List<Group> split(
            Variable by, Comparator<Integer> order, int[] analyzed, int[] reference, boolean sharedReference) {
        by.requireComplete(analyzed, "group").requireComplete(reference, "group");
        int[][] positions = Rows.byCode(by.pick(analyzed).codes());
        InvalidInput.requireAtMost("options.by", positions.length, MOST_GROUPS, "groups");
        List<Group> groups = Arrays.stream(positions)
                .map(rows -> Rows.pick(analyzed, rows))
                .sorted(Comparator.comparing(rows -> rows[0], order))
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

    private static void requireRows(int[] rows, String field, String problem) {
        if (rows.length == 0) {
            throw InvalidInput.field(InvalidInput.Reason.NO_ROWS, field, problem);
        }
    }
}
