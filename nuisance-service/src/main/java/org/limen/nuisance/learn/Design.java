package org.limen.nuisance.learn;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.work.Cancellation;
import org.limen.nuisance.model.Matrix;
import org.limen.nuisance.model.SplineBasis;

/** A design matrix: an intercept, dense columns, then spline bases. */
final class Design {
    /** Few enough rows that all columns stay in cache while they are multiplied in pairs. */
    private static final int BLOCK = 1024;

    private final double[][] dense;
    private final List<SplineBasis> splines;
    private final int[] starts;

    Design(Matrix x, List<SplineBasis> splines) {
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

    /** Sets {@code gram} to Xᵀ diag(curvature) X and {@code gradient} to Xᵀ residual. */
    void normalEquations(
            double[] curvature, double[] residual, DMatrixRMaj gram, double[] gradient, Cancellation cancellation) {
        int p = size();
        int n = curvature.length;
        gram.zero();
        Arrays.fill(gradient, 0);
        double[] weighted = new double[n];
        for (int from = 0; from < n; from += BLOCK) {
            cancellation.check();
            int to = Math.min(n, from + BLOCK);
            for (int j = 0; j < dense.length; j++) {
                double[] column = dense[j];
                for (int i = from; i < to; i++) {
                    weighted[i] = curvature[i] * column[i];
                }
                gradient[j] += Stats.dot(column, residual, from, to);
                for (int k = j; k < dense.length; k++) {
                    gram.data[j * p + k] += Stats.dot(weighted, dense[k], from, to);
                }
                for (int s = 0; s < splines.size(); s++) {
                    splines.get(s).addProjection(weighted, from, to, gram.data, j * p + starts[s]);
                }
            }
            for (int s = 0; s < splines.size(); s++) {
                splines.get(s).addProjection(residual, from, to, gradient, starts[s]);
                for (int t = s; t < splines.size(); t++) {
                    splines.get(s)
                            .addCrossProduct(
                                    splines.get(t), curvature, from, to, gram.data, starts[s] * p + starts[t], p);
                }
            }
        }
        for (int j = 0; j < p; j++) {
            for (int k = 0; k < j; k++) {
                gram.data[j * p + k] = gram.data[k * p + j];
            }
        }
    }
}
