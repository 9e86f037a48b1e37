package org.limen.inference.workflow;

import java.util.List;
import org.limen.inference.workflow.Nuisances.Kind;

/** An estimator of the risk at a threshold. */
public enum Estimator {
    SRTMLE,
    BINTMLE,
    UNADJUSTED;

    /** The regressions that it needs at each threshold. */
    public List<Kind> nuisances() {
        return switch (this) {
            case SRTMLE -> List.of(Kind.ABOVE, Kind.SEQUENTIAL);
            case BINTMLE -> List.of(Kind.ABOVE, Kind.OBSERVATION_ABOVE, Kind.OUTCOME_ABOVE);
            case UNADJUSTED -> List.of();
        };
    }
}
