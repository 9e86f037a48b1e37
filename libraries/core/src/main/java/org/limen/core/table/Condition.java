package org.limen.core.table;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;

/** A test of one column's cells. An empty value stands for a blank cell. */
public record Condition(String column, Comparison comparison, List<String> values) {
    public enum Comparison {
        IN("="),
        NOT_IN("!="),
        LESS("<"),
        AT_MOST("<="),
        GREATER(">"),
        AT_LEAST(">=");

        public final String sign;

        Comparison(String sign) {
            this.sign = sign;
        }

        public boolean isOrder() {
            return this != IN && this != NOT_IN;
        }
    }

    public static Condition equal(String column, String value) {
        return new Condition(column, Comparison.IN, List.of(value));
    }

    /** As the command line has it, such as {@code age>=65}. */
    public String text() {
        return column + (values.size() == 1 ? comparison.sign : listing()) + String.join(",", values);
    }

    /** For a message. */
    public String describe() {
        return Text.quote(column)
                + (values.size() == 1 ? " " + comparison.sign + " " : listing())
                + values.stream().map(Text::quote).collect(Collectors.joining(", "));
    }

    /** Those of {@code rows} that pass, which must be some. What may surprise is remarked on. */
    public int[] keep(Variable variable, int[] rows, String field, Consumer<Notice> notices) {
        return keep(test(variable, field), variable, rows, field, notices);
    }

    /** The same, for a value that only the caller understands, such as a date. */
    public int[] keep(IntPredicate passes, Variable variable, int[] rows, String field, Consumer<Notice> notices) {
        int[] kept = Arrays.stream(rows).filter(passes).toArray();
        if (kept.length == 0) {
            throw InvalidInput.field(
                    InvalidInput.Reason.NO_ROWS, field, "no row is left once " + describe() + choices(variable, rows));
        }
        long blank = Arrays.stream(rows).filter(variable::isMissing).count();
        if (blank > 0 && comparison != Comparison.IN && !values.contains("")) {
            notices.accept(new Notice(
                            "BLANKS_IN_FILTER",
                            "The filter " + describe() + (comparison.isOrder() ? " left out " : " kept ")
                                    + Text.count(blank, "row") + " where that column is blank.")
                    .about(column));
        }
        for (String value : comparison.isOrder() ? List.<String>of() : values) {
            if (Arrays.stream(Rows.all(variable.values().length))
                    .noneMatch(equal(column, value).test(variable, field))) {
                notices.accept(new Notice(
                                "FILTER_VALUE_ABSENT",
                                "No row has " + equal(column, value).describe() + ", which a filter names"
                                        + choices(variable, rows) + ".")
                        .about(column));
            }
        }
        return kept;
    }

    /** The test of a row; {@code field} is the request's, for errors. */
    public IntPredicate test(Variable variable, String field) {
        if (values.isEmpty() || (comparison.isOrder() && values.size() > 1)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    field,
                    "the filter on " + Text.quote(column) + " needs one value");
        }
        if (!comparison.isOrder()) {
            Set<Double> wanted = values.stream()
                    .map(value -> cellFor(value, variable, field))
                    .collect(Collectors.toSet());
            return row -> wanted.contains(variable.values()[row] + 0.0) == (comparison == Comparison.IN);
        }
        double[] cells = variable.numbers("column of a filter with " + comparison.sign);
        double limit = number(values.get(0)).orElseThrow(() -> notANumber(values.get(0), field));
        return switch (comparison) {
            case LESS -> row -> cells[row] < limit;
            case AT_MOST -> row -> cells[row] <= limit;
            case GREATER -> row -> cells[row] > limit;
            default -> row -> cells[row] >= limit;
        };
    }

    /** The number that a label or a filter's value spells, if any. */
    public static Optional<Double> number(String text) {
        try {
            return Optional.of(new BigDecimal(text).doubleValue());
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }

    /** A label is matched as typed. Failing that, it may be the only one to differ in case, or to spell the same number. */
    private double cellFor(String value, Variable variable, String field) {
        List<String> labels = variable.labels();
        if (labels != null && labels.contains(value)) {
            return labels.indexOf(value);
        }
        if (value.isEmpty()) {
            return Double.NaN;
        }
        Optional<Double> number = number(value);
        if (labels == null) {
            return number.orElseThrow(() -> notANumber(value, field));
        }
        String plain = Normalizer.normalize(value, Normalizer.Form.NFC);
        int[] alike = Rows.where(
                labels.size(),
                k -> labels.get(k).equalsIgnoreCase(plain)
                        || (number.isPresent()
                                && number(labels.get(k)).isPresent()
                                && new BigDecimal(value).compareTo(new BigDecimal(labels.get(k))) == 0));
        return alike.length == 1 ? alike[0] : -1;
    }

    private static String choices(Variable variable, int[] rows) {
        List<String> found = Arrays.stream(rows)
                .mapToObj(variable::text)
                .distinct()
                .limit(13)
                .sorted()
                .toList();
        return found.size() > 12
                ? ""
                : "; it has " + found.stream().map(Text::quote).collect(Collectors.joining(", "));
    }

    private String listing() {
        return comparison == Comparison.IN ? " in " : " not in ";
    }

    private InvalidInput notANumber(String value, String field) {
        return InvalidInput.field(
                InvalidInput.Reason.WRONG_TYPE,
                field,
                "column " + Text.quote(column) + " holds numbers, and " + Text.quote(value) + " is not one");
    }
}
