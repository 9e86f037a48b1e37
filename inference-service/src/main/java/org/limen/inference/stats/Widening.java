package org.limen.inference.stats;

import org.limen.core.message.Status;
import org.limen.core.numeric.Stats;

/**
 * What the robust variance adds to an estimate's influence function.
 *
 * @param factor multiplies its standard error; at least 1
 * @param clusters the effective number of clusters that carry it; infinite for independent rows
 */
public record Widening(double factor, double clusters) {
    public static final Widening NONE = new Widening(1, Double.POSITIVE_INFINITY);

    /** Fewer effective clusters than this cannot give an interval that is worth trusting. */
    private static final double FEW_CLUSTERS = 6;
    /** Keeps one cluster that holds nearly everything from making the correction infinite. */
    private static final double MOST_LEVERAGE = 0.9;

    /** {@code modelExcess} is the model-based variance less the influence function's, with rows taken as independent. */
    public static Widening ofRows(Influence influence, double modelExcess) {
        return of(influence, Math.pow(influence.standardError(), 2), modelExcess, Double.POSITIVE_INFINITY);
    }

    /**
     * The same with the jackknife's variance: a cluster pulls the estimate towards itself by its share of the weight,
     * which hides that share of its error.
     *
     * @param weights each cluster's weight in the estimate
     */
    public static Widening ofClusters(Influence influence, double modelExcess, double[] weights) {
        double total = Stats.sum(weights);
        double variance = 0;
        for (double[] contributions : influence.sources().values()) {
            for (int c = 0; c < contributions.length; c++) {
                variance += Math.pow(contributions[c] / (1 - Math.min(MOST_LEVERAGE, weights[c] / total)), 2);
            }
        }
        return of(influence, variance, modelExcess, Stats.effectiveSize(weights));
    }

    private static Widening of(Influence influence, double variance, double modelExcess, double clusters) {
        double plain = influence.standardError();
        return new Widening(
                plain > 0 ? Math.max(1, Math.sqrt(variance + Math.max(0, modelExcess)) / plain) : 1, clusters);
    }

    /** Takes in the split that makes {@code count} in all. */
    public Widening averagedWith(Widening next, int count) {
        return new Widening(factor + (next.factor - factor) / count, Math.min(clusters, next.clusters));
    }

    public Status status() {
        return clusters < FEW_CLUSTERS ? Status.FEW_CLUSTERS : Status.OK;
    }
}
