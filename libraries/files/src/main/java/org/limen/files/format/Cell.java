package org.limen.files.format;

import org.limen.core.message.Text;

/** A cell as its file holds it. */
public sealed interface Cell {
    /** The cell as people would write it; empty for a blank. */
    String text();

    default boolean isEmpty() {
        return false;
    }

    static Cell of(String text) {
        String stripped = Cells.strip(text);
        return Cells.isError(stripped) ? new Failed(stripped) : new Written(stripped);
    }

    static Cell of(double value) {
        return Double.isNaN(value) ? Written.EMPTY : new Stored(value, Shown.NUMBER);
    }

    /** Text, which may yet spell a number. */
    record Written(String text) implements Cell {
        public static final Cell EMPTY = new Written("");

        @Override
        public boolean isEmpty() {
            return text.isEmpty();
        }
    }

    /** A number that the file stores as one, so that no decimal mark is in doubt. */
    record Stored(double value, Shown shown) implements Cell {
        @Override
        public String text() {
            return Text.number(value);
        }
    }

    /** A spreadsheet's error, such as #N/A. It is a blank. */
    record Failed(String code) implements Cell {
        @Override
        public String text() {
            return "";
        }
    }

    /** A cell whose value the file does not give. It is refused if it is used; {@code problem} says why. */
    record Unknown(String text, String problem) implements Cell {
        static final Cell NESTED = new Unknown("(nested)", "is a list or a record, not one value");
    }

    /** How a workbook displays a number. */
    enum Shown {
        NUMBER,
        DATE,
        TIME
    }
}
