package org.limen.inference.stats;

import org.limen.core.message.Standing;

/**
 * The estimate at one threshold, on the outcome's own scale.
 *
 * @param value NaN if the standing has no estimate
 */
public record RiskEstimate(
        double threshold, Verdict verdict, double value, Influence influence, Widening widening, Counts counts) {
    /**
     * What lies above the threshold.
     *
     * @param events -1 if not known
     * @param peoplePerRow how many people a row there stands for, among whom the outcome that is absent would show
     */
    public record Counts(double effectiveSize, int events, double peoplePerRow) {}

    public Standing standing() {
        return verdict.gravest();
    }

    public RiskEstimate and(Verdict more) {
        return new RiskEstimate(threshold, verdict.and(more), value, influence, widening, counts);
    }

    /** Whether it may enter a test. */
    boolean isTestable() {
        return standing().hasInfluence() && !verdict.suspectsBias();
    }
}
