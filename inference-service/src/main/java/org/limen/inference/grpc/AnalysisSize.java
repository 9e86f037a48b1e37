package org.limen.inference.grpc;

import org.limen.core.message.InvalidInput;
import org.limen.core.table.Frame;
import org.limen.inference.stats.FamilyMaximum;
import org.limen.inference.stats.Influence;
import org.limen.inference.study.Study;
import org.limen.inference.workflow.Pace;
import org.limen.support.Limits;
import org.limen.v1.AnalysisOptions;

/**
 * What an analysis will hold and give.
 *
 * @param points the most results that it can have
 * @param kept the vectors that one marker holds to its end
 * @param bandBytes what drawing one band, or testing one family, takes
 */
record AnalysisSize(
        long points,
        long rows,
        int columns,
        long thresholds,
        long curves,
        long intervals,
        long kept,
        int markers,
        long bandBytes,
        long otherBytes) {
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
                study.markers().size(),
                Math.max(
                        InferenceDefaults.bandBytes(thresholds),
                        study.markers().size() > 1
                                ? FamilyMaximum.bytes(
                                        thresholds * study.markers().size())
                                : 0),
                8 * Math.min(rows, Influence.THINNED) * thresholds * curves * cohorts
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
                        markers,
                        bandBytes,
                        otherBytes);
    }

    /** Returns the most, up to {@code workers} at once, that fits; and refuses the analysis if not even one batch does. */
    Pace admit(Limits limits, int workers) {
        InvalidInput.requireAtMost(
                "options", points, MOST_POINTS, "results (thresholds × estimators × horizons × markers × groups)");
        Pace pace = new Pace(workers, Math.min(workers, markers));
        while (pace.workers() > 1 && bytes(pace) > limits.callBytes()) {
            pace = pace.markers() > 1 ? new Pace(workers, pace.markers() - 1) : new Pace(pace.workers() - 1, 1);
        }
        limits.admit(rows, columns, vectors(pace), otherBytes(pace));
        return pace;
    }

    long bytes(Pace pace) {
        return Limits.bytes(rows, columns, vectors(pace), otherBytes(pace));
    }

    private long otherBytes(Pace pace) {
        return otherBytes + pace.workers() * bandBytes;
    }

    private long vectors(Pace pace) {
        long moving = pace.workers() * (columns + 2 * intervals + pace.batchSize(thresholds, rows) * (2 + 3 * curves));
        return (pace.markers() * kept + moving) / 4 + 2 * intervals * pace.markers() + (pace.markers() - 1L) * columns;
    }
}
