package org.limen.inference.estimand.risk;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Support;
import org.limen.core.message.Status;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Influence;
import org.limen.inference.stats.Key;
import org.limen.inference.stats.Scale;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Widening;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Nuisances;
import org.limen.inference.workflow.Targeting;

/**
 * Turns what targeting gives into cells, on the outcome's own scale. It runs on each batch's thread.
 *
 * @param recoded the split's weighting with another marker, if the estimates are not of thresholds
 * @param keys gives the key of an oriented threshold
 */
public record RiskCells(Fits fits, Optional<Weighting> recoded, DoubleFunction<Key> keys, RowFaults faults) {
    public static RiskCells ofThresholds(Fits fits, RowFaults faults) {
        return new RiskCells(
                fits,
                Optional.empty(),
                threshold -> new Key.Threshold(fits.job.direction().orient(threshold)),
                faults);
    }

    Weighting weighting() {
        return recoded.orElse(fits.split.weighting);
    }

    Cell of(int endpoint, Targeting.Entry entry, Targeting.Targeted targeted) {
        Support support = targeted.support();
        double[] marker = weighting().sample().marker();
        Nuisances.Fitted above = entry.fits().get(NuisanceKind.ABOVE);
        IntToDoubleFunction clever = i -> entry.along().isPresent()
                ? entry.along().get().weight()[i]
                : marker[i] < entry.threshold()
                        ? 0
                        : above == null ? 1 : 1 / Math.max(support.floor(), above.values()[i]);
        Cell cell = new Cell(
                endpoint,
                entry.estimator(),
                estimate(keys.apply(entry.threshold()), targeted, clever),
                new Cell.Diagnostics(
                        support,
                        fits.balance.differences(clever),
                        Nuisances.Fitted.reports(entry.fits().values())));
        return fits.disclosure.estimate(
                fits.split, faults.check(fits.split.number, weighting(), entry, cell), entry, targeted);
    }

    /** @param clever what each row's sampling weight is multiplied by */
    private Estimate estimate(Key key, Targeting.Targeted targeted, IntToDoubleFunction clever) {
        Scale scale = fits.job.question().scale();
        Support.Counts counts = targeted.support().counts();
        Influence influence =
                targeted.influence().map(weighting()::contributions).orElse(Influence.NONE);
        // With all the rows above v in one cluster, their contributions cancel.
        boolean cancels =
                targeted.status().hasInfluence() && influence.standardError() < 1e-6 * targeted.standardError();
        double excess = Math.pow(targeted.modelStandardError(), 2) - Math.pow(targeted.standardError(), 2);
        Widening widening =
                targeted.influence().isEmpty() ? Widening.NONE : weighting().widening(influence, excess, clever);
        return new Estimate(
                key,
                scale,
                Statuses.of(targeted.status(), targeted.support().overlap().weak())
                        .and(widening.status())
                        .and(cancels ? Status.NO_VARIATION : Status.OK),
                scale.low() + scale.width() * targeted.estimate(),
                scale.width() == 1 ? influence : influence.times(scale.width()),
                widening,
                new Estimate.Counts(counts.effectiveSize(), counts.events(), counts.peoplePerRow()));
    }
}
