package org.limen.inference.peers;

import java.util.Map;
import java.util.OptionalDouble;
import org.limen.core.estimation.NuisanceKind;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.workflow.Nuisances;
import org.limen.inference.workflow.Targeting;
import org.limen.support.Peer;

/**
 * One analysis's calls to the targeting service.
 *
 * @param truncate the floor on g_v and G, if the caller gave one
 */
public record RemoteTargeting(Peer peer, OptionalDouble truncate) implements Targeting {
    @Override
    public Targeter on(Weighting sample, Map<NuisanceKind, Nuisances.Fitted> shared, double[] timeGrid) {
        return new TargetCall(this, sample, shared, timeGrid);
    }
}
