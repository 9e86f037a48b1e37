package org.limen.inference.stats;

import org.limen.core.work.Cancellation;

/**
 * The settings of every interval, band and test.
 *
 * @param low the outcome's lower bound
 * @param high its upper bound
 * @param multiplier whether bands come from the multiplier bootstrap
 */
public record Confidence(
        double level, Link link, double low, double high, boolean multiplier, long seed, Cancellation cancellation) {
    double alpha() {
        return 1 - level;
    }

    double pointwise() {
        return Normal.inverseTail(alpha() / 2);
    }

    /** The pointwise interval alone. With no events, or only events, it is the exact binomial one. */
    public Uncertain interval(RiskEstimate estimate) {
        if (estimate.standing().hasInfluence()) {
            return around(estimate.value(), estimate.influence().standardError(), link, Double.NaN);
        }
        double reach = (high - low) * (1 - Math.pow(alpha() / 2, 1 / estimate.effectiveSize()));
        return switch (estimate.standing()) {
            case NO_EVENTS -> Uncertain.limits(low, low, low + reach);
            case ALL_EVENTS -> Uncertain.limits(high, high - reach, high);
            default -> Uncertain.limits(estimate.value(), Double.NaN, Double.NaN);
        };
    }

    Uncertain around(double value, double standardError, Link scale, double critical) {
        double z = pointwise();
        return new Uncertain(
                value,
                standardError,
                scale.limit(value, standardError, -z),
                scale.limit(value, standardError, z),
                scale.limit(value, standardError, -critical),
                scale.limit(value, standardError, critical));
    }
}
