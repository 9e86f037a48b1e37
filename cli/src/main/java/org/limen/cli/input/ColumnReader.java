package org.limen.cli.input;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.limen.cli.input.format.Cells;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.support.Limits;
import org.limen.support.Vectors;

/** Collects one column's cells. A column is numbers or text throughout: a stray word is an error, not a category. */
final class ColumnReader {
    /** What a reader overlooks in a label: spaces, invisible marks and a final stop. */
    private static final Pattern UNSEEN = Pattern.compile("[\\s\\p{Cf}\\uFFFD]|[.,;:]$");

    private static final Pattern WHOLE = Pattern.compile("(-?\\d+)[.,]0+");
    private static final Pattern DECORATED_NUMBER =
            Pattern.compile("[$€£]?\\s*[+-]?\\d[\\d.,'\\h]*[%$€£\\p{L}/²]{0,8}");
    private static final int MOST_LABELS_LIKE_NUMBERS = 10;

    private final String name;
    private final ReadOptions options;
    private final NumberReader numbers;
    private final IntFunction<String> placeOf;
    private final boolean isMarker;
    private final boolean isOutcome;
    private final boolean labelled;
    private final Map<String, Integer> codes = new LinkedHashMap<>();
    private double[] values = new double[1024];
    private int rows;
    private int numericRows;
    private int firstNumberRow = -1;
    private int firstTextRow = -1;
    private int textRows;
    private int censoredRows;

    /** @param placeOf describes a row's place in the file */
    ColumnReader(String name, ReadOptions options, NumberReader numbers, IntFunction<String> placeOf) {
        this.name = name;
        this.options = options;
        this.numbers = numbers;
        this.placeOf = placeOf;
        isMarker = options.markers().contains(name);
        isOutcome = options.outcome().equals(name);
        labelled = isOutcome ? options.event() != null : options.categorical().contains(name);
    }

    void add(String cell) {
        if (rows == values.length) {
            values = Arrays.copyOf(values, rows + rows / 2);
        }
        values[rows] = Cells.isBlank(cell) ? Double.NaN : labelled ? code(canonical(cell)) : value(cell);
        rows++;
    }

    Variable finish(Consumer<Remark> remarks) {
        double[] cells = Arrays.copyOf(values, rows);
        values = new double[0];
        List<String> labels = List.copyOf(codes.keySet());
        if (isOutcome && options.event() != null) {
            return events(cells, labels, canonical(options.event()));
        }
        if (censoredRows > 0) {
            remarks.accept(new Remark(
                    "TITERS_AT_LIMIT",
                    "In " + Text.quote(name) + ", " + Text.count(censoredRows, "value")
                            + " beyond a limit of the assay became "
                            + (options.belowLimit() == ReadOptions.BelowLimit.HALF
                                    ? "half the lower limit, or the upper limit."
                                    : "that limit.")));
        }
        if (labels.isEmpty()) {
            return Variable.numeric(name, cells);
        }
        if (!labelled) {
            requireText(labels);
        }
        remarkOnLookAlikes(labels, remarks);
        return new Variable(name, cells, labels);
    }

    /** Such labels are usually one category typed two ways, but merging them would be a guess. */
    private void remarkOnLookAlikes(List<String> labels, Consumer<Remark> remarks) {
        Map<String, String> seen = new HashMap<>();
        for (String label : labels) {
            String plain = Normalizer.normalize(label, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
            String earlier = seen.putIfAbsent(UNSEEN.matcher(plain).replaceAll(""), label);
            if (earlier != null) {
                remarks.accept(new Remark(
                        "LABELS_LOOK_ALIKE",
                        "Column " + Text.quote(name) + " has labels that look alike, such as " + Text.quote(earlier)
                                + " and " + Text.quote(label) + "; they were kept apart."));
                return;
            }
        }
    }

    private double value(String cell) {
        int row = rows;
        boolean censored = isMarker && "<>≤≥".indexOf(cell.charAt(0)) >= 0;
        double value = numbers.parse(
                censored ? Cells.strip(cell.replaceFirst("^.=?", "")) : cell,
                () -> problem -> error(row, cell, problem));
        Double flag = isOutcome && Double.isNaN(value) ? Cells.flag(cell) : null;
        if (flag != null) {
            return flag;
        }
        if (Double.isNaN(value)) {
            if (isOutcome) {
                throw error(
                        row,
                        cell,
                        "is not a number, TRUE/FALSE or Yes/No; if the outcome has two labels, name the event with --event");
            }
            if (options.numeric().contains(name)) {
                throw error(row, cell, "is not a number");
            }
            firstTextRow = textRows++ == 0 ? row : firstTextRow;
            return code(cell);
        }
        if (Math.abs(value) > Vectors.LARGEST) {
            throw error(row, cell, "is too large to compute with");
        }
        firstNumberRow = numericRows++ == 0 ? row : firstNumberRow;
        return isMarker ? marker(cell, value, censored) : value;
    }

    private double marker(String cell, double given, boolean censored) {
        double value = given;
        if (censored) {
            boolean halved = options.belowLimit() == ReadOptions.BelowLimit.HALF && "<≤".indexOf(cell.charAt(0)) >= 0;
            if (options.belowLimit() == ReadOptions.BelowLimit.REFUSE || (halved && value <= 0)) {
                throw error(
                        rows,
                        cell,
                        "is beyond a limit of the assay; say how to treat it with --below-limit half (positive limits only) or --below-limit limit");
            }
            censoredRows++;
            value = halved ? value / 2 : value;
        }
        if (options.log10() && value <= 0) {
            throw error(rows, cell, "has no logarithm; --log10 needs positive markers");
        }
        return options.log10() ? Math.log10(value) : value;
    }

    private void requireText(List<String> labels) {
        String fix = "If the column holds categories, list it in --categorical";
        if (numericRows >= textRows) {
            throw error(firstTextRow, labels.get(0), "is not a number, but most of the column is. " + fix);
        }
        if (numericRows > 0) {
            throw InvalidInput.of(
                    InvalidInput.Reason.WRONG_TYPE,
                    "column " + Text.quote(name) + " mixes text, as in " + placeOf.apply(firstTextRow) + " ("
                            + Text.quote(labels.get(0)) + "), with numbers, as in " + placeOf.apply(firstNumberRow)
                            + ". " + fix);
        }
        if (labels.size() > MOST_LABELS_LIKE_NUMBERS
                && labels.stream()
                        .allMatch(label -> DECORATED_NUMBER.matcher(label).matches())) {
            throw error(
                    firstTextRow,
                    labels.get(0),
                    "looks like a number with a unit or separators; remove them, or set --decimal. " + fix);
        }
    }

    private Variable events(double[] cells, List<String> labels, String event) {
        List<String> folded =
                labels.stream().map(label -> label.toLowerCase(Locale.ROOT)).toList();
        List<String> distinct = folded.stream().distinct().toList();
        String wanted = event.toLowerCase(Locale.ROOT);
        if (distinct.size() > 2) {
            int third = folded.indexOf(distinct.get(2));
            throw error(
                    Rows.where(rows, i -> cells[i] == third)[0],
                    labels.get(third),
                    "is a third label, beside " + Text.quote(distinct.get(0)) + " and " + Text.quote(distinct.get(1))
                            + "; --event needs two");
        }
        if (!distinct.contains(wanted)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    "--event",
                    Text.quote(event) + " is not in column " + Text.quote(name) + ", which has "
                            + labels.stream().map(Text::quote).toList());
        }
        return Variable.numeric(
                name,
                Rows.compute(
                        rows,
                        i -> Double.isNaN(cells[i])
                                ? Double.NaN
                                : folded.get((int) cells[i]).equals(wanted) ? 1 : 0));
    }

    /** So that the code 2 is one label, whether a file writes it "2" or "2.0". */
    private static String canonical(String label) {
        return label.endsWith("0")
                ? WHOLE.matcher(label)
                        .replaceFirst(match -> match.end() - match.start() == label.length() ? "$1" : "$0")
                : label;
    }

    private int code(String label) {
        if (label.length() > Limits.MAX_LABEL_LENGTH) {
            throw error(rows, label, "is over the " + Limits.MAX_LABEL_LENGTH + " characters that a label may have");
        }
        return codes.computeIfAbsent(Normalizer.normalize(label, Normalizer.Form.NFC), unused -> codes.size());
    }

    private InvalidInput error(int row, String cell, String problem) {
        return InvalidInput.of(
                InvalidInput.Reason.WRONG_TYPE,
                "column " + Text.quote(name) + ", " + placeOf.apply(row) + ": " + Text.quote(cell) + " " + problem);
    }
}
