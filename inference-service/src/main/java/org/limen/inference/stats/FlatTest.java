package org.limen.inference.stats;

import java.util.ArrayList;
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
 * @param pValue NaN if no two points differ
 * @param largest the statistic, as a normal deviate
 * @param contrasts the errors of the differences, thinned, for tests of several curves at once
 */
public record FlatTest(double pValue, double largest, List<Influence> contrasts) {
    private static final FlatTest NONE = new FlatTest(Double.NaN, Double.NaN, List.of());

    static FlatTest of(List<RiskEstimate> points, boolean above, Confidence confidence) {
        if (points.size() < 2) {
            return NONE;
        }
        Link link = Link.angle(confidence.low(), confidence.high());
        RiskEstimate loosest = points.get(above ? 0 : points.size() - 1);
        double b = -link.slope().applyAsDouble(loosest.value());
        List<Influence> family = new ArrayList<>();
        double least = -3e-5 * b * loosest.influence().standardError();
        double largest = 0;
        for (RiskEstimate point : points) {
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
        return family.isEmpty()
                ? NONE
                : new FlatTest(
                        maximum(family, confidence).tail(largest, Rows.all(family.size()), true),
                        largest,
                        family.stream()
                                .map(contrast -> contrast.thinned(confidence.seed()))
                                .toList());
    }

    static GaussianMaximum maximum(List<Influence> family, Confidence confidence) {
        return new GaussianMaximum(
                Influence.covariance(family, confidence.cancellation()),
                Seeds.derive(confidence.seed(), "flat"),
                confidence.cancellation());
    }
}
