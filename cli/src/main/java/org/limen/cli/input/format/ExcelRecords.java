package org.limen.cli.input.format;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;

/** One sheet of an .xlsx workbook. Cells are read as stored, not as their format shows them. */
final class ExcelRecords implements Records {
    private final ReadableWorkbook workbook;
    private final Iterator<Row> rows;
    private final List<String> header;
    private long line;
    private List<String> current = List.of();

    /** A sheet's likeliest header, and its row's number. */
    private record Candidate(Sheet sheet, List<String> header, int line) {}

    private ExcelRecords(ReadableWorkbook workbook, Request options, Consumer<Remark> remarks) throws IOException {
        this.workbook = workbook;
        Candidate chosen = choose(options);
        header = chosen.header();
        Header.remarkOnTitle(chosen.line() - 1L, remarks);
        rows = chosen.sheet()
                .openStream()
                .filter(row -> row.getRowNum() > chosen.line())
                .iterator();
    }

    static ExcelRecords open(Path file, Request options, Consumer<Remark> remarks) throws IOException {
        checkSize(file);
        ReadableWorkbook workbook = new ReadableWorkbook(file.toFile());
        try {
            return new ExcelRecords(workbook, options, remarks);
        } catch (IOException | RuntimeException e) {
            workbook.close();
            throw e;
        }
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
        return Cell.of(current.get(column));
    }

    private @Nullable List<String> nextCells() {
        if (!rows.hasNext()) {
            return null;
        }
        Row row = rows.next();
        line = row.getRowNum();
        return cells(row, header.size());
    }

    @Override
    public long line() {
        return line;
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }

    private Candidate choose(Request options) throws IOException {
        List<Sheet> sheets = workbook.getSheets().toList();
        List<Candidate> candidates = new ArrayList<>();
        for (Sheet sheet : sheets) {
            if (options.sheet() == null || sheet.getName().equalsIgnoreCase(options.sheet())) {
                try (Stream<Row> top = sheet.openStream()) {
                    top.limit(FileLimits.LINES_ABOVE_HEADER + 1)
                            .map(row -> new Candidate(sheet, cells(row, row.getCellCount()), row.getRowNum()))
                            .max(Comparator.comparingLong(row -> Header.score(row.header(), options.columns())))
                            .ifPresent(candidates::add);
                }
            }
        }
        List<String> fitting = candidates.stream()
                .filter(candidate -> Header.hasAll(candidate.header(), options.columns()))
                .map(candidate -> Text.quote(candidate.sheet().getName()))
                .toList();
        if (fitting.size() > 1) {
            throw FileLimits.unreadable(
                    "the sheets " + String.join(", ", fitting) + " all have these columns; choose one with --sheet");
        }
        return candidates.stream()
                .max(Comparator.comparingLong(candidate -> Header.score(candidate.header(), options.columns())))
                .orElseThrow(() -> FileLimits.unreadable(
                        "no sheet" + (options.sheet() == null ? "" : " named " + Text.quote(options.sheet()))
                                + " has rows; the sheets are "
                                + sheets.stream()
                                        .map(sheet -> Text.quote(sheet.getName()))
                                        .collect(Collectors.joining(", "))));
    }

    private static List<String> cells(Row row, int count) {
        return IntStream.range(0, count)
                .mapToObj(c -> row.getOptionalCell(c).map(ExcelRecords::text).orElse(""))
                .toList();
    }

    private static String text(org.dhatim.fastexcel.reader.Cell cell) {
        if (cell.getValue() == null) {
            // A formula that was never calculated must not pass for a blank.
            return cell.getFormula() != null
                    ? "=" + cell.getFormula()
                    : cell.getType() == CellType.ERROR ? String.valueOf(cell.getRawValue()) : "";
        }
        return cell.getValue() instanceof BigDecimal number
                ? Text.number(number.doubleValue())
                : cell.getValue() instanceof Boolean flag
                        ? flag ? "TRUE" : "FALSE"
                        : cell.getValue().toString();
    }

    /** Unpacks everything once, since the sizes that an archive declares can lie. */
    private static void checkSize(Path file) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            if (zip.stream().noneMatch(entry -> entry.getName().startsWith("xl/"))) {
                throw FileLimits.unreadable("the file is a zip archive, but not an Excel workbook; unpack it first");
            }
            byte[] buffer = new byte[1 << 16];
            long packed = Files.size(file);
            long total = 0;
            for (ZipEntry entry : zip.stream().toList()) {
                long before = total;
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                        total += read;
                        FileLimits.checkUnpacked(total, packed);
                    }
                }
                if (entry.getName().contains("sharedStrings")
                        && total - before > Runtime.getRuntime().maxMemory() / 8) {
                    throw FileLimits.exceeded("its text would fill over an eighth of the heap");
                }
            }
        }
    }
}
