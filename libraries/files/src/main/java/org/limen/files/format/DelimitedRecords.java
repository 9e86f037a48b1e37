package org.limen.files.format;

import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;

/** CSV and its kin. */
final class DelimitedRecords implements Records {
    private static final int SAMPLE = 1 << 20;
    private static final int SAMPLE_LINES = 2 * FileLimits.LINES_ABOVE_HEADER;

    private final UnaryOperator<String> decoder;
    private final TextLayout layout;
    private final Iterator<CsvRecord> records;
    private final TableBody body;
    private final List<String> header = new ArrayList<>();
    private Line current = new Line(0, List.of(), false);
    private long line;

    DelimitedRecords(BufferedInputStream in, Request request, Consumer<Notice> notices) throws IOException {
        Charset charset = charset(in, request.encoding());
        decoder = charset == null ? new TextDecoder(null, notices)::decode : cell -> cell;
        BufferedReader text = new BufferedReader(
                charset == null
                        ? new InputStreamReader(in, StandardCharsets.ISO_8859_1)
                        : new InputStreamReader(in, charset.newDecoder()));
        layout = TextLayout.of(
                firstLines(text).stream()
                        .map(charset == null ? new TextDecoder(null, notice -> {})::decode : decoder)
                        .toList(),
                request.columns());
        for (int skipped = 0; skipped < layout.linesAbove(); skipped++) {
            text.readLine();
        }
        Header.warnOfTitle(layout.linesAbove(), notices);
        // Lines that split at spaces are taken whole, by a separator and a quote that text does not hold.
        records = (layout.delimiter() == ' '
                        ? new TextLayout('\0', 0, false).reader().quoteCharacter('\1')
                        : layout.reader())
                .allowUnclosedQuote(false)
                .build(handler(layout.delimiter() == ' ' ? FileLimits.LINE_LENGTH : FileLimits.CELL_LENGTH), text)
                .iterator();
        List<String> names = Objects.requireNonNullElse(read(), List.of());
        if (layout.rowNames()) {
            header.add("row.names");
            notices.accept(
                    new Notice(
                            "ROW_NAMES",
                            "The rows have one cell more than the header, so the first was taken as the row's name, as R writes it."));
        }
        names.forEach(name -> header.add(decoder.apply(name)));
        // A delimiter at the end of the header names no column.
        while (header.size() > 1 && header.get(header.size() - 1).isBlank()) {
            header.remove(header.size() - 1);
        }
        body = new TableBody(this::nextLine, header.size(), notices);
    }

    @Override
    public List<String> header() {
        return header;
    }

    @Override
    public boolean next() throws IOException {
        Line next = body.next();
        if (next == null) {
            return false;
        }
        current = next;
        List<Cell> cells = next.cells();
        if (cells.size() < header.size()
                || (cells.size() > header.size()
                        && !cells.subList(header.size(), cells.size()).stream().allMatch(Cell::isEmpty))) {
            throw FileLimits.unreadable("line " + next.number() + " has " + Text.count(cells.size(), "cell")
                    + ", but the header has " + header.size()
                    + (layout.delimiter() == ' '
                            ? "; with spaces between cells, write a blank as NA, and quote text"
                            : "; quote any cell that holds the separator"));
        }
        return true;
    }

    @Override
    public Cell cell(int column) {
        return current.cell(column);
    }

    @Override
    public boolean isFreeForm() {
        return true;
    }

    @Override
    public long line() {
        return current.number();
    }

    @Override
    public boolean suggestsDecimalComma() {
        return layout.delimiter() == ';';
    }

    private @Nullable Line nextLine() {
        List<String> cells = read();
        return cells == null ? null : new Line(line, Lists.transform(cells, this::decoded), false);
    }

    private Cell decoded(String cell) {
        return Cell.of(decoder.apply(cell));
    }

    private List<String> spaced(String text) {
        List<String> cells = SpacedCells.split(text, true);
        if (cells.isEmpty() && !text.isBlank()) {
            throw FileLimits.unreadable("line " + line + " has a quotation mark that is unclosed");
        }
        if (cells.size() > FileLimits.COLUMNS
                || cells.stream().anyMatch(cell -> cell.length() > FileLimits.CELL_LENGTH)) {
            throw FileLimits.exceeded("line " + line + " has too many cells, or one that is too long");
        }
        List<String> withBlanks = cells.size() < header.size() ? SpacedCells.split(text, false) : cells;
        return withBlanks.size() == header.size() ? withBlanks : cells;
    }

    private @Nullable List<String> read() {
        try {
            if (!records.hasNext()) {
                return null;
            }
            CsvRecord record = records.next();
            line = record.getStartingLineNumber() + layout.linesAbove();
            if (layout.delimiter() == ' ') {
                return spaced(record.getField(0));
            }
            for (String cell : record.getFields()) {
                // Two stray quotes would swallow the rows between them.
                if (cell.length() > record.getFieldCount()
                        && cell.indexOf('\n') + cell.indexOf('\r') > -2
                        && record.getFieldCount() > 1
                        && cell.chars().filter(c -> c == layout.delimiter()).count() >= record.getFieldCount() - 1) {
                    throw FileLimits.unreadable("a quoted cell on line " + line
                            + " runs over what look like whole rows; check its quotation marks");
                }
            }
            return record.getFields();
        } catch (CsvParseException e) {
            String cause =
                    String.valueOf(Throwables.getRootCause(e).getMessage()).toLowerCase(Locale.ROOT);
            if (e.getCause() instanceof InvalidInput limit) {
                throw limit;
            }
            throw cause.contains("exceed") || cause.contains("maximum")
                    ? FileLimits.exceeded("after line " + line + ", a cell has over " + FileLimits.CELL_LENGTH
                            + " characters (or an unclosed quote), or a row over " + FileLimits.COLUMNS
                            + " cells or 2 MiB")
                    : FileLimits.unreadable(
                            "the row after line " + line
                                    + " has a quotation mark that is unclosed or out of place; inside quoted text, write it twice, as R's write.csv does");
        }
    }

    private static List<String> firstLines(BufferedReader text) throws IOException {
        CharBuffer sample = CharBuffer.allocate(SAMPLE);
        text.mark(SAMPLE + 1);
        for (int read = 0; read >= 0 && sample.hasRemaining(); ) {
            read = text.read(sample);
        }
        text.reset();
        List<String> lines =
                sample.flip().toString().lines().limit(SAMPLE_LINES).toList();
        if (lines.stream().allMatch(String::isBlank)) {
            throw InvalidInput.of(InvalidInput.Reason.NO_ROWS, "the file is empty");
        }
        if (lines.stream().anyMatch(candidate -> candidate.indexOf(0) >= 0)) {
            throw FileLimits.unreadable(
                    "the file has NUL bytes, so it is not text; nor is it Excel (.xlsx), SAS (.sas7bdat, .xpt), Parquet or Dataset-JSON");
        }
        return lines;
    }

    private static CsvRecordHandler handler(int cellLength) {
        return CsvRecordHandler.builder()
                .maxFields(FileLimits.COLUMNS)
                .maxFieldSize(cellLength)
                .maxRecordSize(FileLimits.LINE_LENGTH)
                .build();
    }

    /** Consumes a byte-order mark. Null means that the bytes do not tell, and are decoded cell by cell. */
    private static @Nullable Charset charset(BufferedInputStream in, @Nullable Charset declared) throws IOException {
        Charset marked = TextDecoder.marked(in);
        if (marked != null || declared != null) {
            return marked != null ? marked : declared;
        }
        String start = Formats.peek(in, 4);
        return start.matches("([^\\x00]\\x00){2}")
                ? StandardCharsets.UTF_16LE
                : start.matches("(\\x00[^\\x00]){2}") ? StandardCharsets.UTF_16BE : null;
    }

    /** Any file that is nothing else. */
    static final class Delimited implements Format {
        @Override
        public boolean matches(String start) {
            return true;
        }

        @Override
        public Records open(Input input) throws IOException {
            return new DelimitedRecords(input.stream(), input.request, input.notices);
        }
    }
}
