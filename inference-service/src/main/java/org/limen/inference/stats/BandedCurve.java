package org.limen.inference.stats;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** A curve, in increasing order of threshold, with its intervals and its simultaneous band (Section 5.4). */
public final class BandedCurve {
    final List<Estimate> estimates;
    final Confidence confidence;
    /** The positions of the estimates that have a standard error; only they enter the band. */
    final int[] banded;

    final @Nullable Band band;
    /** One for each of {@link #banded}. */
    final List<Spread> spreads;

    private final Uncertain[] values;

    /** An interpolated value, with both its neighbours' statuses. */
    public record Interpolated(Statuses statuses, Uncertain value) {}

    public BandedCurve(List<Estimate> estimates, Confidence confidence) {
        this.estimates = estimates;
        this.confidence = confidence;
        banded = Rows.where(estimates.size(), j -> estimates.get(j).status().hasInfluence());
        band = banded.length == 0
                ? null
                : new Band(
                        Arrays.stream(banded)
                                .mapToObj(j -> estimates.get(j).influence())
                                .toList(),
                        confidence);
        spreads = Arrays.stream(banded)
                .mapToObj(j -> Spread.of(estimates.get(j), confidence))
                .toList();
        values = estimates.stream()
                .map(estimate -> estimate.status().hasInfluence() ? Uncertain.NONE : confidence.interval(estimate))
                .toArray(Uncertain[]::new);
        for (int m = 0; band != null && m < banded.length; m++) {
            values[banded[m]] = confidence.around(
                    estimates.get(banded[m]).value(),
                    spreads.get(m),
                    estimates.get(banded[m]).scale().link(),
                    band.critical);
        }
    }

    public Uncertain value(int point) {
        return values[point];
    }

    /** NaN if no point has a standard error. */
    public double criticalValue() {
        return band == null ? Double.NaN : band.critical;
    }

    /** Zero in the rows and columns of points with no standard error. */
    public double[][] covariance() {
        double[][] covariance = new double[values.length][values.length];
        for (int m = 0; band != null && m < banded.length; m++) {
            Rows.scatter(band.covariance[m], banded, covariance[banded[m]]);
        }
        return covariance;
    }

    public Uncertain[] monotone(boolean increasing) {
        return Isotonic.project(values, increasing);
    }

    /**
     * Linear interpolation. Nothing is extrapolated, or carried over from a point that has no band.
     *
     * @param level where a threshold takes effect; two with the same level have the same people above them
     */
    public Interpolated interpolate(double at, DoubleUnaryOperator level) {
        double threshold = level.applyAsDouble(at);
        double[] thresholds =
                estimates.stream().mapToDouble(Estimate::place).map(level).toArray();
        int right = Stats.firstAtLeast(thresholds, threshold);
        int left = right < thresholds.length && thresholds[right] == threshold ? right : right - 1;
        Statuses statuses = left < 0 || right == thresholds.length
                ? Statuses.of(Status.NOT_ESTIMABLE)
                : estimates.get(left).statuses().and(estimates.get(right).statuses());
        if (!statuses.gravest().hasInfluence()) {
            return new Interpolated(Statuses.of(Status.NOT_ESTIMABLE), Uncertain.NONE);
        }
        return new Interpolated(
                statuses,
                values[left].towards(
                        values[right],
                        left == right ? 0 : (threshold - thresholds[left]) / (thresholds[right] - thresholds[left])));
    }

    /** The test of "the curve is flat". */
    public FlatTest flatTest(boolean above) {
        return FlatTest.of(estimates, above, confidence);
    }
}
