package org.limen.core.message;

/** How far the estimate at a threshold can be trusted, from best to worst. Mirrors {@code PointStatus}. */
public enum Standing {
    OK,
    WEAK_OVERLAP,
    FEW_EVENTS,
    NO_VARIATION,
    NO_EVENTS,
    ALL_EVENTS,
    NO_OUTCOMES,
    NO_ROWS,
    NOT_ESTIMABLE;

    public boolean hasInfluence() {
        return compareTo(FEW_EVENTS) <= 0;
    }

    public boolean hasEstimate() {
        return compareTo(ALL_EVENTS) <= 0;
    }

    public Standing worse(Standing other) {
        return compareTo(other) >= 0 ? this : other;
    }
}
