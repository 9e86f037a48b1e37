package org.limen.nuisance.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.work.Cancellation;
import org.limen.nuisance.model.Matrix;

/** A design matrix: an intercept, dense columns, then spline bases. */
final class Design {
    /** Few enough rows that all columns stay in cache while they are multiplied in pairs. */
    private static final int BLOCK = 1024;

    private final double[][] dense;
    private final List<BinnedSpline> splines;
    private final int[] starts;

    Design(Matrix x, List<BinnedSpline> splines) {
        this.dense = new Matrix(new double[][] {Rows.filled(x.rows(), 1)}, x.rows())
                .append(x.columns())
                .columns();
        this.splines = splines;
        starts = new int[splines.size() + 1];
        starts[0] = dense.length;
        for (int s = 0; s < splines.size(); s++) {
            starts[s + 1] = starts[s] + splines.get(s).size();
        }
    }

    int size() {
        return starts[splines.size()];
    }

    /** The position of a spline's first coefficient; for one past the last spline, the size. */
    int start(int spline) {
        return starts[spline];
    }

    void logits(double[] beta, double[] offset, double[] logit) {
        System.arraycopy(offset, 0, logit, 0, logit.length);
        for (int j = 0; j < dense.length; j++) {
            Stats.addScaled(logit, beta[j], dense[j]);
        }
        for (int s = 0; s < splines.size(); s++) {
            splines.get(s).addTo(logit, beta, starts[s]);
        }
    }

    /** Xᵀ residual. */
    double[] gradient(double[] residual) {
        double[] gradient = new double[size()];
        Stats.addDots(residual, dense, dense.length, 0, residual.length, gradient);
        for (int s = 0; s < splines.size(); s++) {
            BinnedSpline spline = splines.get(s);
            double[] totals = spline.totals(residual);
            double[] own = new double[spline.size()];
            for (int bin = 0; bin < totals.length; bin++) {
                Stats.addScaled(own, totals[bin], spline.values[bin]);
            }
            System.arraycopy(own, 0, gradient, starts[s], own.length);
        }
        return gradient;
    }

    /**
     * Xᵀ diag(curvature) X. A smooth column enters its products with others as its coarse bins' means, which keeps the
     * matrix positive semidefinite. That bends Newton's steps a little, but the gradient decides where they end.
     */
    DMatrixRMaj gram(double[] curvature, Cancellation cancellation) {
        DMatrixRMaj gram = new DMatrixRMaj(size(), size());
        int[] plain = Rows.where(dense.length, j -> splines.stream().noneMatch(spline -> spline.feature + 1 == j));
        double[] weighted = new double[curvature.length];
        double[][] columns = Arrays.stream(plain).mapToObj(j -> dense[j]).toArray(double[][]::new);
        double[][] sums = new double[plain.length][plain.length];
        for (int from = 0; from < curvature.length; from += BLOCK) {
            cancellation.check();
            int to = Math.min(curvature.length, from + BLOCK);
            for (int a = 0; a < plain.length; a++) {
                multiply(curvature, columns[a], weighted, from, to);
                Stats.addDots(weighted, columns, a + 1, from, to, sums[a]);
            }
        }
        for (int a = 0; a < plain.length; a++) {
            for (int b = 0; b <= a; b++) {
                add(gram, plain[a], plain[b], sums[a][b]);
            }
        }
        List<double[][]> means = new ArrayList<>();
        for (int s = 0; s < splines.size(); s++) {
            means.add(addOwnBlock(gram, s, curvature, weighted));
            for (int t = 0; t < s; t++) {
                cancellation.check();
                addPair(gram, t, s, means, splines.get(t).totalsWith(splines.get(s), curvature));
            }
        }
        for (int j : splines.isEmpty() ? new int[0] : plain) {
            cancellation.check();
            multiply(curvature, dense[j], weighted, 0, weighted.length);
            for (int s = 0; s < splines.size(); s++) {
                double[] totals = splines.get(s).coarseTotals(weighted);
                for (int k = 0; k < means.get(s).length; k++) {
                    add(gram, j, index(s, k), Stats.dot(totals, means.get(s)[k]));
                }
            }
        }
        return gram;
    }

    /** Returns the spline's coarse values. */
    private double[][] addOwnBlock(DMatrixRMaj gram, int s, double[] curvature, double[] scratch) {
        BinnedSpline spline = splines.get(s);
        double[] totals = spline.totals(curvature);
        int last = spline.size();
        double[][] block = new double[last + 1][last + 1];
        for (int bin = 0; bin < totals.length; bin++) {
            double[] values = spline.values[bin];
            for (int a = 0; a <= last; a++) {
                if (values[a] != 0) {
                    Stats.addScaled(block[a], totals[bin] * values[a], values);
                }
            }
        }
        // Outliers share an end bin, whose mean would understate them.
        double[] column = dense[spline.feature + 1];
        multiply(curvature, column, scratch, 0, column.length);
        block[last][last] = Math.max(block[last][last], Stats.dot(scratch, column));
        for (int a = 0; a <= last; a++) {
            for (int b = 0; b <= a; b++) {
                add(gram, index(s, a), index(s, b), block[a][b]);
            }
        }
        return spline.coarseValues(totals);
    }

    private void addPair(DMatrixRMaj gram, int first, int second, List<double[][]> means, double[][] totals) {
        for (int a = 0; a < means.get(first).length; a++) {
            double[] own = means.get(first)[a];
            double[] bySecond = new double[totals[0].length];
            for (int bin = 0; bin < totals.length; bin++) {
                if (own[bin] != 0) {
                    Stats.addScaled(bySecond, own[bin], totals[bin]);
                }
            }
            for (int b = 0; b < means.get(second).length; b++) {
                add(gram, index(first, a), index(second, b), Stats.dot(bySecond, means.get(second)[b]));
            }
        }
    }

    /** The coefficient of a spline's function; one past its last is the column's linear term. */
    private int index(int spline, int function) {
        return function < splines.get(spline).size() ? starts[spline] + function : splines.get(spline).feature + 1;
    }

    private static void add(DMatrixRMaj symmetric, int row, int column, double value) {
        symmetric.add(row, column, value);
        symmetric.set(/* row= */ column, /* col= */ row, symmetric.get(row, column));
    }

    private static void multiply(double[] a, double[] b, double[] product, int from, int to) {
        for (int i = from; i < to; i++) {
            product[i] = a[i] * b[i];
        }
    }
}
