package org.limen.files;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Condition;
import org.limen.core.table.Variable;
import org.limen.files.format.Cells;
import org.limen.files.format.TimeScale;

/** Makes of a column what its part in the analysis needs. */
record ColumnReader(ReadOptions options, DecimalMarks marks) {
    private static final Pattern DECORATED_NUMBER =
            Pattern.compile("[$€£]?\\s*[+-]?\\d[\\d.,'\\h]*[%$€£\\p{L}/²]{0,8}");
    private static final Pattern LEADING_ZERO = Pattern.compile("0\\d+");
    private static final int MOST_LABELS_LIKE_NUMBERS = 10;
    static final String IF_CODE = "If it stands for a missing value, name it in {reading.missing}";
    private static final String IF_CATEGORIES = "If the column holds categories, list it in {roles.categorical}";

    /** For one file, in which the cells of {@code numeric} may settle each other's decimal mark. */
    static ColumnReader of(ReadOptions options, List<FileColumn> numeric) {
        return new ColumnReader(
                options,
                new DecimalMarks(
                        options.notation().decimal(),
                        numeric.stream().anyMatch(FileColumn::suggestsDecimalComma),
                        numeric));
    }

    Variable read(FileColumn column, ReadOptions.Use use) {
        Variable variable = switch (use) {
            case MARKER -> Variable.numeric(column.name, Titers.read(column, marks, options.assay()));
            case OUTCOME -> Variable.numeric(column.name, Outcomes.read(column, marks, options));
            case FLAG -> Variable.numeric(column.name, Outcomes.flags(column, marks));
            case NUMBER -> quantity(column, ". " + IF_CODE);
            case TIME -> Variable.numeric(column.name, times().lengths(column));
            case CENSOR -> Variable.numeric(column.name, Outcomes.censoring(column, marks, ". " + IF_CODE));
            case WEIGHT -> Variable.numeric(column.name, Quantities.read(column, marks, ". " + IF_CODE));
            case COVARIATE, SORTING_COVARIATE -> covariate(column, use);
            case CATEGORY, ID -> labels(column);
            case GROUP -> Labels.simplest(requireComplete(column, labels(column)));
            case LABEL -> Labels.simplest(labels(column));
        };
        if (use != ReadOptions.Use.ID) {
            Labels.warnOf(column, variable);
        }
        column.warnOfCells();
        return variable;
    }

    /** A filter compares the file's own values, before any logarithm. */
    Variable forFilter(FileColumn column, Condition filter) {
        if (!filter.comparison().isOrder()) {
            return read(column, ReadOptions.Use.LABEL);
        }
        ReadOptions.Assay assay = options.assay();
        return options.columns().get(column.name) != ReadOptions.Use.MARKER
                ? Times.kind(column) == TimeScale.Kind.DURATION
                        ? Variable.numeric(column.name, times().points(column).numbers())
                        : read(column, ReadOptions.Use.NUMBER)
                : Variable.numeric(
                        column.name,
                        Titers.read(
                                column,
                                marks,
                                new ReadOptions.Assay(
                                        assay.belowLimit(),
                                        assay.lowerLimit(),
                                        assay.upperLimit(),
                                        false,
                                        assay.isLog10())));
    }

    Times times() {
        return new Times(marks, options.notation().dateOrder());
    }

    static InvalidInput unsaidFlag(FileColumn column, int yes) {
        return column.error(
                yes,
                "is the column's only value, and its other cells are blank. If blank means no, say so with {reading.blank_is_no} "
                        + column.name);
    }

    private Variable quantity(FileColumn column, String remedy) {
        double[] values = Quantities.read(column, marks, remedy);
        Sentinels.refuse(column, values);
        return Variable.numeric(column.name, values);
    }

    private Variable labels(FileColumn column) {
        boolean named = options.where().stream()
                .anyMatch(filter -> filter.column().equals(column.name)
                        && filter.values().stream().anyMatch(value -> !value.isEmpty() && Cells.isBlank(value)));
        return Labels.read(column, column.isSettled || column.holdsLabels || named);
    }

    private static Variable requireComplete(FileColumn column, Variable groups) {
        int word = column.first(i -> groups.isMissing(i) && column.isBlankWord(i));
        if (Labels.isFlag(groups)) {
            throw unsaidFlag(column, column.first(i -> !groups.isMissing(i)));
        }
        if (word >= 0) {
            throw column.error(
                    word,
                    "reads as a blank, which is no group. If it is a label, keep it with {reading.missing} "
                            + column.name + "=none");
        }
        return groups;
    }

    /** Numbers or text throughout. */
    private Variable covariate(FileColumn column, ReadOptions.Use use) {
        IntPredicate isText = i -> !column.numeral(i).isNumber() && !column.isBlank(i);
        int texts = column.count(isText);
        int numbers = column.count(i -> column.numeral(i).isNumber() && !column.isMissing(i));
        if (column.blankIsNo) {
            return Labels.simplest(labels(column));
        }
        if (numbers >= texts && !column.holdsLabels) {
            Variable quantity = quantity(column, ", but most of the column is. " + IF_CODE + ". " + IF_CATEGORIES);
            int padded = column.count(i -> column.listed(i) != null
                    && LEADING_ZERO.matcher(column.text(i)).matches());
            if ((padded > 0 || use.keepsSpelling())
                    && !Stats.hasMoreValuesThan(present(quantity), 100)
                    && hasTwoSpellings(column, quantity)) {
                return labels(column);
            }
            column.notice("CODES_AS_NUMBERS", padded, "with a leading zero counted as quantities. " + IF_CATEGORIES);
            return quantity;
        }
        Variable variable = labels(column);
        List<String> labels = Objects.requireNonNull(variable.labels());
        int text = column.first(isText);
        if (numbers > 0 && !column.holdsLabels) {
            throw column.error(
                    text,
                    "is text, but "
                            + column.place(column.first(i -> column.numeral(i).isNumber() && !column.isMissing(i)))
                            + " has a number: the column mixes text with numbers. " + IF_CATEGORIES);
        }
        if (labels.size() > MOST_LABELS_LIKE_NUMBERS && texts == 0) {
            column.notices.accept(new Notice(
                    "NUMBERS_AS_LABELS",
                    "Covariate " + Text.quote(column.name) + " is held as text or a factor, so its " + labels.size()
                            + " numbers counted as categories. If they are quantities, convert the column."));
        }
        if (labels.size() > MOST_LABELS_LIKE_NUMBERS
                && !column.holdsLabels
                && labels.stream()
                        .allMatch(label -> DECORATED_NUMBER.matcher(label).matches())) {
            throw column.error(
                    text,
                    "looks like a number with a unit or separators; remove them, or set {reading.decimal}. "
                            + IF_CATEGORIES);
        }
        if (Labels.isFlag(variable)) {
            // Whatever a blank means here, it is the other of two categories.
            column.notice(
                    "FLAG_COVARIATE",
                    variable.missingRows().length,
                    "left blank counted as a category, as {reading.blank_is_no} would have it");
            return Labels.withNo(column, variable);
        }
        return variable;
    }

    private static boolean hasTwoSpellings(FileColumn column, Variable quantity) {
        return Objects.requireNonNull(Labels.read(column, false).labels()).stream()
                        .map(Labels::whole)
                        .distinct()
                        .count()
                > Stats.distinct(present(quantity)).length;
    }

    private static double[] present(Variable variable) {
        return Arrays.stream(variable.values()).filter(Double::isFinite).toArray();
    }
}
