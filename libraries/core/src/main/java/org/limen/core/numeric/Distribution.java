package org.limen.core.numeric;

import java.util.Arrays;

/** A weighted empirical distribution. */
public final class Distribution {
    /** Keeps rounding in sums of weights from moving a quantile. */
    private static final double SLACK = 1e-10;

    private final double[] values;
    private final double[] shareAtLeast;

    /** Needs at least one positive weight. */
    public Distribution(double[] sample, double[] weights) {
        int[] counted = Rows.where(sample.length, i -> weights[i] > 0);
        values = Stats.distinct(Rows.pick(sample, counted));
        shareAtLeast = new double[values.length + 1];
        for (int i : counted) {
            shareAtLeast[Stats.firstAtLeast(values, sample[i])] += weights[i];
        }
        for (int k = values.length - 1; k >= 0; k--) {
            shareAtLeast[k] += shareAtLeast[k + 1];
        }
        double total = shareAtLeast[0];
        Arrays.setAll(shareAtLeast, k -> shareAtLeast[k] / total);
    }

    /** P(X ≥ v). */
    public double shareAtLeast(double value) {
        return shareAtLeast[Stats.firstAtLeast(values, value)];
    }

    /** The highest observed value that leaves at least {@code 1 - p} of the weight at or above it. */
    public double quantile(double p) {
        int low = 0;
        int high = values.length - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (shareAtLeast[middle] >= 1 - p - SLACK) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return values[low];
    }
}
