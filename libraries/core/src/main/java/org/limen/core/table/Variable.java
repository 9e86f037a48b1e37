package org.limen.core.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * One column. NaN marks a missing cell.
 *
 * @param labels for a categorical column, the labels that {@code values} index; null for a numeric one
 */
public record Variable(
        String name, double[] values, @Nullable List<String> labels) {
    public static Variable numeric(String name, double[] values) {
        return new Variable(name, values, null);
    }

    public boolean isMissing(int row) {
        return Double.isNaN(values[row]);
    }

    public int[] missingRows() {
        return Rows.where(values.length, this::isMissing);
    }

    /** The cell as people would write it; empty if missing. */
    public String text(int row) {
        return isMissing(row) ? "" : labels == null ? Text.number(values[row]) : labels.get((int) values[row]);
    }

    /** Such as {@code 'site' = 'Lima'}, for a message. */
    public String describe(int row) {
        return Text.quote(name) + " = " + (isMissing(row) ? "blank" : Text.quote(text(row)));
    }

    public Variable pick(int[] rows) {
        return new Variable(name, Rows.pick(values, rows), labels);
    }

    /** The values, for a role that needs numbers. */
    public double[] numbers(String role) {
        if (labels != null) {
            throw InvalidInput.column(
                    InvalidInput.Reason.WRONG_TYPE,
                    name,
                    "the " + role + " must be numeric, but this column holds categories");
        }
        return values;
    }

    /** Refuses a missing cell among {@code rows}. */
    public Variable requireComplete(int[] rows, String role) {
        for (int row : rows) {
            if (isMissing(row)) {
                throw InvalidInput.cell(InvalidInput.Reason.MISSING_VALUE, name, row, "the " + role + " is blank");
            }
        }
        return this;
    }

    /** Refuses a cell among {@code rows} that is present and fails {@code valid}; {@code rule} reads "must be ...". */
    public Variable require(int[] rows, String role, DoublePredicate valid, String rule) {
        double[] numbers = numbers(role);
        for (int row : rows) {
            if (!isMissing(row) && !valid.test(numbers[row])) {
                throw InvalidInput.cell(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        name,
                        row,
                        "the " + role + " is " + text(row) + ", but must be " + rule);
            }
        }
        return this;
    }

    /** Whether it is categorical, with more than {@code levels} of its labels in use. */
    public boolean hasMoreLevelsThan(int levels) {
        return labels != null
                && Stats.hasMoreValuesThan(
                        Arrays.stream(values)
                                .filter(code -> !Double.isNaN(code))
                                .toArray(),
                        levels);
    }

    /** Numbers the distinct values from 0, in increasing order; missing cells come last. */
    public int[] codes() {
        double[] present = Stats.distinct(Rows.pick(values, Rows.where(values.length, i -> !isMissing(i))));
        int[] codes = new int[values.length];
        Arrays.setAll(codes, i -> isMissing(i) ? present.length : Stats.firstAtLeast(present, values[i]));
        return codes;
    }

    /** The same cells, coded so that the order in which the labels were listed no longer shows. Unused labels come last. */
    public Variable inOrderOfAppearance() {
        if (labels == null) {
            return this;
        }
        int[] recoded = new int[labels.size()];
        Arrays.fill(recoded, -1);
        List<String> ordered = new ArrayList<>();
        double[] codes = values.clone();
        for (int i = 0; i < codes.length; i++) {
            if (!isMissing(i)) {
                int old = (int) values[i];
                if (recoded[old] < 0) {
                    recoded[old] = ordered.size();
                    ordered.add(labels.get(old));
                }
                codes[i] = recoded[old];
            }
        }
        IntStream.range(0, recoded.length)
                .filter(old -> recoded[old] < 0)
                .mapToObj(labels::get)
                .sorted()
                .forEach(ordered::add);
        return new Variable(name, codes, List.copyOf(ordered));
    }
}
