package org.limen.inference.stats;

import java.util.function.DoubleBinaryOperator;

/** A number with its interval and band. NaN stands for "no value" and never leaves the service. */
public record Uncertain(
        double estimate,
        double standardError,
        double lower,
        double upper,
        double bandLower,
        double bandUpper,
        double intervalError,
        double degrees) {
    /** Limits that come from no standard error. */
    public Uncertain(
            double estimate, double standardError, double lower, double upper, double bandLower, double bandUpper) {
        this(estimate, standardError, lower, upper, bandLower, bandUpper, Double.NaN, Double.NaN);
    }

    public static final Uncertain NONE = limits(Double.NaN, Double.NaN, Double.NaN);

    static Uncertain limits(double estimate, double lower, double upper) {
        return new Uncertain(estimate, Double.NaN, lower, upper, Double.NaN, Double.NaN);
    }

    /** The same, with the standard errors of its logarithm. */
    public Uncertain withErrorsOfLogarithm() {
        return new Uncertain(
                estimate,
                standardError / estimate,
                lower,
                upper,
                bandLower,
                bandUpper,
                intervalError / estimate,
                degrees);
    }

    /** 1 minus this. */
    public Uncertain complement() {
        return new Uncertain(
                1 - estimate,
                standardError,
                1 - upper,
                1 - lower,
                1 - bandUpper,
                1 - bandLower,
                intervalError,
                degrees);
    }

    /** The point at {@code share} of the way to {@code other}. It is not an estimate, so it has no standard error. */
    Uncertain towards(Uncertain other, double share) {
        DoubleBinaryOperator mix = (a, b) -> a + share * (b - a);
        return new Uncertain(
                mix.applyAsDouble(estimate, other.estimate),
                Double.NaN,
                mix.applyAsDouble(lower, other.lower),
                mix.applyAsDouble(upper, other.upper),
                mix.applyAsDouble(bandLower, other.bandLower),
                mix.applyAsDouble(bandUpper, other.bandUpper));
    }
}
