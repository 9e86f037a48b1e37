package org.limen.inference.grpc;

import org.limen.core.message.InvalidInput;
import org.limen.core.table.Frame;
import org.limen.inference.peers.RemoteNuisances;
import org.limen.inference.stats.FamilyTest;
import org.limen.inference.stats.Influence;
import org.limen.inference.study.Study;
import org.limen.support.Limits;
import org.limen.v1.AnalysisOptions;

/**
 * What an analysis will hold and give.
 *
 * @param points the most results that it can have
 * @param kept the vectors that it holds to the end
 */
record AnalysisSize(
        long points, long rows, int columns, long thresholds, long curves, long intervals, long kept, long otherBytes) {
    static final int MOST_POINTS = 6_000;

    static AnalysisSize of(Frame frame, Study study, AnalysisOptions options) {
        long thresholds = Contract.all().stream()
                .mapToLong(contract -> contract.mostKeys(options))
                .sum();
        long curves = (long) options.getEstimatorsCount() * Math.max(1, options.getHorizonsCount());
        long cohorts = (long) study.markers().size() * study.groups().size();
        long rows = Math.max(
                frame.rows(), (long) study.clusterCount() * study.groups().size());
        return new AnalysisSize(
                (thresholds + options.getInference().getInterpolateAtCount()) * curves * cohorts,
                rows,
                Math.max(frame.variables().size(), study.featureCount() + 4),
                thresholds,
                curves,
                (long) options.getTimeIntervals() + options.getHorizonsCount(),
                thresholds
                                * (curves * Math.min(3, options.getRepeats())
                                        + (options.getContrastsCount() > 0 ? 2 : 0)
                                        + switch (options.getStrategy()) {
                                            case STRATEGY_PER_THRESHOLD -> 0;
                                            case STRATEGY_INTERPOLATED -> 1;
                                            default -> 4;
                                        })
                        + Contract.all().stream()
                                .mapToLong(contract -> contract.vectors(options))
                                .sum(),
                InferenceDefaults.bandBytes(Math.min(
                                FamilyTest.MOST_JOINT,
                                thresholds * study.markers().size()))
                        + 8 * Math.min(rows, Influence.THINNED) * thresholds * curves * cohorts
                        + 16 * thresholds * options.getBootstrapReplicates());
    }

    /** With another study's rows stacked under the sample's, and a second set of regressions on them all. */
    AnalysisSize with(int otherRows) {
        return otherRows == 0
                ? this
                : new AnalysisSize(
                        points,
                        rows + otherRows,
                        columns,
                        thresholds,
                        curves,
                        intervals,
                        kept + 4 * (columns + 2 * intervals),
                        otherBytes);
    }

    /** Returns how many batches, up to {@code wanted}, fit at once; and refuses the analysis if not even one does. */
    int admit(Limits limits, int wanted) {
        InvalidInput.requireAtMost(
                "options", points, MOST_POINTS, "results (thresholds × estimators × horizons × markers × groups)");
        int batches = wanted;
        while (batches > 1 && bytes(batches) > limits.callBytes()) {
            batches--;
        }
        limits.admit(rows, columns, vectors(batches), otherBytes);
        return batches;
    }

    long bytes(int batches) {
        return Limits.bytes(rows, columns, vectors(batches), otherBytes);
    }

    private long vectors(int batches) {
        long batch = RemoteNuisances.batchSize(thresholds, rows, batches);
        long moving = batches * (columns + 2 * intervals + batch * (2 + 3 * curves));
        return (kept + moving) / 4 + 2 * intervals;
    }
}
