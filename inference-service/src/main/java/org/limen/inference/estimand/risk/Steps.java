package org.limen.inference.estimand.risk;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Strategy;
import org.limen.core.numeric.Rows;
import org.limen.inference.estimand.marker.MarkerBin;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Key;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Nuisances;
import org.limen.inference.workflow.Nuisances.Fitted;
import org.limen.inference.workflow.Projection;
import org.limen.inference.workflow.Question;
import org.limen.inference.workflow.Targeting;
import org.limen.inference.workflow.Targeting.Entry;
import org.limen.inference.workflow.Targeting.Targeted;

/**
 * Section 5.1.1's steps 1 to 7 for the risk if everyone's marker reached a threshold, on one split of one cohort. Any
 * other set of marker values is reached in the same way, once the marker is recoded as being in it.
 */
public final class Steps {
    /** A regression at every threshold costs about this many of the outcome's. */
    private static final double REGRESSIONS_COST = 4;

    /** A pooling strategy learns Q_v from the Q* of this many thresholds. */
    private static final int POOLED_THRESHOLDS = 8;

    private final Fits fits;
    private final Question question;
    private final List<Outcome> endpoints;
    private final Strategy strategy;
    private final Nuisances.Fitter fitter;
    private final Targeting.Targeter targeter;
    private final RiskCells cells;

    /** @param strategy by which a batch's thresholds share their regressions */
    public Steps(RiskCells cells, Strategy strategy) {
        this(cells, strategy, cells.fits().job.question());
    }

    private Steps(RiskCells cells, Strategy strategy, Question question) {
        this.cells = cells;
        this.strategy = strategy;
        fits = cells.fits();
        this.question = question;
        Weighting weighting = cells.weighting();
        endpoints = weighting.sample().outcome().endpoints();
        fitter = cells.recoded().isPresent() ? fits.split.onSample(weighting.sample()) : fits.fitter;
        targeter = fits.job.targeting().on(weighting, fits.outcome, fits.timeGrid);
    }

    /** The srTMLE of the risk within one bin, at each endpoint, whichever estimators the analysis has. */
    public static List<Cell> inBin(Fits fits, MarkerBin bin, Key key, RowFaults faults) {
        Weighting inside = bin.indicator(fits.split.weighting, fits.job.direction());
        Steps steps = new Steps(
                new RiskCells(fits, Optional.of(inside), one -> key, faults),
                Strategy.PER_THRESHOLD,
                fits.job.question().only(Estimator.SRTMLE));
        return steps.target(steps.fit(new double[] {1}, 0), 0);
    }

    /** The work of fitting and targeting a whole curve. */
    public static double cost(Question question, int endpoints) {
        return endpoints
                + REGRESSIONS_COST
                        * (commonKinds(question).size() + (question.needs(NuisanceKind.SEQUENTIAL) ? endpoints : 0));
    }

    /**
     * g_v and the binTMLE's regressions; then steps 1 to 3, and step 4's regression of Q*.
     *
     * @param thresholds oriented
     * @param share the batch's part of the planned work
     */
    public List<ThresholdFits> fit(double[] thresholds, double share) {
        List<ThresholdFits> batch =
                Arrays.stream(thresholds).mapToObj(ThresholdFits::new).toList();
        for (NuisanceKind kind : commonKinds(question)) {
            List<Fitted> fitted = fitAt(kind, thresholds, Map.of(), share);
            IntStream.range(0, thresholds.length)
                    .forEach(j -> batch.get(j).common().put(kind, fitted.get(j)));
        }
        for (List<Fitted> fitted : fits.job
                .workers()
                .map(
                        question.needs(NuisanceKind.SEQUENTIAL) ? endpoints.size() : 0,
                        h -> fitAt(NuisanceKind.SEQUENTIAL, thresholds, fluctuate(endpoints.get(h), batch), share))) {
            IntStream.range(0, thresholds.length)
                    .forEach(j -> batch.get(j).sequential().add(fitted.get(j)));
        }
        return batch;
    }

    /** Steps 5 to 7. The efficient two-phase estimator needs a first pass, whose influence functions give H. */
    public List<Cell> target(List<ThresholdFits> batch, double share) {
        return fits.job.workers().map(endpoints.size(), h -> target(batch, h, share)).stream()
                .flatMap(List::stream)
                .toList();
    }

    private List<Cell> target(List<ThresholdFits> batch, int h, double share) {
        DoubleConsumer done = fits.progress.begin("targeting", share);
        fits.projection.ifPresent(learner -> project(learner, batch, h));
        List<Entry> entries = entries(batch, h);
        List<Targeted> targeted = targeter.target(endpoints.get(h), entries);
        List<Cell> found = IntStream.range(0, entries.size())
                .mapToObj(e -> cells.of(h, entries.get(e), targeted.get(e)))
                .toList();
        done.accept(1);
        return found;
    }

    /** Steps 1 to 3: Q*, by position in the batch. */
    private Map<Integer, double[]> fluctuate(Outcome endpoint, List<ThresholdFits> batch) {
        int[] chosen = Rows.spread(batch.size(), strategy.pools() ? POOLED_THRESHOLDS : batch.size());
        List<double[]> targeted = targeter.fluctuate(
                endpoint,
                Arrays.stream(chosen)
                        .mapToObj(batch::get)
                        .map(own -> new Entry(
                                own.threshold(),
                                Estimator.SRTMLE,
                                Map.of(NuisanceKind.ABOVE, own.common().get(NuisanceKind.ABOVE)),
                                Optional.empty()))
                        .toList());
        return IntStream.range(0, chosen.length).boxed().collect(Collectors.toMap(a -> chosen[a], targeted::get));
    }

    private void project(Projection learner, List<ThresholdFits> batch, int endpoint) {
        List<ThresholdFits> lacking = batch.stream()
                .filter(own -> entries(List.of(own), endpoint).stream()
                        .anyMatch(entry -> entry.projection().isEmpty()))
                .toList();
        if (lacking.isEmpty()) {
            return;
        }
        List<Entry> plain = entries(lacking, endpoint).stream()
                .map(entry -> new Entry(entry.threshold(), entry.estimator(), entry.fits(), Optional.empty()))
                .toList();
        Iterator<Entry> projected = learner.addTo(plain, targeter.targetAsWeighted(endpoints.get(endpoint), plain))
                .iterator();
        for (ThresholdFits own : lacking) {
            for (Estimator estimator : question.estimators()) {
                projected
                        .next()
                        .projection()
                        .ifPresent(values -> own.projections().put(new ThresholdFits.Key(endpoint, estimator), values));
            }
        }
    }

    private List<Entry> entries(List<ThresholdFits> batch, int endpoint) {
        return batch.stream()
                .flatMap(own -> question.estimators().stream()
                        .map(estimator -> own.entry(new ThresholdFits.Key(endpoint, estimator))))
                .toList();
    }

    private List<Fitted> fitAt(NuisanceKind kind, double[] thresholds, Map<Integer, double[]> responses, double share) {
        return fitter.fitAt(
                kind,
                IntStream.range(0, thresholds.length)
                        .mapToObj(j -> new Nuisances.At(thresholds[j], Optional.ofNullable(responses.get(j))))
                        .toList(),
                strategy,
                fits.progress.begin(
                        kind == NuisanceKind.ABOVE
                                ? "probability of reaching each threshold"
                                : "risk above each threshold",
                        REGRESSIONS_COST * share));
    }

    /** The regressions at each threshold that serve every endpoint. */
    private static List<NuisanceKind> commonKinds(Question question) {
        return Stream.of(NuisanceKind.ABOVE, NuisanceKind.OBSERVATION_ABOVE, NuisanceKind.OUTCOME_ABOVE)
                .filter(question::needs)
                .toList();
    }
}
