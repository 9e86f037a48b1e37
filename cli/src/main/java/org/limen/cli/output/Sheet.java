package org.limen.cli.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Text;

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
        CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
        csv.writeRecord(headers.stream().map(Sheet::exact).toList());
        for (List<Object> row : rows) {
            csv.writeRecord(row.stream().map(Sheet::exact).toList());
        }
        csv.flush();
    }

    public void writeText(Writer out) throws IOException {
        List<List<String>> lines = Stream.concat(
                        Stream.of(headers),
                        rows.stream().map(row -> row.stream().map(Sheet::shown).toList()))
                .toList();
        int[] widths = IntStream.range(0, headers.size())
                .map(c -> lines.stream()
                        .mapToInt(line -> line.get(c).length())
                        .max()
                        .orElse(0))
                .toArray();
        for (List<String> line : lines) {
            out.write(IntStream.range(0, widths.length)
                            .mapToObj(c -> line.get(c)
                                    + " ".repeat(widths[c] - line.get(c).length()))
                            .collect(Collectors.joining("  "))
                            .stripTrailing()
                    + "\n");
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
