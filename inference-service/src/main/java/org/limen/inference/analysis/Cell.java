package org.limen.inference.analysis;

import java.util.List;
import org.limen.core.message.Standing;
import org.limen.inference.stats.Influence;
import org.limen.inference.stats.RiskEstimate;
import org.limen.v1.Estimator;
import org.limen.v1.FitReport;
import org.limen.v1.Support;

/**
 * One estimator's result at one threshold and horizon.
 *
 * @param estimate on the outcome's own scale, at the threshold as the caller would write it
 */
record Cell(
        int horizon,
        Estimator estimator,
        RiskEstimate estimate,
        Support support,
        double[] balance,
        List<FitReport> fits) {
    /** Takes in the split that makes {@code count} in all; the diagnostics stay the first split's. */
    Cell averagedWith(Cell next, int count) {
        Standing standing = estimate.standing().worse(next.estimate.standing());
        return with(
                standing,
                estimate.value() + (next.estimate.value() - estimate.value()) / count,
                standing.hasInfluence()
                        ? estimate.influence().times(1 - 1.0 / count).plus(1.0 / count, next.estimate.influence())
                        : Influence.NONE);
    }

    /** Adds the spread of the splits' estimates to the variance. */
    Cell withSpread(String source, double[] splitEstimates) {
        return estimate.standing().hasInfluence()
                ? with(
                        estimate.standing(),
                        estimate.value(),
                        estimate.influence().plus(1, Influence.ofSplits(source, splitEstimates)))
                : this;
    }

    private Cell with(Standing standing, double value, Influence influence) {
        return new Cell(
                horizon,
                estimator,
                new RiskEstimate(
                        estimate.threshold(), standing, value, influence, estimate.effectiveSize(), estimate.events()),
                support,
                balance,
                fits);
    }
}
