package org.limen.inference.workflow;

import java.util.List;
import org.limen.core.estimation.NuisanceKind;

/** How an estimate is made. The first three estimate the risk at a threshold, and are the caller's to choose from. */
public enum Estimator {
    SRTMLE,
    BINTMLE,
    UNADJUSTED,
    COX,
    LOGISTIC,
    SPLINE;

    /** The regressions that it needs at each threshold. */
    public List<NuisanceKind> nuisances() {
        return switch (this) {
            case SRTMLE -> List.of(NuisanceKind.ABOVE, NuisanceKind.SEQUENTIAL);
            case BINTMLE -> List.of(NuisanceKind.ABOVE, NuisanceKind.OBSERVATION_ABOVE, NuisanceKind.OUTCOME_ABOVE);
            case UNADJUSTED, COX, LOGISTIC, SPLINE -> List.of();
        };
    }
}
