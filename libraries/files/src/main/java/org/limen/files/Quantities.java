package org.limen.files;

import java.util.function.IntFunction;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Rows;
import org.limen.files.format.Cell;
import org.limen.support.Vectors;
import org.limen.v1.DecimalMark;

/** Reads a column of numbers. A stray word among them is an error, never a category. */
final class Quantities {
    private Quantities() {}

    /** @param remedy follows "is not a number" in an error */
    static double[] read(FileColumn column, DecimalMarks marks, String remedy) {
        return read(column, column::numeral, marks, remedy);
    }

    /** @param numerals gives each cell's number, for a column with a notation of its own */
    static double[] read(FileColumn column, IntFunction<Numeral> numerals, DecimalMarks marks, String remedy) {
        DecimalMark mark = marks.of(column, numerals);
        return Rows.compute(column.size(), i -> {
            if (column.isBlank(i)) {
                return Double.NaN;
            }
            double value = numerals.apply(i).under(mark);
            if (Double.isNaN(value)) {
                throw column.error(
                        i,
                        column.listed(i) instanceof Cell.Unknown unknown
                                ? unknown.problem()
                                : "is not a number"
                                        + (numerals.apply(i).isNumber()
                                                ? " with the decimal mark that {reading.decimal} names"
                                                : remedy));
            }
            if (Math.abs(value) > Vectors.LARGEST) {
                throw column.error(InvalidInput.Reason.NOT_FINITE, i, "is too large to compute with");
            }
            return value;
        });
    }
}
