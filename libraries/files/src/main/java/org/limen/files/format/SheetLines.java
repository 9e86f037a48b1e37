package org.limen.files.format;

import java.io.Closeable;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Text;

/** The rows of one sheet. Cells are read as stored, not as their format shows them. */
final class SheetLines implements Line.Source, Closeable {
    private static final Pattern ADDRESS = Pattern.compile("\\$?([A-Z]{1,3})\\$?(\\d{1,7})");
    private static final Pattern AGGREGATE = Pattern.compile(
            "\\b(?:SUM|AVERAGE|MEDIAN|GEOMEAN|STDEV|VAR|COUNT|MIN|MAX|SUBTOTAL|PERCENTILE|QUARTILE)[A-Z.]*\\((?:\\d+,)?"
                    + ADDRESS + ":" + ADDRESS);
    private static final double NANOS_A_DAY = 86_400e9;

    private final Workbook book;
    private final Xml xml;
    private final Survey survey;
    private final Deque<Merge> mergesAhead;
    private final Map<Merge, Cell> mergesOpen = new HashMap<>();
    private int row;
    private boolean totals;
    private int otherCells;

    /** Cells joined into one. Rows count from 1 and columns from 0. */
    record Merge(int top, int left, int bottom, int right) {}

    /**
     * What is only known at a sheet's end.
     *
     * @param calculated false where every formula's result is a placeholder
     */
    record Survey(List<Merge> merges, boolean calculated) {}

    SheetLines(Workbook book, Workbook.Sheet sheet, Survey survey) throws IOException {
        this.book = book;
        this.survey = survey;
        xml = book.part(sheet.part());
        mergesAhead = new ArrayDeque<>(survey.merges());
    }

    static Survey survey(Workbook book, Workbook.Sheet sheet) throws IOException {
        List<Merge> merges = new ArrayList<>();
        boolean calculated = !book.awaitsCalculation;
        try (Xml xml = book.part(sheet.part())) {
            String previous = "";
            for (String name = xml.nextIn(""); name != null; name = xml.nextIn("")) {
                if (!calculated && name.equals("v") && previous.equals("f")) {
                    calculated = !xml.text().equals("0");
                }
                Matcher corner = ADDRESS.matcher(name.equals("mergeCell") ? xml.attribute("ref") : "");
                if (corner.find()) {
                    MatchResult first = corner.toMatchResult();
                    MatchResult last = corner.find() ? corner : first;
                    merges.add(new Merge(
                            Integer.parseInt(first.group(2)), column(first.group(1)),
                            Integer.parseInt(last.group(2)), column(last.group(1))));
                }
                previous = name;
            }
        }
        FileLimits.checkPacking(
                merges.stream()
                        .mapToLong(m -> 2L * (m.bottom() - m.top() + 1) * (m.right() - m.left() + 1))
                        .sum(),
                0);
        merges.sort(Comparator.comparingInt(Merge::top));
        return new Survey(merges, calculated);
    }

    @Override
    public @Nullable Line next() throws IOException {
        String name;
        do {
            name = xml.nextIn("");
        } while (name != null && !name.equals("row"));
        if (name == null) {
            return null;
        }
        row = xml.attribute("r").isEmpty() ? row + 1 : Integer.parseInt(xml.attribute("r"));
        totals = false;
        otherCells = 0;
        List<Cell> cells = new ArrayList<>();
        int column = -1;
        for (name = xml.nextIn("row"); name != null; name = xml.nextIn("row")) {
            if (name.equals("c")) {
                column = xml.attribute("r").isEmpty() ? column + 1 : column(xml.attribute("r"));
                put(cells, column, cell(column));
            }
        }
        spreadMerged(cells);
        return new Line(row, cells, totals && otherCells <= 1);
    }

    @Override
    public void close() throws IOException {
        xml.close();
    }

    /** Every cell of a merged range has the value that the range shows. */
    private void spreadMerged(List<Cell> cells) {
        while (!mergesAhead.isEmpty() && mergesAhead.element().top() <= row) {
            Merge merge = mergesAhead.remove();
            mergesOpen.put(
                    merge,
                    merge.top() == row && merge.left() < cells.size() ? cells.get(merge.left()) : Cell.Written.EMPTY);
        }
        mergesOpen.keySet().removeIf(merge -> merge.bottom() < row);
        // A range that overhangs the table must not turn empty rows into people.
        if (cells.stream().anyMatch(cell -> !cell.isEmpty())) {
            mergesOpen.forEach((merge, value) -> {
                for (int column = merge.left(); column <= merge.right(); column++) {
                    put(cells, column, value);
                }
            });
        }
    }

    private Cell cell(int column) throws IOException {
        String type = xml.attribute("t");
        Workbook.Style style = book.style(xml.attribute("s"));
        String value = "";
        String formula = null;
        for (String name = xml.nextIn("c"); name != null; name = xml.nextIn("c")) {
            switch (name) {
                case "v" -> value = xml.text();
                case "is" -> value = Workbook.richText(xml, "is");
                case "f" -> formula = xml.text();
                default -> {
                    // Extensions hold no value.
                }
            }
        }
        otherCells += (formula == null || type.matches("str|b")) && !value.isBlank() ? 1 : 0;
        if (formula != null) {
            totals |= sumsUpAbove(formula, column);
            if (!survey.calculated() || (value.isEmpty() && !type.endsWith("tr"))) {
                return new Cell.Unknown(
                        "=" + formula,
                        "is a formula with no stored result; open the workbook in a spreadsheet program and save it");
            }
        }
        if (value.length() > FileLimits.CELL_LENGTH) {
            throw FileLimits.exceeded("a cell in row " + row + " has over " + FileLimits.CELL_LENGTH + " characters");
        }
        if (value.isBlank()) {
            return Cell.Written.EMPTY;
        }
        return switch (type) {
            case "s" -> Cell.of(book.strings.get(Integer.parseInt(value.strip())));
            case "inlineStr" -> Cell.of(value);
            case "str" -> Cell.of(Workbook.unescape(value));
            case "b" -> Cell.of(value.strip().matches("1|true") ? "TRUE" : "FALSE");
            case "e" -> new Cell.Failed(value);
            case "d" -> moment(value.strip());
            default ->
                style.sign().isEmpty()
                        ? new Cell.Stored(Double.parseDouble(value), style.shown())
                        : Cell.of(style.sign() + Text.number(Double.parseDouble(value)));
        };
    }

    /** A running total ends in its own row; a summary ends above it. */
    private boolean sumsUpAbove(String formula, int column) {
        Matcher range = AGGREGATE.matcher(formula);
        return range.find()
                && column(range.group(1)) == column
                && column(range.group(3)) == column
                && Integer.parseInt(range.group(4)) < row
                && Integer.parseInt(range.group(4)) > Integer.parseInt(range.group(2));
    }

    /** An ISO 8601 date or time, as the day number that the workbook would otherwise hold. */
    private Cell moment(String text) {
        String local = text.replaceFirst("(Z|(?<=:\\d\\d(\\.\\d{1,9})?)[+-]\\d\\d:?\\d\\d)$", "");
        try {
            if (local.startsWith("P")) {
                return new Cell.Stored(Duration.parse(local).toNanos() / NANOS_A_DAY, Cell.Shown.TIME);
            }
            if (local.indexOf('-') < 0) {
                return new Cell.Stored(
                        LocalTime.parse(local.replace("T", "")).toNanoOfDay() / NANOS_A_DAY, Cell.Shown.TIME);
            }
            LocalDateTime moment = LocalDateTime.parse(local.contains("T") ? local : local + "T00:00");
            return new Cell.Stored(
                    (double) ChronoUnit.DAYS.between(book.dayZero, moment.toLocalDate())
                            + moment.toLocalTime().toNanoOfDay() / NANOS_A_DAY,
                    Cell.Shown.DATE);
        } catch (DateTimeException e) {
            return new Cell.Unknown(text, "is marked as a date, but is not one");
        }
    }

    private static void put(List<Cell> cells, int column, Cell cell) {
        if (column >= FileLimits.COLUMNS) {
            throw FileLimits.exceeded("it has over " + FileLimits.COLUMNS + " columns");
        }
        if (column < cells.size() || !cell.isEmpty()) {
            cells.addAll(Collections.nCopies(Math.max(0, column + 1 - cells.size()), Cell.Written.EMPTY));
            cells.set(column, cell);
        }
    }

    private static int column(String address) {
        int number = 0;
        for (int at = 0; at < Math.min(4, address.length()) && Character.isLetter(address.charAt(at)); at++) {
            number = 26 * number + Character.toUpperCase(address.charAt(at)) - 'A' + 1;
        }
        return number - 1;
    }
}
