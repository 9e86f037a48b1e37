package org.limen.inference.stats;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;

/**
 * Appendix F's test that some threshold has risk at or below a target.
 *
 * @param critical the one-sided band's multiplier; NaN if no threshold can be tested
 */
public record TargetTest(double pValue, boolean rejected, double critical, List<Row> rows) {
    /** The test at one threshold. */
    public record Row(
            double threshold,
            double bandUpper,
            double pValue,
            double stepDown,
            double fixedSequence,
            double falseDiscovery) {}

    /**
     * Uses the thresholds in [from, to] that are testable, so one with no events, or a likely bias, can reject nothing.
     *
     * @param above whether higher thresholds are stricter
     */
    public static TargetTest of(BandedCurve curve, double target, double from, double to, boolean above) {
        IntFunction<RiskEstimate> estimate = member -> curve.estimates.get(curve.banded[member]);
        int[] members = Rows.where(
                curve.banded.length,
                m -> estimate.apply(m).isTestable()
                        && estimate.apply(m).threshold() >= from
                        && estimate.apply(m).threshold() <= to);
        Band band = curve.band;
        if (band == null || members.length == 0) {
            return new TargetTest(1, false, Double.NaN, List.of());
        }
        int count = members.length;
        Link link = curve.confidence.link();
        double[] z = Rows.compute(
                count,
                t -> curve.spreads
                        .get(members[t])
                        .distance(link, estimate.apply(members[t]).value(), target));
        double[] p = Rows.compute(count, t -> Normal.tail(z[t]));
        double[] stepDown = Multiplicity.stepDown(z, members, band.maximum);
        double[] sequence = Multiplicity.fixedSequence(
                p, IntStream.range(0, count).map(t -> above ? count - 1 - t : t).toArray());
        double[] discovery = Multiplicity.falseDiscovery(p);
        double critical = band.maximum.quantile(curve.confidence.alpha(), members, false);
        double least = Arrays.stream(stepDown).min().orElseThrow();
        return new TargetTest(
                least,
                least <= curve.confidence.alpha(),
                critical,
                IntStream.range(0, count)
                        .mapToObj(t -> {
                            RiskEstimate point = estimate.apply(members[t]);
                            return new Row(
                                    point.threshold(),
                                    curve.spreads.get(members[t]).limit(link, point.value(), critical),
                                    p[t],
                                    stepDown[t],
                                    sequence[t],
                                    discovery[t]);
                        })
                        .toList());
    }
}
