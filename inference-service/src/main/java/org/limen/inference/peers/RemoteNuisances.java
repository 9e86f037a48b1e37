package org.limen.inference.peers;

import java.util.function.Consumer;
import org.limen.core.message.Notice;
import org.limen.inference.workflow.Nuisances;
import org.limen.inference.workflow.Nuisances.Fitter;
import org.limen.inference.workflow.Nuisances.Training;
import org.limen.support.Peer;
import org.limen.v1.AnalysisOptions;

/**
 * One analysis's calls to the nuisance service.
 *
 * @param options resolved; only their learners are read
 */
public record RemoteNuisances(Peer peer, AnalysisOptions options) implements Nuisances {
    @Override
    public Fitter on(Training rows, Consumer<Notice> notices) {
        return new FitCall(peer, options, rows, notices);
    }
}
