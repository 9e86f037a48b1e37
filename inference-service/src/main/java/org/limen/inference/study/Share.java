package org.limen.inference.study;

import org.limen.inference.stats.Normal;

/**
 * How many of some rows have a marker, against how many would if sampling were blind to what sets them apart.
 *
 * <p>Counts are often tiny and shares near 0 or 1, so they are judged by the likelihood ratio, with half a row of
 * continuity correction. The normal approximation would call one unsampled case among 30 significant.
 */
public record Share(double rows, double sampled, double expected) {
    public static final Share NONE = new Share(0, 0, 0);

    public Share plus(Share other) {
        return new Share(rows + other.rows, sampled + other.sampled, expected + other.expected);
    }

    public Share minus(Share other) {
        return new Share(rows - other.rows, sampled - other.sampled, expected - other.expected);
    }

    /** The likelihood-ratio statistic, on one degree of freedom, of "these rows were sampled like the rest of the whole". */
    public double devianceWithin(Share whole) {
        return deviance() + whole.minus(this).deviance();
    }

    /** The deviance that chance passes with probability {@code alpha}. */
    public static double critical(double alpha) {
        return Math.pow(Normal.inverseTail(alpha / 2), 2);
    }

    /** The same rows, were they due this many times as much. */
    public Share times(double factor) {
        return new Share(rows, sampled, Math.min(expected * factor, Math.nextDown(rows)));
    }

    /** These rows' own part of the statistic. */
    public double deviance() {
        double gap = sampled - expected;
        if (Math.abs(gap) <= 0.5) {
            return 0;
        }
        double count = sampled - Math.copySign(0.5, gap);
        return 2 * (count * Math.log(count / expected) + (rows - count) * Math.log((rows - count) / (rows - expected)));
    }
}
