package org.limen.inference.estimand.bins;

import java.util.List;
import java.util.Optional;
import org.limen.inference.estimand.marker.MarkerBin;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.CurveAnswers;
import org.limen.inference.study.Direction;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Estimand;

/**
 * The risk if everyone's marker lay in a bin, for each of some bins.
 *
 * @param edges the caller's, increasing; if there are none, {@code count} bins get equal weight
 */
public record Bins(int count, double[] edges, Direction direction) implements Estimand<List<Bins.Curve>> {
    /** One endpoint's and estimator's bins, from low to high, and the p-value of "they have one risk", which may be NaN. */
    public record Curve(List<Risk> risks, double pValue) {}

    /** The risk in one bin. */
    public record Risk(
            MarkerBin bin,
            CurveAnswers.Point point,
            Cell.Diagnostics diagnostics,
            Comparison againstLowest,
            Optional<Comparison> againstReference) {}

    @Override
    public Task<List<Curve>> on(About about, Weighting cohort, List<Weighting> compared) {
        return new BinsTask(
                count,
                MarkerBin.between(
                        edges.length > 0 ? edges : MarkerBin.edges(compared, direction, count), cohort, direction));
    }
}
