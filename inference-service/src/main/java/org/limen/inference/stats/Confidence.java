package org.limen.inference.stats;

import org.limen.core.work.Cancellation;

/**
 * The settings of every interval, band and test.
 * @param robust whether errors are widened and read as Student's t
 * @param multiplier whether bands come from the multiplier bootstrap
 */
public record Confidence(double level, boolean robust, boolean multiplier, long seed, Cancellation cancellation) {

    double alpha() {
        return 1 - level;
    }

    double pointwise() {
        return Normal.inverseTail(alpha() / 2);
    }

    /**
     * The pointwise interval alone. With no events, or only events, it is {@linkplain OneOutcome exact}. */
    public Uncertain interval(Estimate estimate) {
        if (estimate.status().hasInfluence()) {
            return around(
                    estimate.value(),
                    Spread.of(estimate, this),
                    estimate.scale().link(),
                    Double.NaN);
        }
        double low = estimate.scale().low();
        double high = estimate.scale().high();
        OneOutcome exact = new OneOutcome(estimate, this);
        return switch (estimate.status()) {
            case NO_EVENTS -> Uncertain.limits(low, low, exact.limit(alpha() / 2));
            case ALL_EVENTS -> Uncertain.limits(high, exact.limit(alpha() / 2), high);
            default -> Uncertain.limits(estimate.value(), Double.NaN, Double.NaN);
        };
    }

    Uncertain around(double value, Spread spread, Link scale, double critical) {
        double z = pointwise();
        return new Uncertain(
                value,
                spread.standardError(),
                spread.limit(scale, value, -z),
                spread.limit(scale, value, z),
                spread.limit(scale, value, -critical),
                spread.limit(scale, value, critical),
                spread.intervalError(),
                spread.degrees());
    }
}
