package org.limen.files.format;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** A file's rows, whatever its format: a cursor that starts before the first row. */
public interface Records extends Closeable {
    /** The columns' names. */
    List<String> header();

    /** Moves to the next row; false at the end. */
    boolean next() throws IOException;

    /** A cell of the current row. Cells that nobody asks for are not decoded. */
    Cell cell(int column);

    /** The column's description, such as a SAS variable label; empty if it has none. */
    default String label(int column) {
        return "";
    }

    /** Whether the column is declared to hold categories, so that neither "1" nor "NA" is more than a label. */
    default boolean holdsLabels(int column) {
        return false;
    }

    /** Whether the column's stored numbers are dates or durations, and how they count. */
    default TimeScale timeScale(int column) {
        return TimeScale.NONE;
    }

    /** Whether people lay the file out themselves, so that a line need not be a row of data. */
    default boolean isFreeForm() {
        return false;
    }

    /** The line of the file, or row of the sheet, where the current row began; 0 if the format has none. */
    default long line() {
        return 0;
    }

    /** Whether the file's layout suggests a locale that writes 1.234 for a thousand and more. */
    default boolean suggestsDecimalComma() {
        return false;
    }

    @Override
    default void close() throws IOException {}
}
