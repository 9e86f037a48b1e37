package org.limen.nuisance.model;

import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;

/**
 * The thresholds, marker bins or time intervals over which one regression is pooled.
 *
 * @param baselines each level's marginal probability; its logit is the offset, and 0 and 1 are taken as known
 * @param features each level's value of a last feature; empty if there is none
 */
public record Levels(double[] baselines, double[] features) {
    /** A regression that is not pooled. */
    public static Levels single() {
        return new Levels(new double[] {0.5}, new double[0]);
    }

    public int count() {
        return baselines.length;
    }

    public boolean isKnown(int level) {
        return baselines[level] <= 0 || baselines[level] >= 1;
    }

    /** Adds the level's feature, if there is one, to rows at the given levels. */
    public Matrix extend(Matrix x, int[] levels) {
        return features.length == 0 ? x : x.append(Rows.pick(features, levels));
    }

    public double[] offsets(int[] levels) {
        return Rows.pick(Rows.compute(count(), level -> Logistic.logit(baselines[level])), levels);
    }
}
