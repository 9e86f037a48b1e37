package org.limen.inference.stats;

import org.limen.core.message.Status;

/**
 * The estimate at one threshold, on the outcome's own scale.
 *
 * @param value NaN if the status has no estimate
 */
public record RiskEstimate(
        double threshold, Statuses statuses, double value, Influence influence, Widening widening, Counts counts) {
    /**
     * What lies above the threshold.
     *
     * @param events -1 if not known
     * @param peoplePerRow how many people a row there stands for, among whom the outcome that is absent would show
     */
    public record Counts(double effectiveSize, int events, double peoplePerRow) {}

    public Status status() {
        return statuses.gravest();
    }

    public RiskEstimate and(Statuses more) {
        return new RiskEstimate(threshold, statuses.and(more), value, influence, widening, counts);
    }

    /** Whether it may enter a test. */
    boolean isTestable() {
        return status().hasInfluence() && !statuses.suspectsBias();
    }
}
