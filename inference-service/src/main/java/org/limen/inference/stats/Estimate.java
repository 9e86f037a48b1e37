package org.limen.inference.stats;

import org.limen.core.message.Status;

/**
 * One estimate, with all that its interval needs.
 *
 * @param value NaN if its status has no estimate
 */
public record Estimate(
        Key key, Scale scale, Statuses statuses, double value, Influence influence, Widening widening, Counts counts) {
    /**
     * The rows that it rests on, such as those above a threshold.
     *
     * @param events -1 if not known
     * @param peoplePerRow for rows with no events, or only events: their weight over that of the rows with the other outcome
     */
    public record Counts(double effectiveSize, int events, double peoplePerRow) {
        public static final Counts UNKNOWN = new Counts(1, -1, 1);
    }

    /** A function of two estimates, whose slopes in them are {@code a} and {@code b}. It has the statuses of both. */
    public static Estimate of(Key key, Scale scale, double value, double a, Estimate first, double b, Estimate second) {
        Influence influence = first.influence.times(a).plus(b, second.influence);
        double widened = first.influence
                .times(a * first.widening.factor())
                .plus(b * second.widening.factor(), second.influence)
                .standardError();
        double plain = influence.standardError();
        boolean varies = plain > 1e-6 * Math.abs(a) * first.influence.standardError()
                && value > scale.low()
                && value < scale.high();
        return new Estimate(
                key,
                scale,
                first.statuses.and(second.statuses).and(varies ? Status.OK : Status.NO_VARIATION),
                value,
                varies ? influence : Influence.NONE,
                new Widening(
                        varies ? Math.max(1, widened / plain) : 1,
                        Math.min(first.widening.clusters(), second.widening.clusters())),
                Counts.UNKNOWN);
    }

    /** This over another; both are positive, and have an error. */
    public Estimate over(Estimate other) {
        return of(
                key,
                Scale.POSITIVE,
                value / other.value,
                1 / other.value,
                this,
                -value / other.value / other.value,
                other);
    }

    /** One that has a status, and no value. */
    public static Estimate without(Key key, Scale scale, Status status) {
        return new Estimate(key, scale, Statuses.of(status), Double.NaN, Influence.NONE, Widening.NONE, Counts.UNKNOWN);
    }

    public Estimate and(Status more) {
        return and(Statuses.of(more));
    }

    public double place() {
        return key.place();
    }

    public Status status() {
        return statuses.gravest();
    }

    public Estimate and(Statuses more) {
        return new Estimate(key, scale, statuses.and(more), value, influence, widening, counts);
    }

    public Estimate withValue(double other) {
        return new Estimate(key, scale, statuses, other, influence, widening, counts);
    }

    /** Its standard error over its distance from the low end of its range; NaN if it has no value. */
    public double relativeError() {
        return influence.standardError() / (value - scale.low());
    }

    /** The mean with the estimate of another split into folds, which makes {@code count} in all. */
    public Estimate averagedWith(Estimate next, int count) {
        Statuses both = statuses.and(next.statuses);
        return new Estimate(
                key,
                scale,
                both,
                value + (next.value - value) / count,
                both.gravest().hasInfluence()
                        ? influence.times(1 - 1.0 / count).plus(1.0 / count, next.influence)
                        : Influence.NONE,
                widening.averagedWith(next.widening, count),
                counts);
    }

    /** Adds the spread of the splits' values to the variance. */
    public Estimate withSpread(String source, double[] splitValues) {
        return status().hasInfluence()
                ? new Estimate(
                        key,
                        scale,
                        statuses,
                        value,
                        influence.plus(1, Influence.ofSplits(source, splitValues)),
                        widening,
                        counts)
                : this;
    }

    /**
     * With its interval widened to hold that of another estimate of the same thing, which assumes less. Their difference counts
     * as one more error beside the other's own.
     */
    public Estimate reaching(Estimate other) {
        if (!status().hasInfluence() || !other.status().hasInfluence()) {
            return this;
        }
        Link link = scale.link();
        double error = Math.hypot(
                other.influence.standardError()
                        * other.widening.factor()
                        * link.slope().applyAsDouble(other.value),
                link.forward().applyAsDouble(value) - link.forward().applyAsDouble(other.value));
        double factor = error / (influence.standardError() * link.slope().applyAsDouble(value));
        return new Estimate(
                key,
                scale,
                statuses,
                value,
                influence,
                new Widening(Math.max(factor, widening.factor()), widening.clusters()),
                counts);
    }

    /** Whether it may enter a test. */
    boolean isTestable() {
        return status().hasInfluence() && !statuses.suspectsBias();
    }
}
