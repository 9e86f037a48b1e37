package org.limen.inference.stats;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;
import org.limen.core.regression.Linear;

/** Wald's tests of estimates, on their links' scales and with the errors that their intervals use. */
public final class Wald {

    /** Directions with under this share of a variance repeat the others. */
    private static final double SINGULAR = 1e-8;

    /** A difference is measured against at least this share of the first estimate's own error, since less would not matter. */
    private static final double LEAST_ERROR = 0.5;

    private Wald() {}

    /** The test of "it is 0 on its link's scale", in the form that {@link FamilyTest} adjusts. */
    public static FlatTest ofOne(Estimate estimate, Confidence confidence) {
        if (!estimate.status().hasInfluence()) {
            return FlatTest.NONE;
        }
        Spread spread = Spread.of(estimate, confidence);
        double z = Student.toNormal(Math.abs(standardized(estimate, spread)), spread.degrees());
        return new FlatTest(2 * Normal.tail(z), z, List.of(estimate.influence().thinned(confidence.seed())), 0);
    }

    /** The p-value of "all of them are 0 on their links' scales", by Hotelling's F; NaN unless all have an error. */
    public static double ofAll(List<Estimate> estimates, Confidence confidence) {
        if (estimates.isEmpty()
                || !estimates.stream().allMatch(estimate -> estimate.status().hasInfluence())) {
            return Double.NaN;
        }
        List<Spread> spreads = estimates.stream()
                .map(estimate -> Spread.of(estimate, confidence))
                .toList();
        double[][] correlation = Influence.covariance(
                estimates.stream()
                        .map(estimate -> estimate.influence()
                                .times(1 / estimate.influence().standardError()))
                        .toList(),
                confidence.cancellation());
        double[] z = Rows.compute(estimates.size(), j -> standardized(estimates.get(j), spreads.get(j)));
        double statistic = Linear.inverse(correlation, SINGULAR)
                .map(inverse -> Linear.quadratic(inverse, z))
                .orElse(Double.NaN);
        double degrees = spreads.stream().mapToDouble(Spread::degrees).min().orElseThrow();
        if (Double.isInfinite(degrees)) {
            return RegularizedGamma.Q.value(z.length / 2.0, statistic / 2);
        }
        return degrees < z.length
                ? Double.NaN
                : RegularizedBeta.value(degrees / (degrees + statistic), (degrees - z.length + 1) / 2, z.length / 2.0);
    }

    /**
     * The largest difference between two sets of estimates of the same risks or ratios, on the logit or the log scale, as a normal deviate. Places at which
     * either has few events, or no error, are left out.
     */
    public static double largestDifference(List<Estimate> first, List<Estimate> second, Confidence confidence) {
        double largest = 0;
        for (int j = 0; j < first.size(); j++) {
            Estimate one = first.get(j);
            Estimate other = second.get(j);
            if (Stream.of(one, other)
                    .allMatch(each -> each.status().hasInfluence()
                            && !each.statuses().all().contains(Status.FEW_EVENTS))) {
                Link link = one.scale().equals(Scale.POSITIVE)
                        ? Link.LOG
                        : Link.logit(one.scale().low(), one.scale().high());
                double a = link.slope().applyAsDouble(one.value());
                double b = -link.slope().applyAsDouble(other.value());
                Spread spread =
                        Spread.of(one.influence().times(a).plus(b, other.influence()), a, one, b, other, confidence);
                double error = Math.max(
                        spread.intervalError(),
                        LEAST_ERROR * a * one.influence().standardError());
                double difference = link.forward().applyAsDouble(one.value())
                        - link.forward().applyAsDouble(other.value());
                largest = Math.max(
                        largest,
                        Student.toNormal(
                                Math.abs(difference) / error,
                                Double.isNaN(spread.degrees()) ? Double.POSITIVE_INFINITY : spread.degrees()));
            }
        }
        return largest;
    }

    private static double standardized(Estimate estimate, Spread spread) {
        Link link = estimate.scale().link();
        return link.forward().applyAsDouble(estimate.value())
                / (spread.intervalError() * link.slope().applyAsDouble(estimate.value()));
    }
}
