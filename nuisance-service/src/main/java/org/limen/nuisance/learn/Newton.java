package org.limen.nuisance.learn;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.limen.core.numeric.Stats;

/** Penalized logistic regression by Newton's method with step halving. */
final class Newton {
    /** Tolerances on the Newton decrement, which is on the scale of a χ² statistic. One more step follows. */
    static final double EXACT = 1e-10;

    static final double STATISTICAL = 0.1;

    private static final int MOST_ITERATIONS = 100;
    /** The cross-products cost most, so they are kept until the rows' curvatures have moved by this share in all. */
    private static final double STALE = 0.15;
    /** Or until this many steps have not sufficed. */
    private static final int PATIENCE = 8;

    private final Design design;
    private final TrainingSet data;
    private final double[] logit;
    private final double[] residual;
    private final double[] curvature;

    private Newton(Design design, TrainingSet data) {
        this.design = design;
        this.data = data;
        logit = new double[data.y().length];
        residual = new double[logit.length];
        curvature = new double[logit.length];
    }

    /** Returns the coefficients. {@code start} gives the leading ones; the rest start at 0. */
    static double[] fit(Design design, TrainingSet data, Penalty penalty, double tolerance, double... start) {
        return new Newton(design, data).solve(penalty, tolerance, Arrays.copyOf(start, design.size()));
    }

    private double[] solve(Penalty penalty, double tolerance, double[] start) {
        double[] beta = start;
        double loss = evaluate(beta);
        DMatrixRMaj gram = design.gram(curvature, data.cancellation());
        double[] gramCurvature = curvature.clone();
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            if (iteration > 0 && (tolerance == EXACT || iteration >= PATIENCE || hasMoved(gramCurvature))) {
                gram = design.gram(curvature, data.cancellation());
                gramCurvature = curvature.clone();
            }
            double[] gradient = design.gradient(residual);
            boolean settled = penalty.retune(gram, gradient, beta);
            Stats.addScaled(gradient, -1, Penalty.times(penalty.matrix, beta));
            double[] step = new Cholesky(gram, penalty.matrix).solve(gradient);
            double decrement = Stats.dot(step, gradient);
            if (!Double.isFinite(decrement)) {
                throw new LearnerFailure("its coefficients did not stay finite");
            }
            if (settled && decrement < tolerance) {
                Stats.addScaled(beta, 1, step);
                break;
            }
            double objective = (loss + penalty.value(beta)) * (1 + 1e-12);
            double[] next;
            double length = 1;
            do {
                if (length < 1e-9) {
                    return beta;
                }
                next = beta.clone();
                Stats.addScaled(next, length, step);
                loss = evaluate(next);
                length /= 2;
            } while (!(loss + penalty.value(next) <= objective));
            beta = next;
        }
        return beta;
    }

    /** Returns the log loss at {@code beta}, and leaves its derivatives in the fields. */
    private double evaluate(double[] beta) {
        data.cancellation().check();
        design.logits(beta, data.offset(), logit);
        double[] y = data.y();
        double[] w = data.weights();
        double loss = 0;
        // Neighbours mostly have the same weight, so one logarithm serves the product of their probabilities.
        double product = 1;
        for (int i = 0; i < y.length; i++) {
            double magnitude = Math.abs(logit[i]);
            double small = Math.exp(-magnitude);
            double larger = 1 / (1 + small);
            double p = 0.5 + Math.copySign(larger - 0.5, logit[i]);
            residual[i] = w[i] * (y[i] - p);
            curvature[i] = w[i] * small * larger * larger;
            loss += w[i] * ((magnitude + logit[i]) / 2 - y[i] * logit[i]);
            product *= larger;
            if (i + 1 == y.length || w[i + 1] != w[i] || product < 1e-100) {
                loss -= w[i] * Math.log(product);
                product = 1;
            }
        }
        return loss;
    }

    private boolean hasMoved(double[] before) {
        double moved = 0;
        for (int i = 0; i < before.length; i++) {
            moved += Math.abs(curvature[i] - before[i]);
        }
        return moved > STALE * Stats.sum(before);
    }
}
