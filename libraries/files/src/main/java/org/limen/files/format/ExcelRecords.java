package org.limen.files.format;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;

/** The table on one sheet of an .xlsx workbook. */
final class ExcelRecords implements Records {
    private final Workbook book;
    private final SheetLines lines;
    private final TableBody body;
    private final List<String> header;
    private Line current;

    /** A sheet's likeliest header. */
    private record Candidate(Workbook.Sheet sheet, SheetLines.Survey survey, Line header, long score) {}

    private ExcelRecords(Workbook book, Request request, Consumer<Notice> notices) throws IOException {
        this.book = book;
        Candidate chosen = choose(request, notices);
        current = chosen.header();
        header = current.texts();
        Header.warnOfTitle(current.number() - 1, notices);
        long headerEnd = chosen.survey().merges().stream()
                .filter(merge -> merge.top() <= chosen.header().number())
                .mapToLong(SheetLines.Merge::bottom)
                .filter(bottom -> bottom <= chosen.header().number() + 2)
                .reduce(current.number(), Math::max);
        lines = new SheetLines(book, chosen.sheet(), chosen.survey());
        body = new TableBody(() -> lineAfter(headerEnd), header.size(), notices);
    }

    static ExcelRecords open(Path file, Allowance allowance, Request request, Consumer<Notice> notices)
            throws IOException {
        Workbook book = Workbook.open(file, allowance);
        try {
            return new ExcelRecords(book, request, notices);
        } catch (IOException | RuntimeException e) {
            book.close();
            throw e;
        }
    }

    @Override
    public List<String> header() {
        return header;
    }

    @Override
    public boolean next() throws IOException {
        Line line = body.next();
        current = line == null ? current : line;
        return line != null;
    }

    @Override
    public Cell cell(int column) {
        return current.cell(column);
    }

    @Override
    public TimeScale timeScale(int column) {
        return new TimeScale(TimeScale.Kind.NUMBER, 1, book.dayZero, ZoneOffset.UTC);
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
    public void close() throws IOException {
        try (book) {
            lines.close();
        }
    }

    /** What stands beside the table is no part of its rows. */
    private @Nullable Line lineAfter(long headerEnd) throws IOException {
        Line line = lines.next();
        while (line != null && line.number() <= headerEnd) {
            line = lines.next();
        }
        return line == null || line.cells().size() <= header.size()
                ? line
                : new Line(line.number(), line.cells().subList(0, header.size()), line.totals());
    }

    private Candidate choose(Request request, Consumer<Notice> notices) throws IOException {
        List<Candidate> candidates = new ArrayList<>();
        boolean any = request.sheet() == null
                || (request.partial()
                        && book.sheets.stream().noneMatch(sheet -> sheet.name().equalsIgnoreCase(request.sheet())));
        for (Workbook.Sheet sheet : book.sheets) {
            if (any || sheet.name().equalsIgnoreCase(request.sheet())) {
                candidate(sheet, request.columns()).ifPresent(candidates::add);
            }
        }
        if (candidates.isEmpty()) {
            throw FileLimits.unreadable(
                    "no sheet" + (request.sheet() == null || any ? "" : " named " + Text.quote(request.sheet()))
                            + " has rows; the sheets are " + names(book.sheets.stream()));
        }
        List<Candidate> fitting = candidates.stream()
                .filter(candidate -> request.partial()
                        ? candidate.score() >= Header.NAMED
                        : Header.hasAll(candidate.header().texts(), request.columns()))
                .toList();
        String fittingNames = names(fitting.stream().map(Candidate::sheet));
        if (!request.columns().isEmpty()) {
            if (fitting.size() > 1) {
                throw FileLimits.unreadable("the sheets " + fittingNames
                        + (request.partial()
                                ? " all have some of these columns; choose the first file's with {reading.sheet}, and a joined file's with {reading.join} SHEET=FILE"
                                : " all have these columns; choose one with {reading.sheet}"));
            }
            return Collections.max(candidates, Comparator.comparingLong(Candidate::score));
        }
        Candidate first = Collections.min(
                candidates, Comparator.comparing(candidate -> candidate.sheet().hidden()));
        if (candidates.size() > 1) {
            notices.accept(new Notice(
                    "SEVERAL_SHEETS",
                    "This is the sheet " + Text.quote(first.sheet().name()) + ". Choose among " + fittingNames
                            + " with {reading.sheet}."));
        }
        return first;
    }

    private Optional<Candidate> candidate(Workbook.Sheet sheet, List<String> wanted) throws IOException {
        SheetLines.Survey survey = SheetLines.survey(book, sheet);
        List<Line> top = new ArrayList<>();
        try (SheetLines source = new SheetLines(book, sheet, survey)) {
            for (Line line = source.next();
                    line != null && top.size() <= FileLimits.LINES_ABOVE_HEADER;
                    line = source.next()) {
                if (line.firstFilled() >= 0) {
                    top.add(line);
                }
            }
        }
        if (top.isEmpty()) {
            return Optional.empty();
        }
        Line best = top.get(Header.locate(top.stream().map(Line::texts).toList(), wanted));
        int width = top.stream()
                .filter(line -> line.number() >= best.number())
                .mapToInt(line -> line.cells().size())
                .max()
                .orElseThrow();
        // Shown whole, a table includes the columns that have no name.
        Line header = wanted.isEmpty()
                ? new Line(
                        best.number(),
                        IntStream.range(0, width).mapToObj(best::cell).toList(),
                        false)
                : best;
        return Optional.of(new Candidate(sheet, survey, header, Header.score(best.texts(), wanted)));
    }

    private static String names(Stream<Workbook.Sheet> sheets) {
        return sheets.map(sheet -> Text.quote(sheet.name())).collect(Collectors.joining(", "));
    }

    /** Workbooks, which are zip archives. */
    static final class Xlsx implements Format {
        @Override
        public boolean matches(String start) {
            return start.startsWith("PK\u0003\u0004");
        }

        @Override
        public Records open(Input input) throws IOException {
            return ExcelRecords.open(input.file(), input.allowance, input.request, input.notices);
        }
    }
}
