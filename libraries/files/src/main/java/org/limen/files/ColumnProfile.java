package org.limen.files;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.files.format.Cell;
import org.limen.files.format.Cells;
import org.limen.files.format.TimeScale;
import org.limen.v1.DecimalMark;

/** What one column holds, as far as that can be told without knowing its part in an analysis. */
public final class ColumnProfile {
    private static final int MOST_LEVELS_SHOWN = 6;

    private final FileColumn column;
    private final String label;
    private final List<String> suspicions = new ArrayList<>();
    private final boolean numeric;
    /** NaN where a cell is not a number, or is one whose spelling matters. */
    private final double[] numbers;

    ColumnProfile(FileColumn column, String label, DecimalMarks marks) {
        this.column = column;
        this.label = label;
        int texts = column.count(this::isText);
        int figures = column.count(i -> column.numeral(i).isNumber() && !column.isMissing(i));
        double[] read = Rows.filled(column.size(), Double.NaN);
        try {
            DecimalMark mark = marks.of(column, column::numeral);
            Arrays.setAll(
                    read,
                    i -> column.isBlank(i) ? Double.NaN : column.numeral(i).under(mark));
        } catch (InvalidInput e) {
            suspicions.add("its decimal mark is in doubt ({reading.decimal})");
        }
        int code = column.first(
                i -> column.listed(i) instanceof Cell.Written && column.text(i).matches("0\\d+|\\d{17,}"));
        numeric = figures > 0 && texts == 0 && suspicions.isEmpty() && code < 0;
        numbers = numeric ? read : Rows.filled(column.size(), Double.NaN);
        suspectNumbers(read, texts > 0 && figures > 0);
        suspectLabels();
    }

    public String name() {
        return column.name;
    }

    public String label() {
        return label;
    }

    public String type() {
        return blanks() == column.size()
                ? "empty"
                : switch (Times.kind(column)) {
                    case DATE -> "date";
                    case DURATION -> "duration";
                    case NUMBER ->
                        !numeric
                                ? "text"
                                : shown(Cell.Shown.DATE) > 0 ? "date" : shown(Cell.Shown.TIME) > 0 ? "time" : "number";
                };
    }

    public int blanks() {
        return column.count(i -> cell(i).equals(""));
    }

    /** A {@link Double}, or text, which is empty for a blank. */
    public Object cell(int i) {
        if (!Double.isNaN(numbers[i])) {
            return numbers[i];
        }
        if (column.blankIsNo && column.isUnmarked(i)) {
            return numeric ? (Object) 0.0 : "N";
        }
        return column.isMissing(i) || (column.isBlankWord(i) && (numeric || !column.isSettled))
                ? ""
                : column.listed(i) instanceof Cell.Unknown unknown ? unknown.text() : column.text(i);
    }

    /** The range of the numbers, or the commonest levels with their counts. */
    public String values() {
        double[] present = Arrays.stream(numbers).filter(Double::isFinite).toArray();
        boolean dated = present.length > 0 && Times.kind(column) == TimeScale.Kind.DATE;
        if (dated || Stats.hasMoreValuesThan(present, MOST_LEVELS_SHOWN)) {
            DoubleSummaryStatistics range = Arrays.stream(present).summaryStatistics();
            return dated
                    ? column.shown(column.first(i -> numbers[i] == range.getMin())) + " to "
                            + column.shown(column.first(i -> numbers[i] == range.getMax()))
                    : Text.span(range.getMin(), range.getMax());
        }
        Map<String, Long> counts = levels();
        return (counts.size() > MOST_LEVELS_SHOWN ? Text.count(counts.size(), "level") + ": " : "")
                + counts.entrySet().stream()
                        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                        .limit(counts.size() > MOST_LEVELS_SHOWN ? 3 : MOST_LEVELS_SHOWN)
                        .map(level -> Ascii.truncate(level.getKey(), 24, "...") + " (" + level.getValue() + ")")
                        .collect(Collectors.joining(", "))
                + (counts.size() > MOST_LEVELS_SHOWN ? ", ..." : "");
    }

    public List<String> suspicions() {
        return suspicions;
    }

    private Map<String, Long> levels() {
        return IntStream.range(0, column.size())
                .mapToObj(i -> cell(i) instanceof Double number ? Text.number(number) : cell(i).toString())
                .filter(text -> !text.isEmpty())
                .collect(Collectors.groupingBy(text -> text, LinkedHashMap::new, Collectors.counting()));
    }

    private void suspectNumbers(double[] read, boolean mixed) {
        double[] codes = column.isSettled ? new double[0] : Sentinels.find(read);
        if (codes.length > 0) {
            suspicions.add(Arrays.stream(codes).mapToObj(Text::number).collect(Collectors.joining(", "))
                    + " may be a code for missing ({reading.missing})");
        }
        suspect(Outcomes.strayFraction(numbers), "is a fraction among 0s and 1s");
        IntPredicate written = i -> isText(i) && column.listed(i) instanceof Cell.Written;
        int notation = column.first(written.and(i -> Titers.isNotation(column.text(i))));
        suspect(notation, "is laboratory notation, read only in a marker ({reading.below_limit})");
        suspect(
                mixed ? column.first(written.and(i -> !Titers.isNotation(column.text(i)))) : -1,
                "is text, and other cells are numbers");
        suspect(
                column.first(i -> column.listed(i) instanceof Cell.Stored stored && stored.shown() == Cell.Shown.TIME),
                "is shown as a time; in a marker it is read as a titer such as 1:40");
        int unknown = column.first(i -> column.listed(i) instanceof Cell.Unknown);
        if (unknown >= 0 && column.listed(unknown) instanceof Cell.Unknown cell) {
            suspect(unknown, cell.problem());
        }
    }

    private void suspectLabels() {
        if (Outcomes.isCensoringFlag(column.name)) {
            suspicions.add("in CDISC data 0 is the event here ({roles.censor})");
        }
        if (numeric) {
            return;
        }
        List<String> labels = List.copyOf(levels().keySet());
        if (labels.size() == 1 && blanks() > 0 && Objects.equals(Cells.flag(labels.get(0)), 1.0)) {
            suspicions.add("it is " + labels.get(0) + " or blank; if blank means no, say so ({reading.blank_is_no})");
        }
        int word = column.isSettled || labels.isEmpty() ? -1 : column.first(column::isBlankWord);
        if (word >= 0 && Character.isLetter(column.text(word).charAt(0))) {
            suspicions.add(Text.quote(column.text(word)) + " is read as a blank; {reading.missing} " + column.name
                    + "=none keeps it as a label");
        }
        Labels.lookAlikes(labels)
                .ifPresent(pair ->
                        suspicions.add(Text.quote(pair.get(0)) + " and " + Text.quote(pair.get(1)) + " look alike"));
    }

    private void suspect(int i, String problem) {
        if (i >= 0) {
            suspicions.add("in " + column.place(i) + ", " + Text.quote(cell(i).toString()) + " " + problem);
        }
    }

    private boolean isText(int i) {
        return !column.numeral(i).isNumber() && !column.isBlank(i);
    }

    private int shown(Cell.Shown kind) {
        return column.count(i -> column.listed(i) instanceof Cell.Stored stored && stored.shown() == kind);
    }
}
