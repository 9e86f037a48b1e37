package org.limen.nuisance.learn;

import java.util.Arrays;
import org.limen.core.numeric.Stats;
import org.limen.nuisance.model.Spline;

/**
 * A column's spline basis on a few hundred bins, as in Wood, Li, Shaddick and Augustin (2017), so that a pass over the rows
 * is one addition for each. Products with other columns use coarser bins.
 */
final class BinnedSpline {
    /** Each coarse bin has 2 to this power of fine ones. */
    private static final int SHIFT = 4;

    private static final int COARSE_BINS = 24;

    /** The column's place among the features. */
    final int feature;
    /** Each fine bin's basis, and last its mean of the column. */
    final double[][] values;

    private final char[] fine;
    private final byte[] coarse;

    BinnedSpline(int feature, double[] column, double[] knots) {
        this.feature = feature;
        int intervals = knots.length - 1;
        int perInterval = Math.max(2, COARSE_BINS / intervals) << SHIFT;
        int bins = intervals * perInterval;
        fine = new char[column.length];
        coarse = new byte[column.length];
        double[] positions = new double[bins];
        double[] sums = new double[bins];
        int[] counts = new int[bins];
        for (int i = 0; i < column.length; i++) {
            double position = Spline.position(knots, column[i]);
            int bin = Math.min(bins - 1, (int) (position * perInterval));
            fine[i] = (char) bin;
            coarse[i] = (byte) (bin >> SHIFT);
            positions[bin] += position;
            sums[bin] += column[i];
            counts[bin]++;
        }
        int size = knots.length + 2;
        values = new double[bins][size + 1];
        double[] unit = new double[size];
        for (int bin = 0; bin < bins; bin++) {
            for (int k = bin / perInterval; k < bin / perInterval + 4 && counts[bin] > 0; k++) {
                unit[k] = 1;
                values[bin][k] = Spline.value(unit, positions[bin] / counts[bin]);
                unit[k] = 0;
            }
            values[bin][size] = sums[bin] / Math.max(1, counts[bin]);
        }
    }

    int size() {
        return values[0].length - 1;
    }

    /** Adds the spline whose coefficients begin at {@code start}. */
    void addTo(double[] logit, double[] coefficients, int start) {
        double[] own = Arrays.copyOfRange(coefficients, start, start + size());
        double[] byBin = new double[values.length];
        for (int bin = 0; bin < byBin.length; bin++) {
            byBin[bin] = Stats.dot(own, values[bin]);
        }
        for (int i = 0; i < logit.length; i++) {
            logit[i] += byBin[fine[i]];
        }
    }

    /** The sum of {@code v} in each fine bin. */
    double[] totals(double[] v) {
        double[] totals = new double[values.length];
        for (int i = 0; i < v.length; i++) {
            totals[fine[i]] += v[i];
        }
        return totals;
    }

    double[] coarseTotals(double[] v) {
        double[] totals = new double[values.length >> SHIFT];
        for (int i = 0; i < v.length; i++) {
            totals[coarse[i]] += v[i];
        }
        return totals;
    }

    /** The weighted mean of {@link #values} in each coarse bin, by function and then by bin. */
    double[][] coarseValues(double[] totals) {
        double[][] means = new double[size() + 1][values.length >> SHIFT];
        for (int wide = 0; wide < means[0].length; wide++) {
            double total = Double.MIN_NORMAL;
            for (int bin = wide << SHIFT; bin < (wide + 1) << SHIFT; bin++) {
                total += totals[bin];
                for (int k = 0; k < means.length; k++) {
                    means[k][wide] += totals[bin] * values[bin][k];
                }
            }
            for (double[] mean : means) {
                mean[wide] /= total;
            }
        }
        return means;
    }

    /** The sum of {@code v} in each pair of coarse bins, by this column's and then the other's. */
    double[][] totalsWith(BinnedSpline other, double[] v) {
        int width = other.values.length >> SHIFT;
        double[] flat = new double[(values.length >> SHIFT) * width];
        byte[] theirs = other.coarse;
        for (int i = 0; i < v.length; i++) {
            flat[coarse[i] * width + theirs[i]] += v[i];
        }
        double[][] totals = new double[values.length >> SHIFT][];
        Arrays.setAll(totals, bin -> Arrays.copyOfRange(flat, bin * width, (bin + 1) * width));
        return totals;
    }
}
