package org.limen.cli.input.format;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file's rows as text, whatever its format. */
public interface Records extends Closeable {
    /** The header's cells. */
    List<String> header();

    /** The next row, with at least the header's cells; null at the end. */
    @Nullable
    List<String> next() throws IOException;

    /** The line of the file, or row of the sheet, where the last row began; 0 if the format has none. */
    default long line() {
        return 0;
    }

    /** Turns a cell that is in use into its final text. */
    default String decode(String cell) {
        return cell;
    }

    /** Whether the file's layout suggests a locale that writes 1.234 for a thousand and more. */
    default boolean suggestsDecimalComma() {
        return false;
    }

    @Override
    default void close() throws IOException {}
}
