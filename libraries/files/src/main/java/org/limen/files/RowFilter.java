package org.limen.files;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.limen.core.message.Notice;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Condition;
import org.limen.core.table.Variable;
import org.limen.files.format.Cells;
import org.limen.files.format.Header;
import org.limen.files.time.DateText;

/**
 * Tests some rows of a file.
 *
 * @param columns gives a column in those rows
 */
record RowFilter(ReadOptions options, Function<String, FileColumn> columns, Consumer<Notice> notices) {
    private static final String FIELD = "options.where";

    /** The cells that were tested, and the positions of those that pass. */
    record Passed(Variable cells, int[] kept) {}

    /** Labels go first, since they pick the rows in which a column must hold numbers. */
    static List<Condition> inOrder(List<Condition> filters) {
        return filters.stream()
                .sorted(Comparator.comparing(each -> each.comparison().isOrder()))
                .toList();
    }

    /** Whether it is like {@code end>=start}. */
    static boolean comparesWithStart(Condition filter, ReadOptions options) {
        String start = options.response().start();
        return filter.comparison().isOrder()
                && !start.isEmpty()
                && filter.values().size() == 1
                && Header.isSameName(filter.values().get(0), start);
    }

    Passed apply(Condition filter) {
        FileColumn column = columns.apply(filter.column());
        ColumnReader reader = ColumnReader.of(options, List.of(column));
        int[] all = Rows.all(column.size());
        Optional<double[]> excess = excess(filter, column, reader);
        if (excess.isPresent()) {
            Variable cells = Variable.numeric(column.name, excess.get());
            IntPredicate passes = new Condition(column.name, filter.comparison(), List.of("0")).test(cells, FIELD);
            return new Passed(cells, filter.keep(passes, cells, all, FIELD, notices));
        }
        Variable cells = reader.forFilter(column, filter);
        if (Labels.isFlag(cells)
                && filter.values().stream().anyMatch(value -> Objects.equals(Cells.flag(value), 0.0))) {
            throw ColumnReader.unsaidFlag(column, column.first(i -> !cells.isMissing(i)));
        }
        return new Passed(cells, withPoints(filter, cells).keep(cells, all, FIELD, notices));
    }

    /** By how much each cell is after the filter's value, where that is a date or the start of follow-up. */
    private Optional<double[]> excess(Condition filter, FileColumn column, ColumnReader reader) {
        if (comparesWithStart(filter, options)) {
            return Optional.of(Periods.read(columns.apply(options.response().start()), column, options)
                    .lengths());
        }
        return filter.values().stream()
                .filter(value -> filter.comparison().isOrder())
                .flatMap(value -> DateText.of(value).stream())
                .filter(date -> date.order() == DateText.Order.KNOWN && !Double.isNaN(date.days(false)))
                .findFirst()
                .flatMap(date -> Optional.ofNullable(
                                reader.times().points(column).dates())
                        .map(dates -> Arrays.stream(date.clock() == 0 ? dates.calendarDays() : dates.days())
                                .map(day -> Periods.between(date.days(false), day))
                                .toArray()));
    }

    /** A filter may write a number with a decimal comma, as its file does. */
    private static Condition withPoints(Condition filter, Variable cells) {
        return cells.labels() != null
                ? filter
                : new Condition(
                        filter.column(),
                        filter.comparison(),
                        filter.values().stream()
                                .map(value -> value.replaceFirst("^(-?\\d+),(\\d{1,2}|\\d{4,})$", "$1.$2"))
                                .toList());
    }
}
