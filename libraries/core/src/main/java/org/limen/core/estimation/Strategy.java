package org.limen.core.estimation;

/** How thresholds share work (Appendix G). */
public enum Strategy {
    PER_THRESHOLD,
    POOLED,
    HAZARD,
    /** Only a whole analysis interpolates. The nuisance service is never asked to. */
    INTERPOLATED;

    /** Whether one regression serves all thresholds. */
    public boolean pools() {
        return this == POOLED || this == HAZARD;
    }

    public boolean pools(NuisanceKind kind) {
        return pools() && kind.hasThreshold();
    }
}
