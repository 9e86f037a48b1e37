package org.limen.files;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.files.format.Cell;
import org.limen.files.format.Cells;
import org.limen.files.format.FileLimits;
import org.limen.files.format.Records;
import org.limen.files.format.TimeScale;
import org.limen.files.time.DateText;
import org.limen.files.time.DurationText;

/** The rows of a text file or a sheet, without a row of labels that stands under the names. */
final class SecondHeader implements Records {
    private static final int ROWS_COMPARED = 30;
    private static final int LEAST_ROWS = 3;
    private static final Pattern UNIT = Pattern.compile(
            "(?i)[(\\[].*[)\\]]|\\S+/\\S+|%|-+|units?|y(ea)?rs?|y|months?|mo|w(ee)?ks?|days?|d|h(ou)?rs?|[km]?g|[cm]?m|m?l|mmhg|iu|log ?10");

    private final Records records;
    private final Deque<Row> waiting = new ArrayDeque<>();
    private List<Cell> labels = List.of();
    private @Nullable Row current;
    private boolean ended;

    private record Row(long line, List<Cell> cells) {}

    /** The {@code codes} for a missing value are data, and no labels. */
    SecondHeader(Records records, Function<String, List<String>> codes, Consumer<Notice> notices) throws IOException {
        this.records = records;
        if (!readAhead()) {
            return;
        }
        Row first = waiting.element();
        if (first.cells().stream().anyMatch(SecondHeader::isQuantity)) {
            return;
        }
        while (waiting.size() <= ROWS_COMPARED && readAhead()) {
            // The rows below show which columns hold numbers.
        }
        List<Row> below = waiting.stream().skip(1).toList();
        int[] numeric = Rows.where(first.cells().size(), c -> holdsQuantities(below, c));
        // A dash is "no unit" in a row that has nothing else, and otherwise "not known".
        boolean onlyUnits = first.cells().stream()
                .allMatch(cell -> cell.isEmpty() || UNIT.matcher(cell.text()).matches());
        List<String> words = Arrays.stream(numeric)
                .filter(c -> isHeading(first.cells().get(c), codes.apply(header().get(c)), onlyUnits)
                        && below.stream()
                                .noneMatch(row ->
                                        row.cells().get(c).equals(first.cells().get(c))))
                .mapToObj(c -> first.cells().get(c).text())
                .toList();
        long units = words.stream().filter(UNIT.asMatchPredicate()).count();
        // One stray word is a bad cell, unless it is a unit.
        if (below.size() < LEAST_ROWS
                || (units == 0 && words.stream().distinct().count() < 2)) {
            return;
        }
        if (words.size() * 4 < numeric.length * 3 || units * 2 > words.size()) {
            throw FileLimits.unreadable("line " + first.line() + " looks like a row of units ("
                    + words.stream().limit(3).map(Text::quote).collect(Collectors.joining(", "))
                    + "), not like a person; remove it");
        }
        labels = waiting.remove().cells();
        notices.accept(new Notice(
                "LABEL_ROW",
                "Line " + first.line()
                        + " has words where the rows below have numbers, so it was taken as the columns' labels."));
    }

    @Override
    public List<String> header() {
        return records.header();
    }

    @Override
    public boolean next() throws IOException {
        current = waiting.poll();
        return current != null || (!ended && records.next());
    }

    @Override
    public Cell cell(int column) {
        return current == null ? records.cell(column) : current.cells().get(column);
    }

    @Override
    public long line() {
        return current == null ? records.line() : current.line();
    }

    @Override
    public String label(int column) {
        return labels.isEmpty() ? "" : labels.get(column).text();
    }

    @Override
    public TimeScale timeScale(int column) {
        return records.timeScale(column);
    }

    @Override
    public boolean suggestsDecimalComma() {
        return records.suggestsDecimalComma();
    }

    private boolean readAhead() throws IOException {
        ended = !records.next();
        if (!ended) {
            waiting.add(new Row(
                    records.line(),
                    IntStream.range(0, header().size()).mapToObj(records::cell).toList()));
        }
        return !ended;
    }

    private static boolean holdsQuantities(List<Row> rows, int column) {
        List<Cell> filled = rows.stream()
                .map(row -> row.cells().get(column))
                .filter(cell -> !Cells.isBlank(cell.text()))
                .toList();
        return 2 * filled.stream().filter(SecondHeader::isQuantity).count() > filled.size();
    }

    private static boolean isQuantity(Cell cell) {
        return cell instanceof Cell.Stored
                || Titers.isNotation(cell.text())
                || DateText.of(cell.text()).isPresent()
                || DurationText.of(cell.text()).isPresent();
    }

    private static boolean isHeading(Cell cell, List<String> codes, boolean onlyUnits) {
        return cell instanceof Cell.Written
                && !Cells.isBlank(cell.text())
                && (onlyUnits || !Outcomes.saysUnknown(cell.text()))
                && codes.stream().noneMatch(cell.text()::equalsIgnoreCase);
    }
}
