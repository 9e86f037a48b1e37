package org.limen.nuisance.model;

/** A column's B-spline basis in banded form: only four functions are not zero on any row. */
public final class SplineBasis {
    private final int size;
    private final int[] first;
    private final double[] values;

    public SplineBasis(double[] column, double[] knots) {
        size = knots.length + 2;
        first = new int[column.length];
        values = new double[4 * column.length];
        for (int i = 0; i < column.length; i++) {
            int k = 0;
            for (int j = 1; j < knots.length - 1; j++) {
                k += column[i] >= knots[j] ? 1 : 0;
            }
            double t = Math.max(0, Math.min(1, (column[i] - knots[k]) / (knots[k + 1] - knots[k])));
            double s = 1 - t;
            first[i] = k;
            values[4 * i] = s * s * s / 6;
            values[4 * i + 1] = 2.0 / 3 - t * t * (1 - t / 2);
            values[4 * i + 2] = 2.0 / 3 - s * s * (1 - s / 2);
            values[4 * i + 3] = t * t * t / 6;
        }
    }

    public int size() {
        return size;
    }

    /** Adds the spline whose coefficients begin at {@code start}. */
    public void addTo(double[] logit, double[] coefficients, int start) {
        for (int i = 0; i < logit.length; i++) {
            int k = start + first[i];
            logit[i] += values[4 * i] * coefficients[k]
                    + values[4 * i + 1] * coefficients[k + 1]
                    + values[4 * i + 2] * coefficients[k + 2]
                    + values[4 * i + 3] * coefficients[k + 3];
        }
    }

    /** Adds Bᵀv, over rows [from, to), to {@code target} from {@code start} on. */
    public void addProjection(double[] v, int from, int to, double[] target, int start) {
        for (int i = from; i < to; i++) {
            accumulate(target, start + first[i], v[i], i);
        }
    }

    /** Adds Bᵀ diag(w) C, over rows [from, to), to the block of a row-major matrix that begins at {@code start}. */
    public void addCrossProduct(
            SplineBasis other, double[] w, int from, int to, double[] matrix, int start, int stride) {
        for (int i = from; i < to; i++) {
            int corner = start + first[i] * stride + other.first[i];
            for (int a = 0; a < 4; a++) {
                other.accumulate(matrix, corner + a * stride, w[i] * values[4 * i + a], i);
            }
        }
    }

    private void accumulate(double[] target, int at, double factor, int row) {
        target[at] += factor * values[4 * row];
        target[at + 1] += factor * values[4 * row + 1];
        target[at + 2] += factor * values[4 * row + 2];
        target[at + 3] += factor * values[4 * row + 3];
    }
}
