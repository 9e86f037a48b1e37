package org.limen.inference.stats;

import org.limen.core.message.Standing;

/**
 * The estimate at one threshold, on the outcome's own scale.
 *
 * @param value NaN if the standing has no estimate
 * @param effectiveSize of the rows above the threshold
 * @param events above the threshold; -1 if not known
 */
public record RiskEstimate(
        double threshold, Verdict verdict, double value, Influence influence, double effectiveSize, int events) {
    public Standing standing() {
        return verdict.gravest();
    }

    public RiskEstimate and(Verdict more) {
        return new RiskEstimate(threshold, verdict.and(more), value, influence, effectiveSize, events);
    }

    /** Whether it may enter a test. */
    boolean isTestable() {
        return standing().hasInfluence() && !verdict.suspectsBias();
    }
}
