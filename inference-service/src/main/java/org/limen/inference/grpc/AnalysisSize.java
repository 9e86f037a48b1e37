package org.limen.inference.grpc;

import org.limen.core.message.InvalidInput;
import org.limen.core.table.Frame;
import org.limen.inference.design.Study;
import org.limen.inference.peers.RemoteNuisances;
import org.limen.inference.stats.FamilyTest;
import org.limen.inference.stats.Influence;
import org.limen.support.Limits;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Strategy;

/** Refuses an analysis whose influence functions or results would not fit. */
final class AnalysisSize {
    private static final int MOST_POINTS = 6_000;

    private AnalysisSize() {}

    static void admit(Frame frame, Study study, AnalysisOptions options, Limits limits, int parallelism) {
        long thresholds = Math.max(options.getThresholdsCount(), options.getGridSize())
                + 1L
                + options.getBins()
                + options.getBinEdgesCount();
        long curves = (long) options.getEstimatorsCount() * Math.max(1, options.getHorizonsCount());
        InvalidInput.requireAtMost(
                "options",
                (thresholds + options.getInference().getInterpolateAtCount())
                        * curves
                        * study.markers().size()
                        * study.groups().size(),
                MOST_POINTS,
                "results (thresholds × estimators × horizons × markers × groups)");
        long rows = Math.max(
                frame.rows(), (long) study.clusterCount() * study.groups().size());
        int columns = Math.max(frame.variables().size(), study.featureCount() + 4);
        long kept = thresholds
                * (curves * Math.min(3, options.getRepeats())
                        + (options.getContrastsCount() > 0 ? 2 : 0)
                        + (options.getStrategy() == Strategy.STRATEGY_PER_THRESHOLD ? 0 : 4));
        long intervals = (long) options.getTimeIntervals() + options.getHorizonsCount();
        long batch = RemoteNuisances.batchSize(thresholds, frame.rows(), parallelism);
        long moving = parallelism * (columns + 2 * intervals + batch * (2 + 3 * curves));
        limits.admit(
                rows,
                columns,
                (kept + moving) / 4 + 2 * intervals,
                InferenceDefaults.bandBytes(Math.min(
                                FamilyTest.MOST_JOINT,
                                thresholds * study.markers().size()))
                        + 8
                                * Math.min(rows, Influence.THINNED)
                                * thresholds
                                * curves
                                * study.markers().size()
                                * study.groups().size()
                        + 16 * thresholds * options.getBootstrapReplicates());
    }
}
