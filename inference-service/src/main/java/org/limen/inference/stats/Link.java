package org.limen.inference.stats;

import java.util.function.DoubleUnaryOperator;
import org.limen.core.numeric.Logistic;

/** A scale on which an estimate is taken to be normal. */
public record Link(DoubleUnaryOperator forward, DoubleUnaryOperator inverse, DoubleUnaryOperator slope) {
    public static final Link LINEAR = new Link(x -> x, x -> x, x -> 1);
    public static final Link LOG = new Link(Math::log, x -> Math.exp(Math.min(700, x)), x -> 1 / x);

    /** The logit of a value's place in [low, high]. */
    public static Link logit(double low, double high) {
        return new Link(
                x -> Math.log((x - low) / (high - x)),
                x -> low + (high - low) * Logistic.expit(x),
                x -> 1 / (x - low) + 1 / (high - x));
    }

    /** The arcsine of the root of a value's place in [low, high]. */
    static Link angle(double low, double high) {
        return new Link(
                x -> Math.asin(Math.sqrt((x - low) / (high - low))),
                x -> low + (high - low) * Math.pow(Math.sin(x), 2),
                x -> 0.5 / Math.sqrt((x - low) * (high - x)));
    }

    /** The limit {@code multiplier} standard errors away, by the delta method. */
    double limit(double value, double standardError, double multiplier) {
        return inverse.applyAsDouble(
                forward.applyAsDouble(value) + multiplier * standardError * slope.applyAsDouble(value));
    }

    /** How many standard errors {@code value} lies under {@code target}. */
    double distance(double value, double standardError, double target) {
        return (forward.applyAsDouble(target) - forward.applyAsDouble(value))
                / (standardError * slope.applyAsDouble(value));
    }
}
