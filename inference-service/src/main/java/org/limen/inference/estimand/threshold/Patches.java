package org.limen.inference.estimand.threshold;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.stats.Normal;

/**
 * Cuts rows into patches, by the quantiles of one column or of two, and tests whether residuals differ between them. That
 * finds what has no linear trend: a middle age band, alternate seasons, or two flags that matter only together.
 */
final class Patches {
    private static final int BINS = 24;
    private static final int BINS_IN_PAIRS = 4;
    private static final int MOST_PAIRED = 40;
    /** A misfit that this many rows do not show moves no estimate by much of its error. */
    private static final int MOST_ROWS = 20_000;

    private final int[] rows;
    private final double[] weights;
    private final List<byte[]> fine;
    private final List<byte[]> coarse;
    private final double leastZ;
    /** One row's worth, added to each patch's variance, so that a nearly empty one raises no alarm. */
    private final double leastVariance;

    /** @param z the bar for a single test, which is raised for their number */
    Patches(List<double[]> columns, double[] weights, double z) {
        rows = Rows.spread(weights.length, MOST_ROWS);
        this.weights = Rows.pick(weights, rows);
        fine = columns.stream().map(column -> bins(Rows.pick(column, rows))).toList();
        // If some must go unpaired, it is those that hardly vary, such as rare categories.
        coarse = fine.stream()
                .map(Patches::merged)
                .sorted(Comparator.comparingInt(Patches::largest))
                .limit(MOST_PAIRED)
                .toList();
        leastZ = Math.sqrt(z * z + 2 * Math.log(fine.size() + coarse.size() * (coarse.size() - 1) / 2.0));
        leastVariance = Math.pow(Stats.mean(this.weights, this.weights), 2);
    }

    /** Both arguments are weighted. An error that all rows share does not count. */
    boolean differ(double[] residual, double[] information) {
        double[] own = Rows.pick(information, rows);
        double[] centred = Rows.pick(residual, rows);
        Stats.addScaled(centred, -Stats.sum(centred) / Stats.sum(own), own);
        double[] variance = Rows.compute(rows.length, i -> weights[i] * own[i]);
        byte[] undivided = new byte[rows.length];
        for (byte[] column : fine) {
            if (z(undivided, column, centred, variance) > leastZ) {
                return true;
            }
        }
        for (int j = 0; j < coarse.size(); j++) {
            for (int k = 0; k < j; k++) {
                if (z(coarse.get(j), coarse.get(k), centred, variance) > leastZ) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Pearson's statistic, as a normal deviate. */
    private double z(byte[] outer, byte[] inner, double[] residual, double[] variance) {
        double[] sums = new double[BINS];
        double[] variances = new double[BINS];
        for (int i = 0; i < residual.length; i++) {
            int patch = outer[i] * BINS_IN_PAIRS + inner[i];
            sums[patch] += residual[i];
            variances[patch] += variance[i];
        }
        double statistic = 0;
        int freedom = -1;
        for (int patch = 0; patch < BINS; patch++) {
            statistic += sums[patch] * sums[patch] / (variances[patch] + leastVariance);
            freedom += variances[patch] > 0 ? 1 : 0;
        }
        return freedom < 1 ? 0 : Normal.ofChiSquare(statistic, freedom);
    }

    /** By mid-rank, which keeps ties together and the two values of a flag apart. */
    private static byte[] bins(double[] values) {
        if (values.length == 0) {
            return new byte[0];
        }
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double[] edges = Rows.compute(2 * BINS, k -> sorted[(int) ((k + 0.5) * sorted.length / (2 * BINS))]);
        byte[] bins = new byte[values.length];
        for (int i = 0; i < bins.length; i++) {
            int twice = Stats.firstAtLeast(edges, values[i]) + Stats.firstAtLeast(edges, Math.nextUp(values[i]));
            bins[i] = (byte) Math.min(BINS - 1, twice / 4);
        }
        return bins;
    }

    private static byte[] merged(byte[] bins) {
        byte[] merged = new byte[bins.length];
        for (int i = 0; i < bins.length; i++) {
            merged[i] = (byte) (bins[i] / (BINS / BINS_IN_PAIRS));
        }
        return merged;
    }

    private static int largest(byte[] bins) {
        int[] counts = new int[BINS];
        for (byte bin : bins) {
            counts[bin]++;
        }
        return Arrays.stream(counts).max().orElseThrow();
    }
}
