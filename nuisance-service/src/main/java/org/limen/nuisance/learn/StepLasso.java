package org.limen.nuisance.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.nuisance.model.Component;
import org.limen.nuisance.model.Predictor;
import org.limen.nuisance.model.Term;

/** The logistic lasso on 0/1 columns, by coordinate descent. Each penalty starts from the last one's solution. */
final class StepLasso {
    private static final int MOST_SWEEPS = 50;
    private static final int MOST_REWEIGHTINGS = 6;
    private static final double TOLERANCE = 0.01;

    private final TrainingSet data;
    private final List<Term> terms;
    private final BitSet[] supports;
    private final double[] beta;
    private final double[] residual;
    private final double[] curvature;
    private double intercept;

    StepLasso(TrainingSet data, List<Term> terms) {
        this.data = data;
        this.terms = terms;
        supports = terms.stream()
                .map(term -> {
                    data.cancellation().check();
                    return HalBasis.support(term, data.x());
                })
                .toArray(BitSet[]::new);
        beta = new double[terms.size()];
        residual = new double[data.y().length];
        curvature = new double[residual.length];
        intercept = LinearLearner.mean(data).intercept();
        reweight();
    }

    /** The least penalty, for a unit of weight, that keeps every term out. Call it before {@link #solve}. */
    double largestPenalty() {
        return Arrays.stream(supports)
                        .mapToDouble(rows -> Math.abs(sum(rows, residual)))
                        .max()
                        .orElse(0)
                / Stats.sum(data.weights());
    }

    Predictor solve(double penaltyPerWeight) {
        double penalty = penaltyPerWeight * Stats.sum(data.weights());
        for (int round = 0; round < MOST_REWEIGHTINGS; round++) {
            int[] active = Rows.where(beta.length, j -> {
                data.cancellation().check();
                return beta[j] != 0 || Math.abs(sum(supports[j], residual)) > penalty;
            });
            double moved = descend(active, penalty);
            reweight();
            if (moved < 10 * TOLERANCE) {
                break;
            }
        }
        return predictor();
    }

    /** Minimizes the quadratic approximation. Columns are centred implicitly, so that they stay sparse. */
    private double descend(int[] active, double penalty) {
        double total = Stats.sum(curvature);
        double[] mass = Rows.compute(active.length, a -> sum(supports[active[a]], curvature));
        double common = Stats.sum(residual) / total;
        double first = 0;
        for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
            data.cancellation().check();
            double moved = 0;
            for (int a = 0; a < active.length; a++) {
                int j = active[a];
                double spread = mass[a] * (1 - mass[a] / total) + 1e-6 * total;
                double target = beta[j] * spread + sum(supports[j], residual) - common * mass[a];
                double change = Math.copySign(Math.max(0, Math.abs(target) - penalty), target) / spread - beta[j];
                if (change != 0) {
                    beta[j] += change;
                    common -= change * mass[a] / total;
                    moved += spread * change * change;
                    for (int i = supports[j].nextSetBit(0); i >= 0; i = supports[j].nextSetBit(i + 1)) {
                        residual[i] -= change * curvature[i];
                    }
                }
            }
            first = sweep == 0 ? moved : first;
            if (moved < TOLERANCE) {
                break;
            }
        }
        intercept += common;
        return first;
    }

    private void reweight() {
        double[] p = predictor().predict(data.x(), data.offset());
        double mean = Stats.mean(data.y(), data.weights());
        for (int i = 0; i < p.length; i++) {
            residual[i] = data.weights()[i] * (data.y()[i] - p[i]);
            // The floor stops a step from overshooting where the fit is nearly certain.
            curvature[i] = data.weights()[i] * Math.max(p[i] * (1 - p[i]), 0.1 * mean * (1 - mean) + 1e-12);
        }
    }

    private Predictor predictor() {
        List<Component> kept = new ArrayList<>();
        for (int j : Rows.where(beta.length, j -> beta[j] != 0)) {
            kept.add(new Term(beta[j], terms.get(j).features(), terms.get(j).knots()));
        }
        return new Predictor(intercept, kept);
    }

    private static double sum(BitSet rows, double[] values) {
        double sum = 0;
        for (int i = rows.nextSetBit(0); i >= 0; i = rows.nextSetBit(i + 1)) {
            sum += values[i];
        }
        return sum;
    }
}
