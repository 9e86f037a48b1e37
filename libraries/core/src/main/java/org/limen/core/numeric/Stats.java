package org.limen.core.numeric;

import java.util.Arrays;

/** Weighted summaries. */
public final class Stats {
    private Stats() {}

    /** In the order of {@link #dot}, so that the mean of ones is exactly 1. */
    public static double sum(double[] values) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i < values.length - 3; i += 4) {
            s0 += values[i];
            s1 += values[i + 1];
            s2 += values[i + 2];
            s3 += values[i + 3];
        }
        for (; i < values.length; i++) {
            s0 += values[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    public static double dot(double[] a, double[] b) {
        return dot(a, b, 0, a.length);
    }

    /** The dot product over [from, to). Four sums let the processor overlap the additions. */
    public static double dot(double[] a, double[] b, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < to; i++) {
            s0 += a[i] * b[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Adds to {@code sums[k]} the dot product with {@code others[k]} over [from, to), for k under {@code count}. */
    public static void addDots(double[] a, double[][] others, int count, int from, int to, double[] sums) {
        int k = 0;
        // Four at a time read a once, and have as many additions in flight.
        for (; k + 4 <= count; k += 4) {
            double[] b0 = others[k];
            double[] b1 = others[k + 1];
            double[] b2 = others[k + 2];
            double[] b3 = others[k + 3];
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            double s3 = 0;
            for (int i = from; i < to; i++) {
                s0 += a[i] * b0[i];
                s1 += a[i] * b1[i];
                s2 += a[i] * b2[i];
                s3 += a[i] * b3[i];
            }
            sums[k] += s0;
            sums[k + 1] += s1;
            sums[k + 2] += s2;
            sums[k + 3] += s3;
        }
        for (; k < count; k++) {
            sums[k] += dot(a, others[k], from, to);
        }
    }

    /** Adds {@code factor} times {@code values} to {@code target}. */
    public static void addScaled(double[] target, double factor, double[] values) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * values[i];
        }
    }

    public static double mean(double[] values, double[] weights) {
        return dot(values, weights) / sum(weights);
    }

    public static double variance(double[] values, double[] weights) {
        double mean = mean(values, weights);
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += weights[i] * (values[i] - mean) * (values[i] - mean);
        }
        return sum / sum(weights);
    }

    /** Kish's effective sample size, (Σw)² / Σw²; 0 with no weight. */
    public static double effectiveSize(double[] weights) {
        double sum = sum(weights);
        return sum > 0 ? sum * sum / dot(weights, weights) : 0;
    }

    public static boolean isConstant(double[] values) {
        for (double value : values) {
            if (value != values[0]) {
                return false;
            }
        }
        return true;
    }

    /** The distinct values, in increasing order. */
    public static double[] distinct(double[] values) {
        double[] sorted = Rows.compute(values.length, i -> values[i] + 0.0);
        Arrays.sort(sorted);
        int count = 0;
        for (int i = 0; i < sorted.length; i++) {
            if (count == 0 || sorted[i] != sorted[count - 1]) {
                sorted[count++] = sorted[i];
            }
        }
        return Arrays.copyOf(sorted, count);
    }

    /** Whether there are more than {@code limit} distinct values; quick for a small limit. */
    public static boolean hasMoreValuesThan(double[] values, int limit) {
        double[] seen = new double[limit];
        int count = 0;
        for (double value : values) {
            // No early exit: for a column of 0s and 1s that would be mispredicted at every other row.
            boolean known = false;
            for (int at = 0; at < count; at++) {
                known |= seen[at] == value;
            }
            if (!known) {
                if (count == limit) {
                    return true;
                }
                seen[count++] = value;
            }
        }
        return false;
    }

    /** The first position of an increasing array whose value is at least {@code value}. */
    public static int firstAtLeast(double[] sorted, double value) {
        int low = 0;
        int high = sorted.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
