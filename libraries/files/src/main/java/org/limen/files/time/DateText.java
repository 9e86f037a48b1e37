package org.limen.files.time;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Text that has the shape of a date. It may yet be no date, as 2021-02-30 is not.
 *
 * @param first the month, unless the order is open
 * @param second the day, unless the order is open
 * @param clock the time of day, in days
 * @param offset how far that clock is ahead of UTC, in days
 */
public record DateText(Order order, int year, int first, int second, double clock, double offset) {
    private static final Pattern CLOCK = Pattern.compile(
            "(?i)(.*\\d{2})(?:T|,? +|:(?=\\d+:\\d+:))(\\d{1,2})(?::(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?)? ?([AP]M)? ?(?:Z|UTC|GMT|([+-])(\\d\\d):?(\\d\\d)?)?");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})([-/.])(\\d{1,2})\\2(\\d{1,2})");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})([-/.])(\\d{1,2})\\2(\\d{4}|\\d\\d)");
    private static final Pattern DAY_AND_NAME =
            Pattern.compile("(\\d{1,2})[-/. ]*([A-Za-z]{3,9})[-/., ]*(\\d{4}|\\d\\d)");
    private static final Pattern NAME_AND_DAY = Pattern.compile("([A-Za-z]{3,9})\\.? (\\d{1,2}),? (\\d{4})");
    private static final int LONGEST = 48;

    /** What the text itself says of the order of its parts. */
    public enum Order {
        KNOWN,
        /** The day or the month is first. */
        OPEN,
        /** With two digits to each part, even the year could be first. */
        UNKNOWN
    }

    public static Optional<DateText> of(String text) {
        if (text.length() > LONGEST) {
            return Optional.empty();
        }
        return date(text).or(() -> {
            Matcher parts = CLOCK.matcher(text);
            return parts.matches() ? date(parts.group(1)).flatMap(date -> date.at(parts)) : Optional.empty();
        });
    }

    /** Days since 1970 on its own clock; NaN if there is no such date. {@code dayFirst} settles an order that is not known. */
    public double days(boolean dayFirst) {
        boolean swapped = dayFirst && order != Order.KNOWN;
        try {
            return (double) LocalDate.of(year, swapped ? second : first, swapped ? first : second)
                            .toEpochDay()
                    + clock;
        } catch (DateTimeException e) {
            return Double.NaN;
        }
    }

    private static Optional<DateText> date(String text) {
        Matcher parts = YEAR_FIRST.matcher(text);
        if (parts.matches()) {
            return date(Order.KNOWN, parts.group(1), Integer.parseInt(parts.group(3)), parts.group(4));
        }
        if (parts.usePattern(YEAR_LAST).matches()) {
            return date(
                    parts.group(4).length() == 4 ? Order.OPEN : Order.UNKNOWN,
                    parts.group(4),
                    Integer.parseInt(parts.group(1)),
                    parts.group(3));
        }
        if (parts.usePattern(DAY_AND_NAME).matches()) {
            return month(parts.group(2)).flatMap(month -> date(Order.KNOWN, parts.group(3), month, parts.group(1)));
        }
        return parts.usePattern(NAME_AND_DAY).matches()
                ? month(parts.group(1)).flatMap(month -> date(Order.KNOWN, parts.group(3), month, parts.group(2)))
                : Optional.empty();
    }

    /** A year of two digits runs from 1969 to 2068, as in POSIX. */
    private static Optional<DateText> date(Order order, String year, int first, String second) {
        int number = Integer.parseInt(year);
        return Optional.of(new DateText(
                order,
                year.length() == 4 ? number : number + (number < 69 ? 2000 : 1900),
                first,
                Integer.parseInt(second),
                0,
                0));
    }

    private static Optional<Integer> month(String name) {
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(name.toUpperCase(Locale.ROOT)))
                .map(Month::getValue)
                .findFirst();
    }

    private Optional<DateText> at(Matcher parts) {
        IntToDoubleFunction part = k -> parts.group(k) == null ? 0 : Double.parseDouble(parts.group(k));
        double hour = parts.group(5) == null
                ? part.applyAsDouble(2)
                : part.applyAsDouble(2) % 12 + (parts.group(5).equalsIgnoreCase("PM") ? 12 : 0);
        double hours = hour + part.applyAsDouble(3) / 60 + part.applyAsDouble(4) / 3600;
        double ahead = (part.applyAsDouble(7) + part.applyAsDouble(8) / 60) * ("-".equals(parts.group(6)) ? -1 : 1);
        return hours > 24
                ? Optional.empty()
                : Optional.of(new DateText(order, year, first, second, hours / 24, ahead / 24));
    }
}
