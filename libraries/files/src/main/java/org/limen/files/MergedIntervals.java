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
    static MergedIntervals of(RepeatedPeople people, Analysed columns, Consumer<Notice> notices) {
        Intervals intervals = people.intervals.orElseThrow().getValue();
        refuseOutcomeOfPerson(people, columns);
        // For each person's first row, the row in which follow-up ends; −1 for the other rows.
        int[] last = Rows.all(columns.rows());
        int cut = 0;
        for (int[] group : people.persons.groups()) {
            int[] rows = intervals.inOrder(group);
            if (!IntStream.range(1, rows.length).allMatch(k -> intervals.continues(rows[k - 1], rows[k]))) {
                throw people.refusal(
                        group,
                        "Other people's rows are intervals that continue each other, but these have a gap or overlap. Correct them, or end this person's follow-up at the gap");
            }
            if (!columns.hasMarker(rows[0]) && Arrays.stream(rows).anyMatch(columns::hasMarker)) {
                throw people.refusal(
                        group,
                        "They are intervals of one follow-up, and the marker is known only from a later one. Leave out the intervals before it was measured");
            }
            int end = Arrays.stream(rows)
                    .filter(i -> columns.isEvent(i) || columns.isCompeting(i) || columns.outcome.isMissing(i))
                    .findFirst()
                    .orElse(rows[rows.length - 1]);
            cut += end == rows[rows.length - 1] ? 0 : 1;
            Arrays.stream(rows).forEach(i -> last[i] = -1);
            last[rows[0]] = end;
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
        List<int[]> cases = people.persons.groups().stream()
                .filter(rows -> Arrays.stream(rows).anyMatch(columns::isEvent))
                .toList();
        if (!cases.isEmpty()
                && cases.stream().allMatch(rows -> Arrays.stream(rows).allMatch(columns::isEvent))) {
            throw people.refusal(
                    cases.get(0),
                    "They are intervals of one follow-up, but " + Text.quote(columns.outcome.name())
                            + " is the same in all of a person's, so it does not say when the event was. Mark only the interval that ends in it");
        }
    }
}
