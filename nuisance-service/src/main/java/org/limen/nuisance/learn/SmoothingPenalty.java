package org.limen.nuisance.learn;

import org.ejml.data.DMatrixRMaj;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * A second-difference penalty on each spline, with its smoothness chosen by the Fellner-Schall update, which climbs
 * the restricted likelihood. A little ridge makes each penalty full rank, so that a spline can shrink to nothing.
 */
final class SmoothingPenalty extends Penalty {
    private static final double NULL_SPACE_RIDGE = 0.01;
    private static final double SETTLED_DEGREES = 0.15;
    private static final int MOST_RETUNES = 8;

    private final Design design;
    private final int size;
    private final double[][] shape;
    private final double[] smoothness;
    private final double[] degrees;
    private int retunes;

    SmoothingPenalty(Design design, int splines, int size, double ridge) {
        super(design, ridge);
        this.design = design;
        this.size = size;
        shape = new double[size][size];
        double[] difference = {1, -2, 1};
        for (int k = 0; k < size; k++) {
            shape[k][k] += NULL_SPACE_RIDGE;
            for (int a = 0; a < 3 && k + 2 < size; a++) {
                for (int b = 0; b < 3; b++) {
                    shape[k + a][k + b] += difference[a] * difference[b];
                }
            }
        }
        smoothness = Rows.filled(splines, 30);
        degrees = Rows.filled(splines, size);
        fill();
    }

    @Override
    boolean retune(DMatrixRMaj gram, double[] gradient, double[] beta) {
        if (smoothness.length == 0 || retunes++ >= MOST_RETUNES) {
            return true;
        }
        double[] right = times(gram, beta);
        Stats.addScaled(right, 1, gradient);
        boolean settled = update(gram, right);
        if (settled) {
            retunes = retunes > 2 ? MOST_RETUNES : retunes;
        } else if (design.size() < 60) {
            // With few coefficients a second update costs less than another pass over the rows.
            update(gram, right);
        }
        return settled;
    }

    private boolean update(DMatrixRMaj gram, double[] right) {
        Cholesky hessian = new Cholesky(gram, matrix);
        double[] beta = hessian.solve(right);
        double[][] roots = hessian.inverseRoots(design.start(0));
        boolean settled = true;
        for (int s = 0; s < smoothness.length; s++) {
            int start = design.start(s);
            double trace = 0;
            double roughness = 0;
            for (int a = 0; a < size; a++) {
                for (int b = Math.max(0, a - 2); b <= a; b++) {
                    double entry = (a == b ? 1 : 2) * shape[a][b];
                    trace += entry * Stats.dot(roots[start + a], roots[start + b], start + a, beta.length);
                    roughness += entry * beta[start + a] * beta[start + b];
                }
            }
            double used = Math.max(1e-6, size - smoothness[s] * trace);
            settled &= Math.abs(used - degrees[s]) < SETTLED_DEGREES;
            degrees[s] = used;
            smoothness[s] = Math.max(0.01, Math.min(1e8, used / Math.max(1e-12, roughness)));
        }
        fill();
        return settled;
    }

    private void fill() {
        for (int s = 0; s < smoothness.length; s++) {
            for (int a = 0; a < size; a++) {
                for (int b = 0; b < size; b++) {
                    matrix.set(design.start(s) + a, design.start(s) + b, smoothness[s] * shape[a][b]);
                }
            }
        }
    }
}
