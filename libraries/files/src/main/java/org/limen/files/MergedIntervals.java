package org.limen.files;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.files.persons.Intervals;

/**
 * One row for each person whose rows are intervals of one follow-up. It has the first row's baseline, and runs to the first
 * event.
 *
 * @param kept the rows that stand for the people, counted among those analysed
 */
record MergedIntervals(int[] kept, List<Variable> variables) {
    static MergedIntervals of(RepeatedPeople people, Analysed columns, boolean filtered, Consumer<Notice> notices) {
        Intervals intervals = people.intervals.orElseThrow().getValue();
        refuseOutcomeOfPerson(people, columns);
        // For each person's first row, the row in which follow-up ends; −1 for the other rows.
        int[] last = Rows.all(columns.rows());
        int cut = 0;
        for (int[] group : people.persons.groups()) {
            int[] rows = intervals.inOrder(group);
            int ending = IntStream.range(0, rows.length)
                    .filter(k -> columns.isEvent(rows[k])
                            || columns.isCompeting(rows[k])
                            || columns.outcome.isMissing(rows[k]))
                    .findFirst()
                    .orElse(rows.length - 1);
            if (!IntStream.rangeClosed(1, ending).allMatch(k -> intervals.continues(rows[k - 1], rows[k]))) {
                throw people.refusal(
                        group,
                        "They are intervals of one follow-up, but have a gap or an overlap before any event. Correct them, or end the follow-up at the gap");
            }
            if (!columns.hasMarker(rows[0]) && Arrays.stream(rows).anyMatch(columns::hasMarker)) {
                throw people.refusal(
                        group,
                        "They are intervals of one follow-up, and the marker is known only from a later one. Leave out the intervals before it was measured");
            }
            cut += ending == rows.length - 1 ? 0 : 1;
            Arrays.stream(rows).forEach(i -> last[i] = -1);
            last[rows[0]] = rows[ending];
        }
        int[] kept = Rows.where(last.length, i -> last[i] >= 0);
        Variable time = columns.time.orElseThrow();
        List<String> changing = columns.all.stream()
                .filter(each -> !each.equals(time) && !columns.endings.contains(each) && !people.persons.shares(each))
                .map(each -> Text.quote(each.name()))
                .toList();
        notices.accept(new Notice(
                        "INTERVALS_MERGED",
                        "The file's " + Text.count(last.length, "row")
                                + " are intervals of follow-up, and were merged into " + kept.length
                                + ", one for each person."
                                + (filtered
                                        ? " The filters came first, so each clock starts with the first interval that passed them."
                                        : "")
                                + (cut == 0
                                        ? ""
                                        : " For " + cut + " of them, what came after the first event was not used.")
                                + (changing.isEmpty()
                                        ? ""
                                        : " Of " + String.join(", ", changing)
                                                + ", the first interval's value was used."))
                .about(time.name()));
        return new MergedIntervals(
                kept,
                columns.all.stream()
                        .map(each -> each.equals(time)
                                ? Variable.numeric(
                                        time.name(),
                                        Rows.compute(
                                                kept.length,
                                                k -> Periods.between(
                                                        intervals.start()[kept[k]],
                                                        intervals.end()[last[kept[k]]])))
                                : each.pick(columns.endings.contains(each) ? Rows.pick(last, kept) : kept))
                        .toList());
    }

    private static void refuseOutcomeOfPerson(RepeatedPeople people, Analysed columns) {
        List<int[]> cases = people.persons.withAny(columns::isEvent);
        if (!cases.isEmpty()
                && cases.stream().allMatch(rows -> Arrays.stream(rows).allMatch(columns::isEvent))) {
            throw people.refusal(
                    cases.get(0),
                    "They are intervals of one follow-up, but " + Text.quote(columns.outcome.name())
                            + " is the same in all of a person's, so it does not say when the event was. Mark only the interval that ends in it");
        }
    }
}
