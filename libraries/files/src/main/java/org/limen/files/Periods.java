package org.limen.files;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.files.time.DurationText;

/** Where each row's follow-up starts and ends, on one scale. Dates are in days. NaN is a blank. */
record Periods(FileColumn from, FileColumn to, double[] start, double[] end, boolean dated) {
    /** A difference of times is rounded to this part of its unit, so that 300 days and a rounding error is not past day 300. */
    private static final double PRECISION = 86_400_000;

    static Periods read(FileColumn from, FileColumn to, ReadOptions options) {
        Times.Values start = ColumnReader.of(options, List.of(from)).times().points(from);
        Times.Values end = ColumnReader.of(options, List.of(to)).times().points(to);
        from.warnOfCells();
        to.warnOfCells();
        if (start.dates() != null && end.dates() != null) {
            boolean clocks = start.dates().hasTimesOfDay();
            if (clocks != end.dates().hasTimesOfDay()) {
                FileColumn timed = clocks ? from : to;
                timed.notices.accept(new Notice(
                        "TIMES_OF_DAY_IGNORED",
                        "Only " + Text.quote(timed.name)
                                + " has times of day, so follow-up was counted in calendar days."));
            } else if (clocks) {
                return new Periods(from, to, start.dates().inUtc(), end.dates().inUtc(), true);
            }
        } else if (start.dates() != null || end.dates() != null) {
            FileColumn plain = start.dates() == null ? from : to;
            int number = plain.first(i -> !plain.isBlank(i));
            if (number >= 0) {
                throw plain.error(
                        number,
                        "is not a date, but " + Text.quote((start.dates() == null ? to : from).name)
                                + " holds dates. Give {reading.start} and {roles.time} two dates or two days; if {roles.time} is the length of follow-up already, leave {reading.start} out");
            }
        } else if (start.unit() != null || end.unit() != null) {
            boolean mixed = start.unit() != null && end.unit() != null && start.unit() != end.unit();
            DurationText.Unit unit =
                    mixed ? DurationText.Unit.DAYS : Objects.requireNonNullElse(start.unit(), end.unit());
            Times.tellUnit(end.unit() != null ? to : from, unit);
            return new Periods(from, to, start.in(unit), end.in(unit), false);
        }
        return new Periods(from, to, start.numbers(), end.numbers(), start.dates() != null);
    }

    double[] lengths() {
        return Rows.compute(start.length, i -> between(start[i], end[i]));
    }

    static double between(double start, double end) {
        return Math.rint((end - start) * PRECISION) / PRECISION;
    }

    /** Refuses the rows that have no start, or that end before it. */
    void check(IntPredicate isEvent, IntPredicate hasMarker) {
        String leave = "leave them out with {options.where} " + Text.quote(to.name + ">=" + from.name);
        int[] blank = Rows.where(start.length, i -> Double.isNaN(start[i]));
        if (blank.length > 0) {
            long sampled = IntStream.range(0, start.length)
                    .filter(i -> !Double.isNaN(start[i]) && hasMarker.test(i))
                    .count();
            // The date of a blood draw is known only of those whose sample was assayed.
            boolean unsampled = Arrays.stream(blank).noneMatch(hasMarker)
                    && blank.length * 10L >= start.length
                    && sampled * 2 > start.length - blank.length;
            throw from.error(
                    InvalidInput.Reason.MISSING_VALUE,
                    blank[0],
                    "is blank, as the start is in " + Text.count(blank.length, "row")
                            + (unsampled
                                    ? ", none of which has a marker. The risk needs those who were not sampled too, so take {reading.start} from a column that has everyone's"
                                    : ". Fill them in, or " + leave));
        }
        int[] early = Rows.where(start.length, i -> between(start[i], end[i]) < 0);
        if (early.length > 0) {
            int[] events = Arrays.stream(early).filter(isEvent).toArray();
            int shown = events.length > 0 ? events[0] : early[0];
            throw to.error(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    shown,
                    "is before its start, " + Text.quote(from.shown(shown)) + ". Follow-up ends before it starts in "
                            + Text.count(early.length, "row") + ", with " + Text.count(events.length, "event")
                            + (early.length * 2L > start.length
                                    ? ". Check that {reading.start} and {roles.time} are not swapped, and that {roles.time} is not the length of follow-up already"
                                    : ". If they were not at risk at the start, " + leave));
        }
    }
}
