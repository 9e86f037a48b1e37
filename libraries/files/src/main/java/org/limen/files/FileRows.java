package org.limen.files;

import java.util.function.IntFunction;

/**
 * Some rows of a table, in any order. Positions count them from 0.
 *
 * @param places says where a position is, as people would look for it
 */
record FileRows(RawTable table, int[] rows, IntFunction<String> places) {
    static FileRows of(RawTable table, int[] rows) {
        return new FileRows(table, rows, i -> table.place(rows[i]));
    }

    /** The table's row; −1 for somebody whom a joined file lacks. */
    int row(int i) {
        return rows[i] < table.rows() ? rows[i] : -1;
    }
}
