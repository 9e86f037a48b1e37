package org.limen.inference.stats;

/**
 * One number's error.
 *
 * @param standardError the influence function's
 * @param intervalError what its interval uses
 * @param degrees of its t quantiles; infinite for normal ones
 */
record Spread(double standardError, double intervalError, double degrees) {
    private static final double LEAST_DEGREES = 2;
    /** Multiplies Satterthwaite's degrees of freedom, which are too few for the larger of two variances. Set by simulation. */
    private static final double STEADIER = 2;
    /** Added to them, since with a handful of events the logit scale is already conservative. Set by simulation. */
    private static final double SPARE_DEGREES = 60;

    /** Of a × {@code first} + b × {@code second}, whose influence function is {@code combined}. */
    static Spread of(Influence combined, double a, Estimate first, double b, Estimate second, Confidence confidence) {
        Influence widened = first.influence()
                .times(a * first.widening().factor())
                .plus(b * second.widening().factor(), second.influence());
        return of(
                combined,
                widened.standardError(),
                Math.min(first.widening().clusters(), second.widening().clusters()),
                confidence);
    }

    static Spread of(Estimate estimate, Confidence confidence) {
        Influence influence = estimate.influence();
        return of(
                influence,
                influence.standardError() * estimate.widening().factor(),
                estimate.widening().clusters(),
                confidence);
    }

    private static Spread of(Influence influence, double widened, double clusters, Confidence confidence) {
        double plain = influence.standardError();
        return confidence.robust()
                ? new Spread(
                        plain,
                        Math.max(plain, widened),
                        Math.max(LEAST_DEGREES, Math.min(SPARE_DEGREES + STEADIER * influence.degrees(), clusters - 1)))
                : new Spread(plain, plain, Double.POSITIVE_INFINITY);
    }

    /** The limit that has the tail of normal deviate {@code z}, which is negative for a lower one. */
    double limit(Link link, double value, double z) {
        return link.limit(value, intervalError, Math.copySign(Student.fromNormal(Math.abs(z), degrees), z));
    }

    /** How far {@code value} lies under {@code target}, as a normal deviate. */
    double distance(Link link, double value, double target) {
        return Student.toNormal(link.distance(value, intervalError, target), degrees);
    }
}
