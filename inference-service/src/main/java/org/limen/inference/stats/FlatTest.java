package org.limen.inference.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.limen.core.numeric.Rows;
import org.limen.core.random.Seeds;

/**
 * The max-t test of each point against the loosest, which on the default grid is the overall risk.
 *
 * <p>It is made on the scale of arcsin √risk, where a variance does not depend on the risk, and so is the one that a flat
 * curve would have. On the logit scale a steep fall widens its own error, and hides. A difference between nested
 * thresholds rests on the few events between them, so each is read as Student's t.
 *
 * <p>A point with no events, or only events, enters by {@linkplain OneOutcome its exact probability} at the loosest's risk.
 *
 * @param pValue NaN if no two points differ
 * @param largest the statistic, as a normal deviate
 * @param contrasts the errors of the differences, thinned, for tests of several curves at once
 * @param exact the points beside those that {@code pValue} allows for by the union bound
 */
public record FlatTest(double pValue, double largest, List<Influence> contrasts, int exact) {
    static final FlatTest NONE = new FlatTest(Double.NaN, Double.NaN, List.of(), 0);

    static FlatTest of(List<Estimate> all, boolean above, Confidence confidence) {
        List<Estimate> points = all.stream().filter(Estimate::isTestable).toList();
        if (points.isEmpty()) {
            return NONE;
        }
        Estimate loosest = points.get(above ? 0 : points.size() - 1);
        List<Influence> family = new ArrayList<>();
        double largest = largestDifference(points, loosest, family, confidence);
        double[] probabilities = all.stream()
                .flatMap(point -> OneOutcome.toTest(point, confidence).stream())
                .mapToDouble(point -> point.probabilityAt(loosest))
                .toArray();
        double rarest = Normal.inverseTail(
                Math.min(0.5, Arrays.stream(probabilities).min().orElse(1)));
        int exact = family.isEmpty() || rarest > largest ? probabilities.length : 0;
        if (family.isEmpty() && exact == 0) {
            return NONE;
        }
        double statistic = Math.max(largest, rarest);
        double tail = family.isEmpty() ? 0 : maximum(family, confidence).tail(statistic, Rows.all(family.size()), true);
        return new FlatTest(
                Math.min(1, tail + 2 * exact * Normal.tail(statistic)),
                statistic,
                family.stream()
                        .map(contrast -> contrast.thinned(confidence.seed()))
                        .toList(),
                exact);
    }

    /** Adds the error of each difference to {@code family}. */
    private static double largestDifference(
            List<Estimate> points, Estimate loosest, List<Influence> family, Confidence confidence) {
        Link link = Link.angle(loosest.scale().low(), loosest.scale().high());
        double b = -link.slope().applyAsDouble(loosest.value());
        double least = -3e-5 * b * loosest.influence().standardError();
        double largest = 0;
        for (Estimate point : points) {
            confidence.cancellation().check();
            double a = link.slope().applyAsDouble(point.value());
            Influence contrast = point.influence().times(a).plus(b, loosest.influence());
            if (contrast.standardError() > least) {
                Spread spread = Spread.of(contrast, a, point, b, loosest, confidence);
                double difference = link.forward().applyAsDouble(point.value())
                        - link.forward().applyAsDouble(loosest.value());
                largest = Math.max(
                        largest,
                        Student.toNormal(
                                Math.abs(difference) / spread.intervalError(),
                                Math.min(spread.degrees(), contrast.degrees())));
                family.add(contrast);
            }
        }
        return largest;
    }

    private static GaussianMaximum maximum(List<Influence> family, Confidence confidence) {
        return new GaussianMaximum(
                Influence.covariance(family, confidence.cancellation()),
                Seeds.derive(confidence.seed(), "flat"),
                confidence.cancellation());
    }
}
