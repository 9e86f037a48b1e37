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
    /** The positions of the estimates that have a standard error; only they enter the band. */
    final int[] banded;

    final @Nullable Band band;
    private final Uncertain[] values;

    /** An interpolated value, with both its neighbours' verdicts. */
    public record Interpolated(Verdict verdict, Uncertain value) {}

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
        Verdict verdict = left < 0 || right == thresholds.length
                ? Verdict.of(Standing.NOT_ESTIMABLE)
                : estimates.get(left).verdict().and(estimates.get(right).verdict());
        if (!verdict.gravest().hasInfluence()) {
            return new Interpolated(Verdict.of(Standing.NOT_ESTIMABLE), Uncertain.NONE);
        }
        return new Interpolated(
                verdict,
                values[left].towards(
                        values[right],
                        left == right ? 0 : (threshold - thresholds[left]) / (thresholds[right] - thresholds[left])));
    }

    /** The p-value of "the curve is flat"; NaN if no two points differ. */
    public double flatPValue() {
        int[] tested = Rows.where(banded.length, m -> estimates.get(banded[m]).isTestable());
        Band family = band;
        return family == null || tested.length == 0
                ? Double.NaN
                : FlatTest.pValue(
                        Arrays.stream(tested)
                                .mapToObj(m -> estimates.get(banded[m]))
                                .toList(),
                        Arrays.stream(tested)
                                .mapToObj(m -> Rows.pick(family.covariance[m], tested))
                                .toArray(double[][]::new),
                        confidence);
    }
}
