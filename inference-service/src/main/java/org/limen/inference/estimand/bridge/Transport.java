package org.limen.inference.estimand.bridge;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.numeric.Weights;
import org.limen.core.table.Variable;
import org.limen.inference.estimand.marker.MarkerShape;
import org.limen.inference.estimand.risk.LawRatio;
import org.limen.inference.estimand.risk.PiledUp;
import org.limen.inference.sampling.Lift;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Influence;
import org.limen.inference.stats.Key;
import org.limen.inference.stats.Scale;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Widening;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.OtherStudy;
import org.limen.inference.study.Outcome;
import org.limen.inference.study.Units;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Nuisances;
import org.limen.inference.workflow.Progress;
import org.limen.inference.workflow.Split;
import org.limen.inference.workflow.Targeting;

/**
 * Carries one arm's outcome regression to another study's people. They are put under the arm's sample with no weight, so that
 * the same out-of-fold models predict for both, and one fluctuation moves both.
 */
final class Transport {
    final Strangers strangers;
    final PiledUp piled;

    private final Fits fits;
    private final OtherStudy.People people;
    private final Weighting both;
    private final Targeting.Targeter targeter;
    private final double[] alpha;

    /** @param marker the people's, oriented */
    Transport(Fits fits, OtherStudy.People people, double[] marker) {
        this.fits = fits;
        this.people = people;
        Weighting own = fits.split.weighting;
        MarkerShape shape = new MarkerShape(own.sample().marker(), own.weights());
        double[] snapped = shape.snapped(marker);
        LawRatio.Stack stack = stack(fits.split, people, snapped);
        LawRatio ratio = LawRatio.learn(fits.split, stack, shape);
        strangers = Strangers.among(people, snapped, own.sample(), shape, ratio.isRare());
        piled = PiledUp.of(own, shape, snapped, people.weights());
        alpha = padded(ratio.weights(), 0);
        both = Weighting.known(stack.rows(), padded(own.weights(), 0));
        Nuisances.Fitter fitter = fits.split.onOther(stack.rows(), both.weights(), stack.folds());
        Map<NuisanceKind, Nuisances.Fitted> fitted = new EnumMap<>(NuisanceKind.class);
        fits.outcome.forEach((kind, shared) -> fitted.put(
                kind,
                kind.isOfOutcome()
                        ? fitter.fitHazard(kind, fits.timeGrid, Progress::uncounted)
                        : new Nuisances.Fitted(
                                shared.vectors().stream()
                                        .map(values -> padded(values, kind.isHazard() ? 0 : 1))
                                        .toList(),
                                shared.report())));
        targeter = fits.job.targeting().on(both, fitted, fits.timeGrid);
    }

    Estimate risk(int h, Key key) {
        Scale scale = fits.job.question().scale();
        Outcome endpoint = both.sample().outcome().endpoints().get(h);
        List<Targeting.Entry> entry = List.of(new Targeting.Entry(0, new Targeting.Along(alpha, Map.of())));
        Targeting.Targeted found = targeter.targetAsWeighted(endpoint, entry).get(0);
        if (!found.status().hasInfluence()) {
            return Estimate.without(key, scale, Status.NOT_ESTIMABLE);
        }
        double[] targeted = targeter.fluctuate(endpoint, entry).get(0);
        Weighting own = fits.split.weighting;
        int n = own.weights().length;
        double[] theirs = Arrays.copyOfRange(targeted, n, targeted.length);
        double risk = Stats.mean(theirs, people.weights());
        // What is left of the trial's own influence function without its mean over W is α res.
        double[] influence = found.unweighted(both.weights()).orElseThrow();
        double total = Stats.sum(own.weights());
        Lift lift = new Lift(own);
        Lift.Errors errors = lift.of(
                Rows.compute(n, s -> (influence[s] - targeted[s] + found.estimate()) / total),
                Math.pow(found.modelStandardError(), 2) - Math.pow(found.standardError(), 2));
        double value = scale.low() + scale.width() * risk;
        Estimate ofTrial = lift.estimate(key, scale, value, errors.times(scale.width()))
                .and(Statuses.of(found.status(), found.support().overlap().weak()));
        return ofTrial.status().hasInfluence()
                ? Estimate.of(key, scale, value, 1, ofTrial, scale.width(), ofPeople(key, theirs, risk))
                : ofTrial;
    }

    /** The error of taking these people for their population. */
    private Estimate ofPeople(Key key, double[] risks, double mean) {
        double[] weights = Weights.normalized(people.weights(), "bridge");
        Influence influence =
                people.units().contributions(Rows.compute(risks.length, i -> weights[i] * (risks[i] - mean)));
        double[] totals = new double[people.units().count()];
        IntStream.range(0, weights.length).forEach(i -> totals[people.units().ids()[i]] += weights[i]);
        return new Estimate(
                key,
                Scale.REAL,
                Statuses.of(Status.OK),
                mean,
                influence,
                Widening.ofClusters(influence, 0, totals),
                Estimate.Counts.UNKNOWN);
    }

    private double[] padded(double[] values, double with) {
        return Doubles.concat(values, Rows.filled(people.weights().length, with));
    }

    /** The people get no outcome, and no follow-up. */
    private static LawRatio.Stack stack(Split split, OtherStudy.People people, double[] marker) {
        Cohort sample = split.weighting.sample();
        int added = marker.length;
        double[] values = Doubles.concat(sample.outcome().values(), new double[added]);
        Outcome outcome = sample.outcome() instanceof Outcome.TimeToEvent timed
                ? new Outcome.TimeToEvent(values, Doubles.concat(timed.time(), new double[added]), timed.horizons())
                : Outcome.of(values, sample.outcome().low(), sample.outcome().high());
        List<Variable> covariates = sample.covariates().stream()
                .flatMap(own -> people.covariates().stream()
                        .filter(other -> other.name().equals(own.name()))
                        .map(other ->
                                new Variable(own.name(), Doubles.concat(own.values(), other.values()), other.labels())))
                .toList();
        int[] ids = Ints.concat(
                sample.units().ids(),
                Arrays.stream(people.units().ids())
                        .map(id -> sample.units().count() + id)
                        .toArray());
        int[] folds = Arrays.stream(split.sampleFolds()).distinct().sorted().toArray();
        return new LawRatio.Stack(
                new Cohort(
                        sample.key(),
                        sample.name(),
                        Doubles.concat(sample.marker(), marker),
                        outcome,
                        covariates,
                        List.of(),
                        sample.units().clustered() || people.units().clustered()
                                ? Units.clusters(Variable.numeric("unit", Rows.compute(ids.length, r -> ids[r])))
                                : Units.independent(sample.key(), ids.length),
                        Optional.empty()),
                people.weights(),
                Ints.concat(
                        split.sampleFolds(),
                        Arrays.stream(people.units().ids())
                                .map(id -> folds[id % folds.length])
                                .toArray()));
    }
}
