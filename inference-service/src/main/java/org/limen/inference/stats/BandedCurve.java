package org.limen.inference.stats;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Standing;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** A curve, in increasing order of threshold, with its intervals and its simultaneous band (Section 5.4). */
public final class BandedCurve {
    final List<RiskEstimate> estimates;
    final Confidence confidence;
    /** The positions of the estimates that have a standard error; only they enter the band and the tests. */
    final int[] banded;

    final @Nullable Band band;
    private final Uncertain[] values;

    /** An interpolated value, with the worse of its neighbours' standings. */
    public record Interpolated(Standing standing, Uncertain value) {}

    public BandedCurve(List<RiskEstimate> estimates, Confidence confidence) {
        this.estimates = estimates;
        this.confidence = confidence;
        banded = Rows.where(estimates.size(), j -> estimates.get(j).standing().hasInfluence());
        band = banded.length == 0
                ? null
                : new Band(
                        Arrays.stream(banded)
                                .mapToObj(j -> estimates.get(j).influence())
                                .toList(),
                        confidence);
        values = estimates.stream().map(confidence::interval).toArray(Uncertain[]::new);
        for (int m = 0; band != null && m < banded.length; m++) {
            values[banded[m]] = confidence.around(
                    estimates.get(banded[m]).value(), band.standardError(m), confidence.link(), band.critical);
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

    /** Projects the estimates and each limit of the band. If the truth is monotone, the new band covers it whenever the old one does. */
    public Uncertain[] monotone(boolean increasing) {
        Function<ToDoubleFunction<Uncertain>, double[]> project = part ->
                Isotonic.fit(Rows.compute(banded.length, m -> part.applyAsDouble(values[banded[m]])), increasing);
        double[] estimate = project.apply(Uncertain::estimate);
        double[] lower = project.apply(Uncertain::bandLower);
        double[] upper = project.apply(Uncertain::bandUpper);
        Uncertain[] projected = new Uncertain[values.length];
        Arrays.fill(projected, Uncertain.NONE);
        for (int m = 0; m < banded.length; m++) {
            projected[banded[m]] = new Uncertain(estimate[m], Double.NaN, Double.NaN, Double.NaN, lower[m], upper[m]);
        }
        return projected;
    }

    /** Linear interpolation. Nothing is extrapolated, or carried over from a point that has no band. */
    public Interpolated interpolate(double threshold) {
        double[] thresholds =
                estimates.stream().mapToDouble(RiskEstimate::threshold).toArray();
        int right = Stats.firstAtLeast(thresholds, threshold);
        int left = right < thresholds.length && thresholds[right] == threshold ? right : right - 1;
        Standing standing = left < 0 || right == thresholds.length
                ? Standing.NOT_ESTIMABLE
                : estimates.get(left).standing().worse(estimates.get(right).standing());
        if (!standing.hasInfluence()) {
            return new Interpolated(Standing.NOT_ESTIMABLE, Uncertain.NONE);
        }
        return new Interpolated(
                standing,
                values[left].towards(
                        values[right],
                        left == right ? 0 : (threshold - thresholds[left]) / (thresholds[right] - thresholds[left])));
    }

    /** The p-value of "the curve is flat"; NaN if no two points differ. */
    public double flatPValue() {
        return band == null
                ? Double.NaN
                : FlatTest.pValue(Arrays.stream(banded).mapToObj(estimates::get).toList(), band.covariance, confidence);
    }
}
