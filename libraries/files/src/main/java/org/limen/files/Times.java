package org.limen.files;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.files.format.Cell;
import org.limen.files.format.TimeScale;
import org.limen.files.time.DurationText;
import org.limen.v1.DateOrder;

/** Reads columns of time, whose cells may be numbers, durations or dates. */
record Times(DecimalMarks marks, DateOrder order) {
    private static final int CELLS_THAT_DECIDE = 25;
    private static final String IF_CODE = ". " + ColumnReader.IF_CODE;

    /**
     * What a column holds. NaN is a blank.
     *
     * @param unit set for durations
     * @param dates set for dates
     */
    record Values(
            double[] numbers,
            DurationText.@Nullable Unit unit,
            @Nullable Dates dates) {
        /** Plain numbers are taken to be in that unit already. */
        double[] in(DurationText.Unit wanted) {
            double factor = unit == null ? 1 : unit.days / wanted.days;
            return Arrays.stream(numbers).map(number -> number * factor).toArray();
        }
    }

    /** What most of the column's first cells are. */
    static TimeScale.Kind kind(FileColumn column) {
        int[] filled = IntStream.range(0, column.size())
                .filter(i -> !column.isBlank(i))
                .limit(CELLS_THAT_DECIDE)
                .toArray();
        Predicate<IntPredicate> most =
                test -> 2 * Arrays.stream(filled).filter(test).count() > filled.length;
        return most.test(i -> Dates.isDate(column, i))
                ? TimeScale.Kind.DATE
                : column.timeScale.kind() == TimeScale.Kind.DURATION
                                || most.test(i -> column.listed(i) instanceof Cell.Written text
                                        && DurationText.of(text.text()).isPresent())
                        ? TimeScale.Kind.DURATION
                        : TimeScale.Kind.NUMBER;
    }

    /** The length of follow-up. A stored date stays the number that it is, since a horizon can be a date too. */
    double[] lengths(FileColumn column) {
        TimeScale.Kind kind = kind(column);
        int written = kind == TimeScale.Kind.DATE
                ? column.first(i -> column.listed(i) instanceof Cell.Written && Dates.isDate(column, i))
                : -1;
        if (written >= 0) {
            throw column.error(
                    written,
                    "is a date, not a length of follow-up. Name the column of the date on which follow-up began in {reading.start}");
        }
        Values values = kind == TimeScale.Kind.DURATION ? durations(column) : numbers(column);
        if (values.unit() != null) {
            tellUnit(column, values.unit());
        }
        return values.numbers();
    }

    static void tellUnit(FileColumn column, DurationText.Unit unit) {
        column.notices.accept(new Notice(
                "TIME_UNIT",
                Text.quote(column.name) + " holds durations, which were read in " + unit.word()
                        + ", so {options.horizons} is in " + unit.word() + " too."));
    }

    /** Points in time. */
    Values points(FileColumn column) {
        return switch (kind(column)) {
            case DATE -> dated(Dates.read(column, order));
            case DURATION -> durations(column);
            case NUMBER -> {
                Values numbers = numbers(column);
                yield Dates.ofDigits(column, numbers.numbers())
                        .map(Times::dated)
                        .orElse(numbers);
            }
        };
    }

    private static Values dated(Dates dates) {
        return new Values(dates.calendarDays(), null, dates);
    }

    private Values numbers(FileColumn column) {
        double[] numbers = Quantities.read(column, marks, IF_CODE);
        Sentinels.refuseInTimes(column, numbers);
        return new Values(numbers, null, null);
    }

    /** In the unit that every cell has, or else in days. */
    private Values durations(FileColumn column) {
        if (column.timeScale.kind() == TimeScale.Kind.DURATION) {
            return new Values(numbers(column).numbers(), DurationText.Unit.DAYS, null);
        }
        Map<String, DurationText> parsed = new HashMap<>();
        IntFunction<DurationText> cell = i -> parsed.computeIfAbsent(
                column.text(i),
                text -> DurationText.of(text)
                        .orElseThrow(() -> column.error(
                                i, "is not a duration such as 30 days, as others in its column are" + IF_CODE)));
        List<DurationText.Unit> units = IntStream.range(0, column.size())
                .filter(i -> !column.isBlank(i))
                .mapToObj(i -> cell.apply(i).unit())
                .distinct()
                .toList();
        double[] numbers = Rows.compute(
                column.size(),
                i -> column.isBlank(i)
                        ? Double.NaN
                        : units.size() == 1
                                ? cell.apply(i).count()
                                : cell.apply(i).days());
        Sentinels.refuseInTimes(column, numbers);
        return new Values(numbers, units.size() == 1 ? units.get(0) : DurationText.Unit.DAYS, null);
    }
}
