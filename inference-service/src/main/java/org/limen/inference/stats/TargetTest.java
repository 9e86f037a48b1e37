package org.limen.inference.stats;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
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

    /** A threshold's test before those adjustments that need all the p-values. */
    private record Single(double threshold, double bandUpper, double pValue, double stepDown) {}

    /**
     * Uses the thresholds in [from, to] that are testable, and those without events where that is unlikely at the target.
     * One with a likely bias can reject nothing.
     *
     * @param above whether higher thresholds are stricter
     */
    public static TargetTest of(BandedCurve curve, double target, double from, double to, boolean above) {
        Predicate<Estimate> inRange = point -> point.place() >= from && point.place() <= to;
        int[] members = Rows.where(
                curve.banded.length, m -> inRange.and(Estimate::isTestable).test(curve.estimates.get(curve.banded[m])));
        double alpha = curve.confidence.alpha();
        Band band = curve.band;
        List<Single> tests = new ArrayList<>();
        double critical = Double.NaN;
        if (band != null && members.length > 0) {
            critical = band.maximum.quantile(alpha, members, false);
            tests.addAll(banded(curve, band, members, target, critical));
        }
        // Thresholds without events are nested, so together they are one more test.
        int share = members.length + 1;
        curve.estimates.stream()
                .filter(inRange)
                .flatMap(point -> OneOutcome.toTest(point, curve.confidence).stream())
                .filter(point -> point.hasNoEvents() && point.probabilityAt(target) <= alpha)
                .map(point -> new Single(
                        point.row().place(),
                        point.limit(alpha / share),
                        point.probabilityAt(target),
                        Math.min(1, share * point.probabilityAt(target))))
                .forEach(tests::add);
        tests.sort(Comparator.comparingDouble(Single::threshold));
        int count = tests.size();
        double[] p = tests.stream().mapToDouble(Single::pValue).toArray();
        double[] sequence = Multiplicity.fixedSequence(
                p, IntStream.range(0, count).map(t -> above ? count - 1 - t : t).toArray());
        double[] discovery = Multiplicity.falseDiscovery(p);
        double least = tests.stream().mapToDouble(Single::stepDown).min().orElse(1);
        return new TargetTest(
                least,
                least <= alpha,
                critical,
                IntStream.range(0, count)
                        .mapToObj(t -> new Row(
                                tests.get(t).threshold(),
                                tests.get(t).bandUpper(),
                                p[t],
                                tests.get(t).stepDown(),
                                sequence[t],
                                discovery[t]))
                        .toList());
    }

    private static List<Single> banded(BandedCurve curve, Band band, int[] members, double target, double critical) {
        IntFunction<Estimate> point = t -> curve.estimates.get(curve.banded[members[t]]);
        Link link = point.apply(0).scale().link();
        double[] z = Rows.compute(
                members.length,
                t -> curve.spreads.get(members[t]).distance(link, point.apply(t).value(), target));
        double[] stepDown = Multiplicity.stepDown(z, members, band.maximum);
        return IntStream.range(0, members.length)
                .mapToObj(t -> new Single(
                        point.apply(t).place(),
                        curve.spreads.get(members[t]).limit(link, point.apply(t).value(), critical),
                        Normal.tail(z[t]),
                        stepDown[t]))
                .toList();
    }
}
