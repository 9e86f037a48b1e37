package org.limen.targeting.tmle;

import java.util.Arrays;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.survival.FollowUp;

/**
 * Risk by a horizon under censoring. The event hazard is fluctuated until Σ_k e_k S(τ) / (S_k K_k) (N_k − h_k) has a
 * weighted sum of 0, and 1 − S(τ) takes the place of Q*. The derivation is in {@code docs/method.md}.
 */
public final class CensoredOutcome implements OutcomeModel {
    private final FollowUp followUp;
    private final double[][] hazards;
    /** e_k / K_k: the row's exposure in the interval over its expected exposure. */
    private final double[][] inverse;

    /** The expectation of its square. */
    private final float[][] expectedInverse;

    private final double[] uncensored;

    /** The hazards are indexed by interval and row; {@code data.horizon()} is on the grid. */
    public CensoredOutcome(
            Data data,
            double[] weights,
            double[] grid,
            double[][] eventHazards,
            double[][] censoringHazards,
            double floor) {
        int n = data.rows();
        int intervals = Stats.firstAtLeast(grid, data.horizon()) + 1;
        followUp = FollowUp.ofEvents(data.time(), data.outcome(), weights, grid);
        hazards = Arrays.copyOf(eventHazards, intervals);
        inverse = new double[intervals][n];
        expectedInverse = new float[intervals][n];
        uncensored = new double[n];
        double[] lost = lostShares(data, weights, grid);
        for (int i = 0; i < n; i++) {
            double reaching = 1;
            for (int k = 0; k < intervals; k++) {
                uncensored[i] = reaching * (1 - lost[k] * censoringHazards[k][i]);
                double exposure = k < followUp.last()[i] ? 1 : k == followUp.last()[i] ? followUp.exposure()[i] : 0;
                inverse[k][i] = exposure / Math.max(floor, uncensored[i]);
                expectedInverse[k][i] = (float) (uncensored[i] / Math.pow(Math.max(floor, uncensored[i]), 2));
                reaching *= 1 - censoringHazards[k][i];
            }
        }
    }

    @Override
    public Targeted target(double[] weights) {
        int n = weights.length;
        int[] rows = Rows.where(n, i -> weights[i] > 0);
        Targeted targeted = new Targeted(new double[n], new double[n], 1);
        boolean anyEvent =
                Arrays.stream(rows).anyMatch(i -> followUp.ended()[i] == 1 && followUp.last()[i] < hazards.length);
        double ratio = !anyEvent
                ? 0
                : Math.exp(Fluctuation.root(
                        epsilon -> {
                            evaluate(rows, Math.exp(epsilon), targeted);
                            return Stats.dot(weights, targeted.residual());
                        },
                        Fluctuation.WIDEST));
        evaluate(Rows.all(n), ratio, targeted);
        return new Targeted(targeted.prediction(), targeted.residual(), ratio);
    }

    /** Σ_k S_{k−1} h_k (1 − h_k) (S(τ) / S_k)² / K_k, summed from the last interval back. */
    @Override
    public double[] residualVariance(double oddsRatio) {
        return Rows.compute(uncensored.length, i -> {
            double later = 1;
            double variance = 0;
            for (int k = hazards.length - 1; k >= 0; k--) {
                double hazard = Logistic.shift(hazards[k][i], oddsRatio);
                variance = (1 - hazard) * (variance + hazard * later * later * expectedInverse[k][i]);
                later *= 1 - hazard;
            }
            return variance;
        });
    }

    @Override
    public double[] observationProbability() {
        return uncensored;
    }

    private void evaluate(int[] rows, double oddsRatio, Targeted into) {
        for (int i : rows) {
            double later = 1;
            double residual = 0;
            for (int k = hazards.length - 1; k >= 0; k--) {
                double hazard = Logistic.shift(hazards[k][i], oddsRatio);
                residual += inverse[k][i] * later * ((k == followUp.last()[i] ? followUp.ended()[i] : 0) - hazard);
                later *= 1 - hazard;
            }
            into.prediction()[i] = 1 - later;
            into.residual()[i] = residual;
        }
    }

    /** For each interval, the mean share of it that those censored in it miss. */
    private double[] lostShares(Data data, double[] weights, double[] grid) {
        double[] lost = new double[grid.length];
        double[] censored = new double[grid.length];
        for (int i = 0; i < weights.length; i++) {
            if (data.outcome()[i] == 0 && data.time()[i] < grid[grid.length - 1]) {
                censored[followUp.last()[i]] += weights[i];
                lost[followUp.last()[i]] += weights[i] * (1 - followUp.exposure()[i]);
            }
        }
        return Rows.compute(grid.length, k -> censored[k] > 0 ? lost[k] / censored[k] : 0);
    }
}
