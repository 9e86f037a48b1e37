package org.limen.files;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Condition;
import org.limen.core.table.Variable;
import org.limen.files.ReadOptions.Use;
import org.limen.files.format.Cell;
import org.limen.files.format.Cells;

/**
 * Refuses a filter that drops the people who were not sampled. Once assay results are joined to a cohort, their assay,
 * visit and flags are blank, and without them the cases are far too common.
 *
 * @param columns gives a column in the rows that the filter is about to test
 */
record UnsampledGuard(ReadOptions options, Function<String, FileColumn> columns) {
    private static final int LEAST_EVENTS = 10;

    /** @param stillThere finds the rows whose person is kept by another row */
    void check(Condition filter, Variable cells, int[] kept, Supplier<IntPredicate> stillThere) {
        List<FileColumn> markers = of(Use.MARKER).toList();
        boolean meant = options.where().stream()
                .anyMatch(other -> other.values().contains("")
                        && (other.column().equals(filter.column())
                                || options.columns().get(other.column()) == Use.MARKER));
        IntPredicate sampled = i -> markers.stream().anyMatch(marker -> !marker.isBlank(i));
        if (options.design().weighted()
                || meant
                || Arrays.stream(kept).filter(sampled).count() * 2 < kept.length) {
            return;
        }
        int[] leaving = Rows.where(cells.values().length, i -> Arrays.binarySearch(kept, i) < 0);
        if (Arrays.stream(leaving).allMatch(sampled)) {
            return;
        }
        int[] others = Arrays.stream(leaving).filter(stillThere.get().negate()).toArray();
        int[] dropped = Arrays.stream(others).filter(sampled.negate()).toArray();
        int[] blank = Arrays.stream(dropped).filter(cells::isMissing).toArray();
        // A flag may well leave out others, such as those off protocol, so there the events must show it too.
        boolean byBlanks = blank.length * 10L >= kept.length
                && ((!Labels.isFlag(cells) && !filter.comparison().isOrder()) || lacksEvents(blank, kept, 0.4));
        // Another arm or subgroup takes its own cases with it, and they have markers.
        if (byBlanks || (dropped.length * 10L >= kept.length && lacksEvents(others, kept, 0.1))) {
            throw InvalidInput.field(
                    InvalidInput.Reason.MISSING_VALUE,
                    "options.where",
                    filter.describe() + " leaves out " + Text.count(byBlanks ? blank.length : dropped.length, "row")
                            + " with no marker. If these are the people who were not sampled, the risk needs them: "
                            + (byBlanks && filter.comparison() == Condition.Comparison.IN
                                    ? "keep them with {options.where} "
                                            + Text.quote(
                                                    filter.column() + " in " + String.join(",", filter.values()) + ",")
                                    : "filter in another way, or give {roles.weight}")
                            + ". If they are meant to go, add {options.where} "
                            + Text.quote((byBlanks ? filter.column() : markers.get(0).name) + "!="));
        }
    }

    /** Whether {@code rows} have under {@code share} of the events that the kept rows' rate would give them. */
    private boolean lacksEvents(int[] rows, int[] kept, double share) {
        Optional<FileColumn> censor = of(Use.CENSOR).findFirst();
        FileColumn column = censor.or(() -> of(Use.OUTCOME).findFirst())
                .orElseGet(() -> of(Use.MARKER).findFirst().orElseThrow());
        String event = censor.isPresent() ? "0" : options.response().event();
        IntPredicate known =
                i -> (column.blankIsNo || !column.isBlank(i)) && !(column.listed(i) instanceof Cell.Unknown);
        IntPredicate isEvent = i -> !column.isBlank(i)
                && (event != null
                        ? Labels.whole(column.text(i)).equalsIgnoreCase(event)
                        : column.numeral(i).withPoint() > 0 || Objects.equals(Cells.flag(column.text(i)), 1.0));
        double rate = Arrays.stream(kept)
                .filter(known)
                .mapToDouble(i -> isEvent.test(i) ? 1 : 0)
                .average()
                .orElse(0);
        double expected = rate * (double) Arrays.stream(rows).filter(known).count();
        return expected >= LEAST_EVENTS
                && (double) Arrays.stream(rows).filter(known).filter(isEvent).count() < share * expected;
    }

    private Stream<FileColumn> of(Use use) {
        return options.columns().keySet().stream()
                .filter(name -> options.columns().get(name) == use)
                .map(columns);
    }
}
