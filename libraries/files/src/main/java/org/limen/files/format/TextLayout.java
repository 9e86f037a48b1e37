package org.limen.files.format;

import com.google.common.base.CharMatcher;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.util.Arrays;
import java.util.List;
import org.limen.core.numeric.Rows;

/**
 * How a text file is laid out, as its first lines show.
 *
 * @param delimiter a space stands for any run of spaces
 * @param rowNames whether each row begins with a name that the header leaves out, as in R's write.table
 */
record TextLayout(char delimiter, int linesAbove, boolean rowNames) {
    private static final char[] DELIMITERS = {',', ';', '\t', '|', ' '};

    /** The reading that shows the most wanted columns, and among those, the one whose rows best fit its header. */
    static TextLayout of(List<String> lines, List<String> wanted) {
        TextLayout best = new TextLayout(',', 0, false);
        double bestScore = -1;
        for (char delimiter : DELIMITERS) {
            List<List<String>> rows =
                    lines.stream().map(line -> split(line, delimiter)).toList();
            int top = Header.locate(rows.subList(0, Math.min(rows.size(), FileLimits.LINES_ABOVE_HEADER + 1)), wanted);
            int width = rows.get(top).size();
            int[] body = Rows.where(rows.size(), r -> r > top && !lines.get(r).isBlank());
            boolean rowNames = hasRowNames(rows, body, width)
                    && (delimiter <= ' ' || lines.get(body[0]).startsWith("\""));
            double fit = Arrays.stream(body)
                    .mapToDouble(r -> rows.get(r).size() == width + (rowNames ? 1 : 0) ? 1 : 0)
                    .average()
                    .orElse(1);
            boolean named = rows.get(top).stream()
                                    .filter(cell -> cell.matches("[\\d.,+-]+"))
                                    .count()
                            * 2
                    < width;
            // Prose splits at spaces, and decimal commas at commas, but seldom into even rows under a row of names.
            double score = (double) (Header.score(rows.get(top), wanted) / Header.NAMED * 100)
                    + (width < 2 ? 5 : (named ? 10 : 4) * fit)
                    + (delimiter == ' ' ? -3 : Math.min(width, 100) / 100.0)
                    - top / 1000.0;
            if (score > bestScore) {
                bestScore = score;
                best = new TextLayout(delimiter, top, rowNames);
            }
        }
        return best;
    }

    CsvReader.CsvReaderBuilder reader() {
        return CsvReader.builder()
                .fieldSeparator(delimiter)
                .trimWhitespacesAroundQuotes(delimiter != '\t')
                .maxBufferSize(FileLimits.LINE_LENGTH)
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE);
    }

    private static boolean hasRowNames(List<List<String>> rows, int[] body, int width) {
        List<List<String>> longer = Arrays.stream(body)
                .mapToObj(rows::get)
                .takeWhile(row -> row.size() == width + 1)
                .toList();
        return longer.size() >= Math.max(1, body.length * 0.8)
                && longer.stream().anyMatch(row -> !row.get(width).isBlank())
                && longer.stream().map(row -> row.get(0)).distinct().count() == longer.size();
    }

    private static List<String> split(String line, char delimiter) {
        if (delimiter != ' ' && CharMatcher.is(delimiter).countIn(line) >= FileLimits.COLUMNS) {
            throw FileLimits.exceeded("it has over " + FileLimits.COLUMNS + " columns");
        }
        try {
            return line.isBlank()
                    ? List.of()
                    : delimiter == ' '
                            ? SpacedCells.split(line, true)
                            : new TextLayout(delimiter, 0, false)
                                    .reader()
                                    .ofSingleCsvRecord(line)
                                    .getFields();
        } catch (CsvParseException e) {
            return List.of();
        }
    }
}
