package org.limen.cli.input.format;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;

/** CSV and its kin. The delimiter and the header's line are those that best show the wanted columns. */
final class DelimitedRecords implements Records {
    private static final char[] DELIMITERS = {',', ';', '\t', '|'};
    private static final int SAMPLE = 1 << 20;

    private final UnaryOperator<String> decoder;
    private final Iterator<CsvRecord> records;
    private final List<String> header;
    private char delimiter = ',';
    private int linesAbove;
    private long line;
    private List<String> current = List.of();

    DelimitedRecords(BufferedInputStream in, Request options, Consumer<Remark> remarks) throws IOException {
        Charset charset = charset(in, options.encoding());
        decoder = charset == null ? new TextDecoder(null, remarks)::decode : cell -> cell;
        BufferedReader text = new BufferedReader(
                charset == null
                        ? new InputStreamReader(in, StandardCharsets.ISO_8859_1)
                        : new InputStreamReader(in, charset.newDecoder()));
        locateHeader(text, options.columns(), charset == null ? new TextDecoder(null, remark -> {})::decode : decoder);
        for (int skipped = 0; skipped < linesAbove; skipped++) {
            text.readLine();
        }
        Header.remarkOnTitle(linesAbove, remarks);
        records = reader(delimiter)
                .allowUnclosedQuote(false)
                .build(handler(), text)
                .iterator();
        List<String> names = new ArrayList<>(Objects.requireNonNullElse(read(), List.of()));
        // A delimiter at the end of the header names no column.
        while (names.size() > 1 && names.get(names.size() - 1).isBlank()) {
            names.remove(names.size() - 1);
        }
        header = names.stream().map(decoder).toList();
    }

    @Override
    public List<String> header() {
        return header;
    }

    @Override
    public boolean next() {
        List<String> cells = nextCells();
        current = cells == null ? List.of() : cells;
        return cells != null;
    }

    @Override
    public Cell cell(int column) {
        return Cell.of(decoder.apply(current.get(column)));
    }

    private @Nullable List<String> nextCells() {
        List<String> cells = read();
        if (cells == null || cells.size() == header.size()) {
            return cells;
        }
        int filled = cells.size();
        while (filled > 0 && Cells.strip(cells.get(filled - 1)).isEmpty()) {
            filled--;
        }
        if (filled > header.size() || (filled > 0 && cells.size() < header.size())) {
            throw FileLimits.unreadable("line " + line + " has " + Text.count(cells.size(), "cell")
                    + ", but the header has " + header.size());
        }
        return filled == 0 ? Collections.nCopies(header.size(), "") : cells;
    }

    @Override
    public long line() {
        return line;
    }

    @Override
    public boolean suggestsDecimalComma() {
        return delimiter == ';';
    }

    private @Nullable List<String> read() {
        try {
            if (!records.hasNext()) {
                return null;
            }
            CsvRecord record = records.next();
            line = record.getStartingLineNumber() + linesAbove;
            for (String cell : record.getFields()) {
                // Two stray quotes would swallow the rows between them.
                if (cell.length() > record.getFieldCount()
                        && cell.indexOf('\n') + cell.indexOf('\r') > -2
                        && record.getFieldCount() > 1
                        && cell.chars().filter(c -> c == delimiter).count() >= record.getFieldCount() - 1) {
                    throw FileLimits.unreadable("a quoted cell on line " + line
                            + " runs over what look like whole rows; check its quotation marks");
                }
            }
            return record.getFields();
        } catch (CsvParseException e) {
            String cause = String.valueOf(
                            com.google.common.base.Throwables.getRootCause(e).getMessage())
                    .toLowerCase(Locale.ROOT);
            if (e.getCause() instanceof InvalidInput limit) {
                throw limit;
            }
            throw cause.contains("exceed") || cause.contains("maximum")
                    ? FileLimits.exceeded("after line " + line + ", a cell has over " + FileLimits.CELL_LENGTH
                            + " characters (or an unclosed quote), or a row over " + FileLimits.COLUMNS
                            + " cells or 2 MiB")
                    : FileLimits.unreadable(
                            "the row after line " + line + " has a quotation mark that is unclosed or out of place");
        }
    }

    private void locateHeader(BufferedReader text, List<String> wanted, UnaryOperator<String> quietly)
            throws IOException {
        CharBuffer sample = CharBuffer.allocate(SAMPLE);
        text.mark(SAMPLE + 1);
        for (int read = 0; read >= 0 && sample.hasRemaining(); ) {
            read = text.read(sample);
        }
        text.reset();
        List<String> lines = sample.flip()
                .toString()
                .lines()
                .limit(FileLimits.LINES_ABOVE_HEADER + 1)
                .toList();
        if (lines.stream().allMatch(String::isBlank)) {
            throw InvalidInput.of(InvalidInput.Reason.NO_ROWS, "the file is empty");
        }
        if (lines.stream().anyMatch(candidate -> candidate.indexOf(0) >= 0)) {
            throw FileLimits.unreadable(
                    "the file has NUL bytes, so it is not text; nor is it Excel (.xlsx) or SAS (.sas7bdat, .xpt)");
        }
        long best = -1;
        for (int l = 0; l < lines.size(); l++) {
            for (char candidate : DELIMITERS) {
                List<String> cells = split(quietly.apply(lines.get(l)), candidate);
                long score = Header.score(cells, wanted);
                // Without a wanted name, a later row is no likelier a header than the first with several cells.
                if (score > best && (score >= 1_000_000 || best < 2 || l == linesAbove)) {
                    best = score;
                    linesAbove = l;
                    delimiter = candidate;
                }
            }
            if (best / 1_000_000 == wanted.size()) {
                break;
            }
        }
    }

    private static List<String> split(String line, char delimiter) {
        if (line.chars().filter(c -> c == delimiter).count() >= FileLimits.COLUMNS) {
            throw FileLimits.exceeded("it has over " + FileLimits.COLUMNS + " columns");
        }
        try {
            return line.isBlank()
                    ? List.of()
                    : reader(delimiter).ofSingleCsvRecord(line).getFields();
        } catch (CsvParseException e) {
            return List.of();
        }
    }

    private static CsvReader.CsvReaderBuilder reader(char delimiter) {
        return CsvReader.builder()
                .fieldSeparator(delimiter)
                .trimWhitespacesAroundQuotes(delimiter != '\t')
                .maxBufferSize(FileLimits.LINE_LENGTH)
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE);
    }

    private static CsvRecordHandler handler() {
        return CsvRecordHandler.builder()
                .maxFields(FileLimits.COLUMNS)
                .maxFieldSize(FileLimits.CELL_LENGTH)
                .maxRecordSize(FileLimits.LINE_LENGTH)
                .build();
    }

    /** Consumes a byte-order mark. Null means that the bytes do not tell, and are decoded cell by cell. */
    private static @Nullable Charset charset(BufferedInputStream in, @Nullable Charset declared) throws IOException {
        String start = Formats.peek(in, 4);
        for (String name : List.of("UTF-32LE", "UTF-32BE", "UTF-8", "UTF-16LE", "UTF-16BE")) {
            byte[] mark = "\uFEFF".getBytes(Charset.forName(name));
            if (start.startsWith(new String(mark, StandardCharsets.ISO_8859_1))) {
                in.skipNBytes(mark.length);
                return Charset.forName(name);
            }
        }
        if (declared != null) {
            return declared;
        }
        return start.matches("([^\\x00]\\x00){2}")
                ? StandardCharsets.UTF_16LE
                : start.matches("(\\x00[^\\x00]){2}") ? StandardCharsets.UTF_16BE : null;
    }
}
