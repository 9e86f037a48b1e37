package org.limen.targeting.tmle;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * Appendix E. The influence function is R D / π − (R / π − 1) H, where H is the given projection plus each stratum's
 * mean of what that leaves of D. Those means are the credit for estimating π within strata.
 *
 * @param sampled the cohort rows that have a marker
 * @param strata each cohort row's stratum; empty if π is known
 */
public record TwoPhaseDesign(int[] sampled, double[] probability, int[] strata, double[] cohortWeights)
        implements SamplingDesign {
    /** The most that targeting may move any logit of π. A poor H could otherwise blow up a weight. */
    private static final double LARGEST_SHIFT = 3;

    @Override
    public double[] weights() {
        return weights(probability);
    }

    @Override
    public Result estimate(Function<double[], FullDataEstimate> estimator, double[] projection) {
        double[] weights = weights();
        FullDataEstimate estimate = estimator.apply(weights);
        double[] h = withStratumMeans(
                projection.length == 0 ? new double[probability.length] : projection, estimate.influence(), weights);
        if (projection.length > 0) {
            weights = weights(targeted(h));
            estimate = estimator.apply(weights);
        }
        double[] influence = Rows.compute(h.length, i -> cohortWeights[i] * h[i]);
        for (int s = 0; s < sampled.length; s++) {
            influence[sampled[s]] += weights[s] * (estimate.influence()[s] - h[sampled[s]]);
        }
        double meanWeight = Stats.sum(weights) / h.length;
        Arrays.setAll(influence, i -> influence[i] / meanWeight);
        return new Result(estimate.value(), influence, estimate.modelExcess(weights));
    }

    private double[] weights(double[] pi) {
        return Rows.compute(sampled.length, s -> cohortWeights[sampled[s]] / pi[sampled[s]]);
    }

    private double[] withStratumMeans(double[] projection, double[] influence, double[] weights) {
        if (strata.length == 0) {
            return projection;
        }
        double[] sums = new double[Rows.levels(strata)];
        double[] totals = new double[sums.length];
        for (int s = 0; s < sampled.length; s++) {
            sums[strata[sampled[s]]] += weights[s] * (influence[s] - projection[sampled[s]]);
            totals[strata[sampled[s]]] += weights[s];
        }
        return Rows.compute(
                projection.length,
                i -> projection[i] + (totals[strata[i]] > 0 ? sums[strata[i]] / totals[strata[i]] : 0));
    }

    /** Step 1: moves π along logit π + ε H / π until Σ (R / π − 1) H = 0. Rows with π = 1 stay at 1. */
    private double[] targeted(double[] h) {
        double[] covariate =
                Rows.compute(h.length, i -> probability[i] < 1 && cohortWeights[i] > 0 ? h[i] / probability[i] : 0);
        double largest = Arrays.stream(covariate).map(Math::abs).max().orElse(0);
        double total = Stats.dot(cohortWeights, h);
        DoubleFunction<double[]> shifted = epsilon -> {
            double[] pi = probability.clone();
            for (int i : sampled) {
                pi[i] = covariate[i] == 0 ? pi[i] : Logistic.shift(pi[i], Math.exp(epsilon * covariate[i] / largest));
            }
            return pi;
        };
        double[] sampledH = Rows.pick(h, sampled);
        return largest < 1e-12
                ? probability
                : shifted.apply(Fluctuation.root(
                        epsilon -> Stats.dot(weights(shifted.apply(epsilon)), sampledH) - total, LARGEST_SHIFT));
    }
}
