package org.limen.nuisance.model;

import java.util.Arrays;
import org.limen.core.numeric.Rows;

/** Features, stored by column. */
public record Matrix(double[][] columns, int rows) {
    public int width() {
        return columns.length;
    }

    public Matrix pick(int[] picked) {
        double[][] subset = new double[columns.length][];
        Arrays.setAll(subset, j -> Rows.pick(columns[j], picked));
        return new Matrix(subset, picked.length);
    }

    /** Shares the existing columns. */
    public Matrix append(double[]... more) {
        double[][] wider = Arrays.copyOf(columns, columns.length + more.length);
        System.arraycopy(more, 0, wider, columns.length, more.length);
        return new Matrix(wider, rows);
    }
}
