package org.limen.inference.workflow;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Support;
import org.limen.core.message.Status;
import org.limen.inference.checks.Balance;
import org.limen.inference.estimand.bins.MarkerBin;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.Influence;
import org.limen.inference.stats.RiskEstimate;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Widening;

/**
 * One estimator's result at one endpoint, and at one threshold or in one bin.
 *
 * @param estimate on the outcome's own scale, at the threshold as the caller would write it, or at the bin's start
 */
public record Cell(
        int endpoint,
        Estimator estimator,
        Optional<MarkerBin> bin,
        RiskEstimate estimate,
        Result.Diagnostics diagnostics) {
    public static final Comparator<Cell> ORDER = Comparator.comparingInt(Cell::endpoint)
            .thenComparing(Cell::estimator)
            .thenComparingDouble(cell -> cell.estimate().threshold());

    static Cell of(
            Job job,
            Weighting weighting,
            Balance balance,
            int endpoint,
            Optional<MarkerBin> bin,
            Targeting.Entry entry,
            Targeting.Targeted targeted) {
        Confidence confidence = job.question().confidence();
        Support support = targeted.support();
        double span = confidence.high() - confidence.low();
        Influence influence = targeted.influence().map(weighting::contributions).orElse(Influence.NONE);
        // With all the rows above v in one cluster, their contributions cancel.
        boolean cancels =
                targeted.status().hasInfluence() && influence.standardError() < 1e-6 * targeted.standardError();
        double[] marker = weighting.sample().marker();
        Nuisances.Fitted above = entry.fits().get(NuisanceKind.ABOVE);
        IntToDoubleFunction clever = i -> marker[i] < entry.threshold()
                ? 0
                : above == null ? 1 : 1 / Math.max(support.floor(), above.values()[i]);
        double excess = Math.pow(targeted.modelStandardError(), 2) - Math.pow(targeted.standardError(), 2);
        Widening widening =
                targeted.influence().isEmpty() ? Widening.NONE : weighting.widening(influence, excess, clever);
        RiskEstimate estimate = new RiskEstimate(
                bin.map(MarkerBin::from).orElse(job.direction().orient(entry.threshold())),
                Statuses.of(targeted.status(), support.overlap().weak())
                        .and(widening.status())
                        .and(cancels ? Status.NO_VARIATION : Status.OK),
                confidence.low() + span * targeted.estimate(),
                span == 1 ? influence : influence.times(span),
                widening,
                new RiskEstimate.Counts(
                        support.counts().effectiveSize(),
                        support.counts().events(),
                        support.counts().peoplePerRow()));
        double[] differences = balance.differences(clever);
        return new Cell(
                endpoint,
                entry.estimator(),
                bin,
                estimate,
                new Result.Diagnostics(
                        support,
                        differences,
                        Nuisances.Fitted.reports(entry.fits().values())));
    }

    /** Takes in the split that makes {@code count} in all; the diagnostics stay the first split's. */
    Cell averagedWith(Cell next, int count) {
        Statuses statuses = estimate.statuses().and(next.estimate.statuses());
        return with(
                statuses,
                estimate.value() + (next.estimate.value() - estimate.value()) / count,
                statuses.gravest().hasInfluence()
                        ? estimate.influence().times(1 - 1.0 / count).plus(1.0 / count, next.estimate.influence())
                        : Influence.NONE,
                estimate.widening().averagedWith(next.estimate.widening(), count));
    }

    /** Adds the spread of the splits' estimates to the variance. */
    Cell withSpread(String source, double[] splitEstimates) {
        return estimate.status().hasInfluence()
                ? with(
                        estimate.statuses(),
                        estimate.value(),
                        estimate.influence().plus(1, Influence.ofSplits(source, splitEstimates)),
                        estimate.widening())
                : this;
    }

    Cell withValue(double value) {
        return with(estimate.statuses(), value, estimate.influence(), estimate.widening());
    }

    public Cell and(Status doubt) {
        return with(estimate.statuses().and(doubt), estimate.value(), estimate.influence(), estimate.widening());
    }

    private Cell with(Statuses statuses, double value, Influence influence, Widening widening) {
        return new Cell(
                endpoint,
                estimator,
                bin,
                new RiskEstimate(estimate.threshold(), statuses, value, influence, widening, estimate.counts()),
                diagnostics);
    }
}
