package org.limen.core.message;

/** How far the estimate at a threshold can be trusted, from best to worst. Mirrors {@code PointStatus}. */
public enum Status {
    OK,
    ARMS_DIFFER,
    REFERENCE_IN_DOUBT,
    THIN_STRATUM,
    FEW_AT_RISK,
    FEW_CLUSTERS,
    UNBALANCED,
    WEAK_OVERLAP,
    FEW_EVENTS,
    MODEL_MISFIT,
    BLANK_CONFOUNDER,
    UNSAMPLED_GROUP,
    SAMPLING_MISMATCH,
    NO_VARIATION,
    NO_EVENTS,
    ALL_EVENTS,
    NO_OUTCOMES,
    NO_ROWS,
    NOT_ESTIMABLE;

    public boolean hasInfluence() {
        return compareTo(NO_VARIATION) < 0;
    }

    public boolean hasEstimate() {
        return compareTo(ALL_EVENTS) <= 0;
    }

    /** Whether the estimate may be off by more than its interval allows, so that it can prove nothing. */
    public boolean suspectsBias() {
        return this == UNBALANCED
                || this == WEAK_OVERLAP
                || this == MODEL_MISFIT
                || this == BLANK_CONFOUNDER
                || this == UNSAMPLED_GROUP
                || this == SAMPLING_MISMATCH;
    }
}
