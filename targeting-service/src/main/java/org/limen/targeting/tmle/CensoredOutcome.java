package org.limen.targeting.tmle;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.survival.Ending;
import org.limen.core.survival.FollowUp;

/**
 * Risk by a horizon under censoring, and perhaps competing events. The event hazard is fluctuated until the residual r
 * has a weighted sum of 0, and F(τ) takes the place of Q*. The derivation is in {@code docs/method.md}.
 */
public final class CensoredOutcome implements OutcomeModel {
    private final Cause event;
    private final @Nullable Cause competing;
    private final double[] uncensored;

    /** Each is indexed by interval and row. {@code competing} is empty if there are no such events. */
    public record Hazards(double[][] event, double[][] competing, double[][] censoring) {}

    /**
     * One kind of event.
     *
     * @param inverse e_k / K_k: the row's exposure in the interval over its expected exposure
     * @param expectedInverse the expectation of its square
     */
    private record Cause(FollowUp followUp, double[][] hazards, double[][] inverse, float[][] expectedInverse) {
        /** e_k / K_k × (N_k − h_k). */
        double surprise(int k, int i, double hazard) {
            return inverse[k][i] * ((k == followUp.last()[i] ? followUp.ended()[i] : 0) - hazard);
        }
    }

    /** {@code data.horizon()} is on the grid. */
    public CensoredOutcome(Data data, double[] weights, double[] grid, Hazards hazards, double floor) {
        uncensored = new double[data.rows()];
        competing = hazards.competing().length == 0
                ? null
                : cause(Ending.COMPETING, data, weights, grid, hazards, floor, new double[data.rows()]);
        event = cause(Ending.EVENT, data, weights, grid, hazards, floor, uncensored);
    }

    @Override
    public Targeted target(double[] weights) {
        int n = weights.length;
        int[] rows = Rows.where(n, i -> weights[i] > 0);
        Targeted targeted = new Targeted(new double[n], new double[n], 1);
        boolean anyEvent = Arrays.stream(rows)
                .anyMatch(i ->
                        event.followUp().ended()[i] == 1 && event.followUp().last()[i] < event.hazards().length);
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

    /** Σ_k S_{k−1} / K_k times the variance of what the interval adds to the risk, summed from the last one back. */
    @Override
    public double[] residualVariance(double oddsRatio) {
        return Rows.compute(uncensored.length, i -> {
            double spared = 1;
            double variance = 0;
            for (int k = event.hazards().length - 1; k >= 0; k--) {
                double hazard = Logistic.shift(event.hazards()[k][i], oddsRatio);
                double other = competingHazard(k, i, hazard);
                double left = 1 - spared;
                double own =
                        hazard * spared * spared + other * left * left - Math.pow(hazard * spared - other * left, 2);
                variance = (1 - hazard - other) * variance + own * event.expectedInverse()[k][i];
                spared = other + (1 - hazard - other) * spared;
            }
            return variance;
        });
    }

    @Override
    public double[] prediction(double oddsRatio) {
        Targeted all = new Targeted(new double[uncensored.length], new double[uncensored.length], oddsRatio);
        evaluate(Rows.all(uncensored.length), oddsRatio, all);
        return all.prediction();
    }

    @Override
    public double[] observationProbability() {
        return uncensored;
    }

    private void evaluate(int[] rows, double oddsRatio, Targeted into) {
        for (int i : rows) {
            // 1 − R_{k+1}: the probability that someone who outlives interval k has no event by the horizon.
            double spared = 1;
            double residual = 0;
            for (int k = event.hazards().length - 1; k >= 0; k--) {
                double hazard = Logistic.shift(event.hazards()[k][i], oddsRatio);
                double other = competingHazard(k, i, hazard);
                residual += spared * event.surprise(k, i, hazard);
                residual -= competing == null ? 0 : (1 - spared) * competing.surprise(k, i, other);
                spared = other + (1 - hazard - other) * spared;
            }
            into.prediction()[i] = 1 - spared;
            into.residual()[i] = residual;
        }
    }

    /** Targeting holds its share of those without the event fixed, so that the two hazards never add up to over 1. */
    private double competingHazard(int k, int i, double targetedHazard) {
        return competing == null
                ? 0
                : (1 - targetedHazard)
                        * Math.min(1, competing.hazards()[k][i] / Math.max(Logistic.MARGIN, 1 - event.hazards()[k][i]));
    }

    /** @param uncensored takes each row's K in the last interval */
    private static Cause cause(
            int kind, Data data, double[] weights, double[] grid, Hazards hazards, double floor, double[] uncensored) {
        int n = data.rows();
        int intervals = Stats.firstAtLeast(grid, data.horizon()) + 1;
        FollowUp followUp = FollowUp.of(kind, data.time(), data.outcome(), weights, grid);
        Cause cause = new Cause(
                followUp,
                Arrays.copyOf(kind == Ending.EVENT ? hazards.event() : hazards.competing(), intervals),
                new double[intervals][n],
                new float[intervals][n]);
        double[] lost = lostShares(data, followUp, weights, grid);
        for (int i = 0; i < n; i++) {
            double reaching = 1;
            for (int k = 0; k < intervals; k++) {
                uncensored[i] = reaching * (1 - lost[k] * hazards.censoring()[k][i]);
                double exposure = k < followUp.last()[i] ? 1 : k == followUp.last()[i] ? followUp.exposure()[i] : 0;
                cause.inverse()[k][i] = exposure / Math.max(floor, uncensored[i]);
                cause.expectedInverse()[k][i] = (float) (uncensored[i] / Math.pow(Math.max(floor, uncensored[i]), 2));
                reaching *= 1 - hazards.censoring()[k][i];
            }
        }
        return cause;
    }

    /** For each interval, the mean share of it that those censored in it miss. */
    private static double[] lostShares(Data data, FollowUp followUp, double[] weights, double[] grid) {
        double[] lost = new double[grid.length];
        double[] censored = new double[grid.length];
        for (int i = 0; i < weights.length; i++) {
            if (data.outcome()[i] == Ending.CENSORED && data.time()[i] < grid[grid.length - 1]) {
                censored[followUp.last()[i]] += weights[i];
                lost[followUp.last()[i]] += weights[i] * (1 - followUp.exposure()[i]);
            }
        }
        return Rows.compute(grid.length, k -> censored[k] > 0 ? lost[k] / censored[k] : 0);
    }
}
