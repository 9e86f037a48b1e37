package org.limen.report.table;

import com.google.common.base.Strings;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;

/** A table of cells. A {@link Double} is a number, with NaN for "no value"; anything else is shown as text. */
public record Sheet(List<String> headers, List<List<Object>> rows) {
    private static final Pattern FORMULA = Pattern.compile("\\s*[=+\\-@].+|[\\t\\r].*", Pattern.DOTALL);
    private static final Pattern NUMBER = Pattern.compile("[+-]?\\d+(\\.\\d+)?(E-?\\d+)?");

    public static Sheet withHeaders(String... headers) {
        return new Sheet(List.of(headers), new ArrayList<>());
    }

    public void add(Object... cells) {
        rows.add(List.of(cells));
    }

    /** A cell for people: three significant digits. */
    public static String shown(Object cell) {
        return cell instanceof Double number
                ? number.isNaN() ? "" : Text.rounded(number, 3)
                : Text.printable(cell.toString());
    }

    /** Full precision. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
    public void writeCsv(Writer out) throws IOException {
        writeCsv(headers, rows.iterator(), out);
    }

    static void writeCsv(List<String> headers, Iterator<List<Object>> rows, Writer out) throws IOException {
        CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
        csv.writeRecord(headers.stream().map(Sheet::exact).toList());
        while (rows.hasNext()) {
            csv.writeRecord(rows.next().stream().map(Sheet::exact).toList());
        }
        csv.flush();
    }

    /** One column, for people. A {@code numeric} one is to be aligned to the right. */
    public record Shown(String header, boolean numeric, List<String> cells) {}

    /** Rounded, and padded with these two spaces so that decimal points line up. */
    public List<Shown> columns(char digitSpace, char pointSpace) {
        return IntStream.range(0, headers.size())
                .mapToObj(c -> {
                    double[] numbers = rows.stream()
                            .mapToDouble(row -> row.get(c) instanceof Double number ? number : Double.NaN)
                            .toArray();
                    DoubleFunction<String> format = Arrays.stream(numbers)
                                    .allMatch(number -> Double.isNaN(number) || number == Math.rint(number))
                            ? Sheet::shown
                            : Decimals.plain(3, numbers);
                    List<String> cells = rows.stream()
                            .map(row -> row.get(c) instanceof Double number ? format.apply(number) : shown(row.get(c)))
                            .toList();
                    boolean numeric = Decimals.isNumeric(cells);
                    return new Shown(
                            Text.printable(headers.get(c)),
                            numeric,
                            numeric ? Decimals.align(cells, digitSpace, pointSpace) : cells);
                })
                .toList();
    }

    public void writeText(Writer out) throws IOException {
        List<List<String>> columns = new ArrayList<>();
        for (Shown column : columns(' ', ' ')) {
            List<String> cells = Stream.concat(Stream.of(column.header()), column.cells().stream())
                    .toList();
            int width = cells.stream().mapToInt(String::length).max().orElse(0);
            columns.add(cells.stream()
                    .map(cell ->
                            column.numeric() ? Strings.padStart(cell, width, ' ') : Strings.padEnd(cell, width, ' '))
                    .toList());
        }
        for (int line : Rows.all(rows.size() + 1)) {
            out.write(columns.stream()
                            .map(cells -> cells.get(line))
                            .collect(Collectors.joining("  "))
                            .stripTrailing() + "\n");
        }
    }

    private static String exact(Object cell) {
        if (cell instanceof Double number) {
            return number.isNaN() ? "" : Text.number(number);
        }
        String text = cell.toString();
        return FORMULA.matcher(text).matches() && !NUMBER.matcher(text).matches() ? "'" + text : text;
    }
}
