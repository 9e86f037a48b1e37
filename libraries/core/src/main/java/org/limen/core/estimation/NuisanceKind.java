package org.limen.core.estimation;

/** A regression that an estimator needs. The contract's enum of this name gives each one's formula. */
public enum NuisanceKind {
    OUTCOME,
    OBSERVATION,
    ABOVE,
    SEQUENTIAL,
    OUTCOME_ABOVE,
    OBSERVATION_ABOVE,
    SAMPLING,
    PROJECTION,
    EVENT_HAZARD,
    CENSORING_HAZARD,
    COMPETING_HAZARD;

    public boolean hasThreshold() {
        return this == ABOVE || this == SEQUENTIAL || this == OUTCOME_ABOVE || this == OBSERVATION_ABOVE;
    }

    public boolean isHazard() {
        return this == EVENT_HAZARD || this == CENSORING_HAZARD || this == COMPETING_HAZARD;
    }

    public boolean needsOutcome() {
        return this != ABOVE && this != SEQUENTIAL && !isOfSampling();
    }

    public boolean isOfSampling() {
        return this == SAMPLING || this == PROJECTION;
    }

    /** Whether the marker is among its predictors. */
    public boolean usesMarker() {
        return this == OUTCOME || this == OBSERVATION || isHazard();
    }

    /** Whether the outcome's learner fits it, and not the propensities'. */
    public boolean isOfOutcome() {
        return switch (this) {
            case OUTCOME, SEQUENTIAL, OUTCOME_ABOVE, PROJECTION, EVENT_HAZARD, COMPETING_HAZARD -> true;
            case OBSERVATION, ABOVE, OBSERVATION_ABOVE, SAMPLING, CENSORING_HAZARD -> false;
        };
    }
}
