package org.limen.inference.workflow;

import java.util.List;
import org.limen.core.estimation.NuisanceKind;

/** An estimator of the risk at a threshold. */
public enum Estimator {
    SRTMLE,
    BINTMLE,
    UNADJUSTED;

    /** The regressions that it needs at each threshold. */
    public List<NuisanceKind> nuisances() {
        return switch (this) {
            case SRTMLE -> List.of(NuisanceKind.ABOVE, NuisanceKind.SEQUENTIAL);
            case BINTMLE -> List.of(NuisanceKind.ABOVE, NuisanceKind.OBSERVATION_ABOVE, NuisanceKind.OUTCOME_ABOVE);
            case UNADJUSTED -> List.of();
        };
    }
}
