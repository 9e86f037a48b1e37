package org.limen.targeting.tmle;

import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** Solves a submodel's score equation. Bracketing, unlike Newton's method, survives separation and extreme offsets. */
public final class Fluctuation {
    /** Moves a clipped probability all the way to the other end. */
    static final double WIDEST = 64;

    private Fluctuation() {}

    /** The root of a decreasing score in [−bound, bound], or the nearer end if there is none. */
    static double root(UnivariateFunction score, double bound) {
        double side = Math.signum(score.value(0));
        if (side == 0) {
            return 0;
        }
        double inner = 0;
        for (double reach = bound / 256; reach <= bound; reach *= 4) {
            double outer = side * reach;
            if (Math.signum(score.value(outer)) != side) {
                return new BrentSolver(1e-14, 1e-13, 0)
                        .solve(10_000, score, Math.min(inner, outer), Math.max(inner, outer));
            }
            inner = outer;
        }
        return inner;
    }

    /** e^ε for the weighted MLE of {@code y} along expit(logit(initial) + ε). Rows with no weight are not read. */
    public static double oddsRatio(double[] y, double[] initial, double[] weights) {
        int[] rows = Rows.where(y.length, i -> weights[i] > 0);
        double[] w = Rows.pick(weights, rows);
        double[] p = Rows.pick(initial, rows);
        double observed = Stats.dot(w, Rows.pick(y, rows));
        if (observed == 0) {
            return 0;
        }
        return Math.exp(root(
                epsilon -> {
                    double ratio = Math.exp(epsilon);
                    double expected = 0;
                    for (int i = 0; i < w.length; i++) {
                        expected += w[i] * Logistic.shift(p[i], ratio);
                    }
                    return observed - expected;
                },
                WIDEST));
    }

    static double[] shifted(double[] initial, double oddsRatio) {
        double[] values = new double[initial.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = Logistic.shift(initial[i], oddsRatio);
        }
        return values;
    }
}
