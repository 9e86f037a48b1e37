package org.limen.files;

import com.google.common.base.Splitter;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.files.format.Cell;
import org.limen.files.format.Cells;

/** Reads an outcome, or another column of yes and no. */
final class Outcomes {
    private static final Pattern CDISC_CENSOR = Pattern.compile("(?i)(.*[_. ])?[a-z]{0,4}CNSR\\d*([_. ].*)?");
    private static final Pattern CENSOR = Pattern.compile("(?i)(.*[_. ])?cens(or|ored|oring)?([_. ].*)?");

    private static final Pattern UNKNOWN =
            Pattern.compile("unk(nown)?|u|missing|not (known|done|available|assessed|reported)|nd|pending|\\?+|-+");

    private Outcomes() {}

    static double[] read(FileColumn column, DecimalMarks marks, ReadOptions options) {
        String event = options.response().event();
        if (event == null) {
            refuseCensoringFlag(column);
        }
        boolean timed = options.columns().containsValue(ReadOptions.Use.TIME);
        double[] values =
                !options.response().competing().isEmpty() || (timed && event != null && hasOverTwoLabels(column))
                        ? endings(
                                column,
                                Objects.requireNonNullElse(event, "1"),
                                options.response().competing())
                        : event != null
                                ? events(column, Labels.whole(event))
                                : numbers(
                                        column,
                                        marks,
                                        ", TRUE/FALSE or Yes/No; if the outcome has two labels, name the event with {reading.event}, and name a code for missing in {reading.missing}");
        fillOrRefuseFlag(column, values);
        if (!options.response().bounded() && !column.isSettled) {
            refuseStrayFraction(column, values);
        }
        Sentinels.refuse(column, values);
        if (!options.response().bounded()) {
            refuseCodes(column, values, timed);
        }
        return values;
    }

    /** CDISC's CNSR. */
    static double[] censoring(FileColumn column, DecimalMarks marks, String remedy) {
        double[] values = numbers(column, marks, remedy);
        if (isOneAndTwo(values)) {
            throw column.error(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    column.first(i -> values[i] == 2),
                    "is one of the codes 1 and 2, and no row has 0, which {roles.censor} takes as the event. If 2 is the event, as in R's survival package, say {roles.outcome} "
                            + column.name + " {reading.event} 2");
        }
        return values;
    }

    static double[] flags(FileColumn column, DecimalMarks marks) {
        double[] values = numbers(column, marks, ", TRUE/FALSE or Yes/No");
        fillOrRefuseFlag(column, values);
        return values;
    }

    /** Each row's place among these labels, from 1; 0 if it has none of them. */
    static double[] kinds(FileColumn column, List<String> labels) {
        List<String> wanted =
                labels.stream().map(label -> fold(Labels.whole(label.strip()))).toList();
        return Rows.compute(column.size(), i -> 1 + wanted.indexOf(fold(Labels.whole(column.text(i)))));
    }

    /** The event indicator of an outcome whose other labels are competing events or kinds of censoring. */
    static double[] endings(FileColumn column, String event, List<String> competing) {
        List<String> wanted = Stats.sum(kinds(column, List.of(event))) > 0
                ? List.of(event)
                : Splitter.on(',').trimResults().splitToList(event);
        double[] events = Arrays.stream(kinds(column, wanted)).map(Math::signum).toArray();
        double[] others = kinds(column, competing);
        List<String> rest = Arrays.stream(
                        Rows.where(events.length, i -> events[i] + others[i] == 0 && !column.isBlank(i)))
                .mapToObj(i -> Text.quote(column.text(i)))
                .distinct()
                .limit(10)
                .toList();
        String censored = "taken as censoring: " + String.join(", ", rest);
        for (String label : Stream.concat(wanted.stream(), competing.stream()).toList()) {
            boolean isEvent = wanted.contains(label);
            if (isEvent && competing.stream().anyMatch(other -> fold(other).equals(fold(label)))) {
                throw InvalidInput.field(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        "reading.competing",
                        Text.quote(label) + " is the event itself");
            }
            if (Stats.sum(kinds(column, List.of(label))) == 0) {
                String absent = Text.quote(label) + " is not in column " + Text.quote(column.name);
                // With one label left over, nothing that was meant can have been censored instead.
                if (isEvent || rest.size() > 1) {
                    throw InvalidInput.field(
                            InvalidInput.Reason.OUT_OF_RANGE,
                            isEvent ? "reading.event" : "reading.competing",
                            absent + ". These would be " + censored);
                }
                column.notices.accept(new Notice("COMPETING_LABEL_ABSENT", absent + "."));
            }
        }
        for (String label : wanted) {
            Set<String> tried = new HashSet<>();
            int twin = column.first(i -> events[i] + others[i] == 0
                    && tried.add(column.text(i))
                    && Labels.lookAlikes(List.of(label, column.text(i))).isPresent());
            if (twin >= 0) {
                throw column.error(
                        twin,
                        "would count as censoring, but looks like the event " + Text.quote(label)
                                + "; correct it, or name both in {reading.event}");
            }
        }
        if (rest.size() > 1) {
            column.notices.accept(new Notice(
                    "SEVERAL_CENSORING_LABELS",
                    "In " + Text.quote(column.name) + ", these were " + censored
                            + (competing.isEmpty()
                                    ? ". If one rules the event out, as a death does, name it in {reading.competing}"
                                    : "")
                            + ". If their markers were sampled at different rates, add {options.sampling_strata} "
                            + column.name
                            + "."));
        }
        int blank = column.first(i -> column.isBlank(i) && events[i] + others[i] == 0);
        if (blank >= 0 && !column.blankIsNo) {
            throw column.error(
                    blank,
                    "does not say how follow-up ended. If a blank means censored, say {reading.blank_is_no} "
                            + column.name
                            + "; if it is an event of unknown kind, give it a label, and name that in {reading.competing} or {reading.event}");
        }
        return events;
    }

    static boolean saysUnknown(String label) {
        return UNKNOWN.matcher(fold(label)).matches();
    }

    static boolean isCensoringFlag(String name) {
        return CDISC_CENSOR.matcher(name).matches();
    }

    /** The first of a few fractions among values that are otherwise 0 or 1; -1 if there is none. */
    static int strayFraction(double[] values) {
        int[] fractions = Rows.where(values.length, i -> values[i] > 0 && values[i] < 1);
        long ones = Arrays.stream(values).filter(y -> y == 1).count();
        long zeros = Arrays.stream(values).filter(y -> y == 0).count();
        boolean stray = fractions.length > 0
                && fractions.length <= Math.max(1, ones / 2)
                && fractions.length * 9L <= ones + zeros
                && Arrays.stream(values).noneMatch(y -> y < 0 || y > 1);
        return stray ? fractions[0] : -1;
    }

    /** With 1 and 0 for yes and no. */
    private static double[] numbers(FileColumn column, DecimalMarks marks, String remedy) {
        return Quantities.read(
                column,
                i -> {
                    Double flag = column.listed(i) instanceof Cell.Written written ? Cells.flag(written.text()) : null;
                    return flag == null ? column.numeral(i) : Numeral.of(flag);
                },
                marks,
                remedy);
    }

    private static boolean hasOverTwoLabels(FileColumn column) {
        return IntStream.range(0, column.size())
                        .filter(i -> !column.isBlank(i))
                        .mapToObj(i -> fold(Labels.whole(column.text(i))))
                        .distinct()
                        .limit(3)
                        .count()
                > 2;
    }

    private static boolean isOneAndTwo(double[] values) {
        return Arrays.equals(
                Stats.distinct(Arrays.stream(values).filter(Double::isFinite).toArray()), new double[] {1, 2});
    }

    private static void refuseCodes(FileColumn column, double[] values, boolean timed) {
        int code = column.first(i -> values[i] > 1);
        if (code >= 0 && isOneAndTwo(values)) {
            throw column.error(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    code,
                    "is one of the codes 1 and 2, not 0 and 1. If 2 is the event, as in R's survival package, say {reading.event} 2; if 1 is, {reading.event} 1");
        }
        if (code >= 0 && timed) {
            throw column.error(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    code,
                    "is not 0 or 1. Name the event's code in {reading.event}, and those of competing events in {reading.competing}; any other is then censoring");
        }
    }

    private static void refuseCensoringFlag(FileColumn column) {
        String ways = "use {roles.censor} " + column.name
                + " with {roles.time} if 0 is the event, or say which value is with {reading.event}";
        if (isCensoringFlag(column.name)) {
            throw InvalidInput.column(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    column.name,
                    "in CDISC data this flags censoring, not the event; " + ways);
        }
        if (CENSOR.matcher(column.name).matches()) {
            column.notices.accept(new Notice(
                    "OUTCOME_NAMED_CENSOR",
                    "In " + Text.quote(column.name) + ", 1 was taken as the event, despite its name; " + ways + "."));
        }
    }

    private static void fillOrRefuseFlag(FileColumn column, double[] values) {
        if (column.blankIsNo) {
            Arrays.setAll(values, i -> column.isUnmarked(i) ? 0 : values[i]);
        } else if (Arrays.stream(values).allMatch(y -> y == 1 || Double.isNaN(y))
                && column.first(i -> values[i] == 1) >= 0
                && column.first(column::isUnmarked) >= 0) {
            throw ColumnReader.unsaidFlag(column, column.first(i -> values[i] == 1));
        } else if (column.count(column::isUnmarked) > column.count(i -> values[i] < 1 || values[i] > 1)) {
            column.notice(
                    "OUTCOME_MOSTLY_BLANK",
                    column.count(column::isUnmarked),
                    "left blank, more than say no, counted as missing. If blank means no, say {reading.blank_is_no} "
                            + column.name);
        }
    }

    private static void refuseStrayFraction(FileColumn column, double[] values) {
        int stray = strayFraction(values);
        if (stray >= 0) {
            throw column.error(
                    stray,
                    "is a fraction in an outcome that is otherwise 0 or 1. Correct it, or name it in {reading.missing}; if the outcome"
                            + " is a score, say {options.inference.outcome_range} 0,1 or {reading.missing} none");
        }
    }

    private static double[] events(FileColumn column, String event) {
        String wanted = fold(event);
        List<String> seen = new ArrayList<>();
        double[] values = Rows.compute(column.size(), i -> {
            if (column.isBlank(i)) {
                return Double.NaN;
            }
            String label = fold(Labels.whole(column.text(i)));
            if (!seen.contains(label)) {
                if (seen.size() == 2) {
                    throw column.error(
                            i,
                            "is a third label, beside " + Text.quote(seen.get(0)) + " and " + Text.quote(seen.get(1))
                                    + "; {reading.event} needs two, unless {roles.time} makes the others censoring. Name a code for missing in {reading.missing}");
                }
                if (!label.equals(wanted) && !label.equals("-") && saysUnknown(label) && !column.isSettled) {
                    throw column.error(
                            i,
                            "would count as no event. If it means that the outcome is not known, name it in {reading.missing}; if not, say {reading.missing} "
                                    + column.name + "=none");
                }
                seen.add(label);
            }
            return label.equals(wanted) ? 1 : 0;
        });
        if (!seen.contains(wanted)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    "reading.event",
                    Text.quote(event) + " is not in column " + Text.quote(column.name) + ", which has "
                            + seen.stream().map(Text::quote).toList());
        }
        return values;
    }

    private static String fold(String label) {
        return Normalizer.normalize(label, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }
}
