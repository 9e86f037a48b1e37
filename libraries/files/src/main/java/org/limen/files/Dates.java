package org.limen.files;

import com.google.common.base.Strings;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.files.format.Cell;
import org.limen.files.format.TimeScale;
import org.limen.files.time.DateText;
import org.limen.v1.DateOrder;

/**
 * A column of dates, which may have times of day. NaN is a blank.
 *
 * @param days since 1970, each on its own clock
 * @param offsets how far each clock is ahead of UTC, in days
 */
record Dates(double[] days, double[] offsets) {
    /** A date this far from all the others, and further than their whole range, stands in for a missing one. */
    private static final double FAR_DAYS = 3653;

    private static final DateTimeFormatter BASIC_ISO = DateTimeFormatter.BASIC_ISO_DATE;
    private static final List<String> OTHER_DIGITS = List.of("ddMMuuuu", "MMdduuuu", "uuMMdd", "uuuuMM");

    /** Whether the cell is stored, shown or written as a date. */
    static boolean isDate(FileColumn column, int i) {
        return column.listed(i) instanceof Cell.Written written
                ? DateText.of(written.text()).isPresent()
                : column.listed(i) instanceof Cell.Stored stored
                        ? stored.shown() == Cell.Shown.DATE
                        : column.listed(i) == null && column.timeScale.kind() == TimeScale.Kind.DATE;
    }

    static Dates read(FileColumn column, DateOrder order) {
        Map<String, Optional<DateText>> parsed = new HashMap<>();
        IntFunction<Optional<DateText>> written = i -> column.listed(i) instanceof Cell.Written && !column.isBlank(i)
                ? parsed.computeIfAbsent(column.text(i), DateText::of)
                : Optional.empty();
        boolean dayFirst = isDayFirst(column, written, order);
        Dates dates = new Dates(Rows.filled(column.size(), Double.NaN), new double[column.size()]);
        for (int i : Rows.where(column.size(), row -> !column.isBlank(row))) {
            Optional<DateText> text = written.apply(i);
            if (text.isPresent()) {
                dates.days[i] = text.get().days(dayFirst);
                dates.offsets[i] = text.get().offset();
            } else if (isDate(column, i)) {
                dates.store(i, column.numeral(i).withPoint(), column.timeScale);
            }
            if (!(Math.abs(dates.days[i]) < Integer.MAX_VALUE)) {
                throw column.error(
                        i,
                        "is not a whole, valid date such as 2021-03-17, as others in its column are. Correct it or, if it stands for a missing date, name it in {reading.missing}");
            }
        }
        dates.refusePlaceholders(column);
        return dates;
    }

    /** Numbers such as 20210317, whose differences would be no counts of days. Absent if they are not all of that kind. */
    static Optional<Dates> ofDigits(FileColumn column, double[] numbers) {
        double[] present =
                Stats.distinct(Arrays.stream(numbers).filter(Double::isFinite).toArray());
        if (present.length == 0 || present[0] < 100_000) {
            return Optional.empty();
        }
        if (Arrays.stream(present).allMatch(number -> day(number, 8, BASIC_ISO) != null)) {
            return Optional.of(new Dates(
                    Arrays.stream(numbers)
                            .map(number -> Double.isNaN(number)
                                    ? number
                                    : (double) Objects.requireNonNull(day(number, 8, BASIC_ISO))
                                            .toEpochDay())
                            .toArray(),
                    new double[numbers.length]));
        }
        for (String pattern : OTHER_DIGITS) {
            DateTimeFormatter strict = new DateTimeFormatterBuilder()
                    .appendPattern(pattern)
                    .parseDefaulting(ChronoField.DAY_OF_MONTH, 1)
                    .toFormatter(Locale.ROOT)
                    .withResolverStyle(ResolverStyle.STRICT);
            if (Arrays.stream(present).allMatch(number -> day(number, pattern.length(), strict) != null)) {
                throw column.error(
                        column.first(i -> !Double.isNaN(numbers[i])),
                        "looks like a date without separators, as the rest of its column does; write the dates as 2021-03-17");
            }
        }
        return Optional.empty();
    }

    boolean hasTimesOfDay() {
        return Arrays.stream(days).anyMatch(day -> Math.abs(day - Math.rint(day)) > 1e-9);
    }

    double[] calendarDays() {
        return Arrays.stream(days).map(day -> Math.floor(day + 1e-9)).toArray();
    }

    double[] inUtc() {
        return Rows.compute(days.length, i -> days[i] - offsets[i]);
    }

    private static @Nullable LocalDate day(double number, int digits, DateTimeFormatter format) {
        try {
            LocalDate day = LocalDate.parse(Strings.padStart(Text.number(number), digits, '0'), format);
            return day.getYear() >= 1900 && day.getYear() < 2100 ? day : null;
        } catch (DateTimeException e) {
            return null;
        }
    }

    private void store(int i, double number, TimeScale scale) {
        double utc = (double) scale.zero().toEpochDay() + number / scale.perDay();
        if (Math.abs(utc) < Integer.MAX_VALUE) {
            offsets[i] = scale.zone()
                            .getRules()
                            .getOffset(Instant.ofEpochSecond(Math.round(utc * TimeScale.SECONDS_A_DAY)))
                            .getTotalSeconds()
                    / TimeScale.SECONDS_A_DAY;
            days[i] = utc + offsets[i];
        }
    }

    /** A day over 12 settles the order for its column. */
    private static boolean isDayFirst(FileColumn column, IntFunction<Optional<DateText>> written, DateOrder declared) {
        Function<Predicate<DateText>, Integer> first = test -> column.first(i -> written.apply(i)
                .filter(date -> date.order() != DateText.Order.KNOWN)
                .filter(test)
                .isPresent());
        int open = first.apply(date -> true);
        if (open < 0) {
            return false;
        }
        int other = column.first(i -> !column.isBlank(i)
                && written.apply(i)
                        .map(date -> date.order() == DateText.Order.KNOWN)
                        .orElseGet(() -> isDate(column, i)));
        if (other >= 0) {
            throw column.error(
                    open,
                    "is written in another way than the date in " + column.place(other)
                            + ". A spreadsheet does this when it swaps days and months, so check the column against its source, and write all its dates as 2021-03-17");
        }
        if (declared != DateOrder.DATE_ORDER_UNSPECIFIED) {
            return declared == DateOrder.DATE_ORDER_DMY;
        }
        int dayFirst = first.apply(date -> date.first() > 12);
        int monthFirst = first.apply(date -> date.second() > 12);
        int unknown = first.apply(date -> date.order() == DateText.Order.UNKNOWN);
        if (unknown < 0 && dayFirst >= 0 && monthFirst >= 0) {
            throw column.error(
                    dayFirst,
                    "has its day first, but the date in " + column.place(monthFirst)
                            + " has its month first; write all the dates as 2021-03-17");
        }
        int doubtful = unknown >= 0
                ? unknown
                : Math.max(dayFirst, monthFirst) < 0 ? first.apply(date -> date.first() != date.second()) : -1;
        if (doubtful >= 0) {
            throw column.error(
                    doubtful,
                    "is ambiguous: the column does not show which number is the day and which the month. Say {reading.date_order} dmy or {reading.date_order} mdy");
        }
        return dayFirst >= 0;
    }

    private void refusePlaceholders(FileColumn column) {
        double[] present =
                Stats.distinct(Arrays.stream(days).filter(Double::isFinite).toArray());
        int last = present.length - 1;
        if (last < 2 || column.isSettled) {
            return;
        }
        double far = Math.max(FAR_DAYS, present[last - 1] - present[1]);
        double odd = present[1] - present[0] > far
                ? present[0]
                : present[last] - present[last - 1] > far ? present[last] : Double.NaN;
        int row = column.first(i -> days[i] == odd);
        if (row >= 0) {
            throw column.error(
                    row,
                    "is a date over ten years from all the others. If it stands for a missing date, name it in {reading.missing}; if it is right, say {reading.missing} "
                            + column.name + "=none");
        }
    }
}
