package org.limen.files.format;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of a sheet or of a text file, where anything may be written.
 *
 * @param number the line, or the sheet's row, from 1
 * @param totals whether it holds only calculated numbers and a label, and one of them sums up the cells above
 */
record Line(long number, List<Cell> cells, boolean totals) {
    /** Gives lines in order, and null after the last. */
    interface Source {
        @Nullable
        Line next() throws IOException;
    }

    Cell cell(int column) {
        return column < cells.size() ? cells.get(column) : Cell.Written.EMPTY;
    }

    /** The first column that holds anything, or -1. */
    int firstFilled() {
        for (int c = 0; c < cells.size(); c++) {
            if (!cells.get(c).isEmpty()) {
                return c;
            }
        }
        return -1;
    }

    List<String> texts() {
        return cells.stream().map(Cell::text).toList();
    }
}
