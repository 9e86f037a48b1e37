package org.limen.files.time;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A duration as text: "52 weeks", pandas' "3 days 05:00:00", or ISO 8601's "P1Y2D". One with several parts is in days. */
public record DurationText(double count, Unit unit) {
    private static final String NUMBER = "\\d{1,20}(?:\\.\\d{1,25})?(?:e[+-]?\\d\\d?)?";
    private static final Pattern PART = Pattern.compile("\\G,? ?([+-]?" + NUMBER + ") ?([a-z]+)\\.?");
    private static final Pattern CLOCK = Pattern.compile(",? ?\\+?(\\d{1,6}):(\\d\\d):(" + NUMBER + ")");
    private static final Pattern ISO = Pattern.compile(
            "p(?=.*\\d)(?:(#)y)?(?:(#)m)?(?:(#)w)?(?:(#)d)?(?:t(?:(#)h)?(?:(#)m)?(?:(#)s)?)?".replace("#", NUMBER));
    private static final int LONGEST = 64;

    /** In the order of ISO 8601. A lone "m" could be months or minutes, so it is neither. */
    public enum Unit {
        YEARS(365.25, "y|yrs?|years?"),
        MONTHS(365.25 / 12, "mos?|mons?|mths?|months?"),
        WEEKS(7, "w|wks?|weeks?"),
        DAYS(1, "d|days?"),
        HOURS(1.0 / 24, "h|hrs?|hours?"),
        MINUTES(1.0 / 1440, "mins?|minutes?"),
        SECONDS(1.0 / 86_400, "s|secs?|seconds?");

        public final double days;
        private final Pattern names;

        Unit(double days, String names) {
            this.days = days;
            this.names = Pattern.compile(names);
        }

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static Optional<DurationText> of(String cell) {
        String text = cell.length() > LONGEST ? "" : cell.toLowerCase(Locale.ROOT);
        List<DurationText> parts = ISO.matcher(text).matches() ? iso(text) : worded(text);

        return parts.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        parts.size() == 1
                                ? parts.get(0)
                                : new DurationText(
                                        parts.stream()
                                                .mapToDouble(DurationText::days)
                                                .sum(),
                                        Unit.DAYS));
    }

    public double days() {
        return count * unit.days;
    }

    private static List<DurationText> iso(String text) {
        MatchResult found = ISO.matcher(text).results().findFirst().orElseThrow();
        return IntStream.range(0, Unit.values().length)
                .filter(k -> found.group(k + 1) != null)
                .mapToObj(k -> new DurationText(Double.parseDouble(found.group(k + 1)), Unit.values()[k]))
                .toList();
    }

    /** Empty unless all of the text is understood. */
    private static List<DurationText> worded(String text) {
        List<DurationText> parts = new ArrayList<>();
        int end = 0;
        for (Matcher part = PART.matcher(text); part.find(); end = part.end()) {
            Optional<Unit> unit = Stream.of(Unit.values())
                    .filter(each -> each.names.matcher(part.group(2)).matches())
                    .findFirst();
            if (unit.isEmpty()) {
                return List.of();
            }
            parts.add(new DurationText(Double.parseDouble(part.group(1)), unit.get()));
        }
        Matcher clock = CLOCK.matcher(text.substring(end));
        if (clock.matches()) {
            double minutes = 60 * Double.parseDouble(clock.group(1)) + Double.parseDouble(clock.group(2));
            parts.add(new DurationText(60 * minutes + Double.parseDouble(clock.group(3)), Unit.SECONDS));
        }
        return end == text.length() || clock.matches() ? parts : List.of();
    }
}
