package org.limen.inference.estimand.risk;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Support;
import org.limen.core.message.Enough;
import org.limen.core.message.Notice;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.table.Variable;
import org.limen.inference.checks.Imbalance;
import org.limen.inference.checks.UnreachedPeople;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Nuisances;
import org.limen.inference.workflow.Targeting;

/**
 * Checks one cohort's estimates as they are made, from any thread, and keeps a sentence for each kind of fault: that of
 * the loosest threshold at which it shows.
 */
public final class RowFaults {
    private final Map<Kind, Found> found = new ConcurrentSkipListMap<>();

    private final Wording wording;

    /**
     * An estimand's words for its rows.
     *
     * @param at goes before a row's place
     * @param reach what some people hardly ever do
     * @param easier what more people would reach
     */
    public record Wording(String at, String reach, String easier) {
        public static final Wording THRESHOLDS =
                new Wording("at threshold ", "reach the thresholds", "looser thresholds");
    }

    RowFaults(Wording wording) {
        this.wording = wording;
    }

    private enum Kind {
        UNREACHED(Status.WEAK_OVERLAP),

        UNOBSERVED(Status.WEAK_OVERLAP),
        FEW_NON_EVENTS(Status.FEW_EVENTS),
        UNBALANCED(Status.UNBALANCED);

        final Status status;

        Kind(Status status) {
            this.status = status;
        }
    }

    private record Found(int split, Cell cell, double threshold, Supplier<Notice> notice) {
        static final Comparator<Found> ORDER = Comparator.comparingInt(Found::split)
                .thenComparingDouble(Found::threshold)
                .thenComparing(Found::cell, Cell.ORDER);
    }

    /** The cell, with the status of any fault that targeting cannot see. */
    public Cell check(int split, Weighting weighting, Targeting.Entry entry, Cell cell) {
        Cohort sample = weighting.sample();
        Support support = cell.diagnostics().support();
        Nuisances.Fitted above = entry.fits().get(NuisanceKind.ABOVE);
        BiConsumer<Kind, Supplier<Notice>> keep = (kind, notice) ->
                found.merge(kind, new Found(split, cell, entry.threshold(), notice), BinaryOperator.minBy(Found.ORDER));
        String where = wording.at() + Text.rounded(cell.estimate().place(), 4);
        if (support.overlap().weak() && above != null && support.overlap().unreachedBelow() > 0) {
            keep.accept(
                    Kind.UNREACHED,
                    () -> sample.notice(
                            "WEAK_OVERLAP",
                            UnreachedPeople.sentence(
                                    weighting,
                                    i -> above.values()[i] < support.overlap().unreachedBelow(),
                                    wording.reach(),
                                    wording.easier())));
        } else if (support.overlap().weak()) {
            keep.accept(
                    Kind.UNOBSERVED,
                    () -> sample.notice(
                            "WEAK_OBSERVATION",
                            unobserved(sample.outcome().endpoints().get(cell.endpoint()))));
        }
        if (cell.estimate().status() == Status.FEW_EVENTS && support.counts().events() >= Enough.FOR_A_VARIANCE) {
            keep.accept(
                    Kind.FEW_NON_EVENTS,
                    () -> sample.notice(
                            "FEW_NON_EVENTS",
                            "There are " + support.counts().events() + " events " + where + ", but fewer than "
                                    + Enough.FOR_A_VARIANCE
                                    + " people there are known to be without one, so the interval is rough."));
        }
        if (above == null || !cell.estimate().status().hasEstimate()) {
            return cell;
        }
        Optional<Imbalance.Finding> imbalance =
                imbalance(weighting, entry.threshold(), i -> Math.max(support.floor(), above.values()[i]));
        imbalance.ifPresent(finding -> keep.accept(
                Kind.UNBALANCED,
                () -> sample.notice(
                        "UNBALANCED",
                        "After weighting, the people " + where + " still differ from the cohort in "
                                + finding.describe()
                                + ". Some levels may hardly ever reach the rows marked UNBALANCED. Merge small levels, use "
                                + wording.easier() + ", or try another learner.")));
        return imbalance.isPresent() ? cell.and(Status.UNBALANCED) : cell;
    }

    /** They explain statuses that the cells already have, so they reach no row. */
    public Stream<Doubt> doubts() {
        return found.entrySet().stream()
                .map(one ->
                        new Doubt(one.getKey().status, one.getValue().notice().get(), row -> false));
    }

    /** A two-level factor is one term, which no learner shrinks away. */
    private static Optional<Imbalance.Finding> imbalance(
            Weighting weighting, double threshold, IntToDoubleFunction probability) {
        Cohort sample = weighting.sample();
        List<Variable> factors = sample.covariates().stream()
                .filter(covariate -> covariate.hasMoreLevelsThan(2))
                .toList();
        return factors.isEmpty()
                ? Optional.empty()
                : new Imbalance(weighting.weights(), i -> sample.marker()[i] >= threshold, probability)
                        .amongFactors(factors, sample.covariates(), sample.units());
    }

    private static String unobserved(Outcome endpoint) {
        return endpoint instanceof Outcome.TimeToEvent timed
                ? "Follow-up is short: in the rows marked WEAK_OVERLAP, some people have almost no chance of being followed to time "
                        + Text.number(timed.horizon())
                        + ", so their risk is the model's guess. Choose an earlier horizon."
                : "In the rows marked WEAK_OVERLAP, some people have almost no chance of a known outcome, so their risk is the model's guess. Find their outcomes, or leave that kind of person out ({options.where}).";
    }
}
