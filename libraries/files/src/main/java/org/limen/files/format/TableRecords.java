package org.limen.files.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.limen.v1.Column;
import org.limen.v1.Table;

/** A data frame, as a package sends it. */
public final class TableRecords implements Records {
    private final Table table;
    private final int rows;
    private final List<BitSet> missing = new ArrayList<>();
    private final List<List<Cell>> labels = new ArrayList<>();
    private int row = -1;

    public TableRecords(Table table) {
        this.table = table;
        rows = table.getColumnsList().stream()
                .mapToInt(column -> column.getNumbers().getValuesCount()
                        + column.getCategories().getCodesCount())
                .max()
                .orElse(0);
        for (Column column : table.getColumnsList()) {
            BitSet blank = new BitSet();
            column.getMissingRowsList().forEach(blank::set);
            missing.add(blank);
            labels.add(column.getCategories().getLabelsList().stream()
                    .map(Cell::of)
                    .toList());
        }
    }

    @Override
    public List<String> header() {
        return table.getColumnsList().stream().map(Column::getName).toList();
    }

    @Override
    public boolean next() {
        return ++row < rows;
    }

    @Override
    public Cell cell(int position) {
        Column column = table.getColumns(position);
        if (missing.get(position).get(row)) {
            return Cell.Written.EMPTY;
        }
        return switch (column.getCellsCase()) {
            case NUMBERS -> Cell.of(column.getNumbers().getValues(row));
            case CATEGORIES -> labels.get(position).get(column.getCategories().getCodes(row));
            case CELLS_NOT_SET ->
                new Cell.Unknown("(other)", "is not a number, a label, a logical or a date; convert the column");
        };
    }

    @Override
    public String label(int position) {
        return table.getColumns(position).getLabel();
    }

    @Override
    public TimeScale timeScale(int column) {
        return table.getColumns(column).hasTimeZone()
                ? TimeScale.dates(1, table.getColumns(column).getTimeZone())
                : TimeScale.NONE;
    }

    @Override
    public boolean holdsLabels(int position) {
        return table.getColumns(position).hasCategories();
    }
}
