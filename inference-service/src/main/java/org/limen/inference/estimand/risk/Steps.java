package org.limen.inference.estimand.risk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Strategy;
import org.limen.core.numeric.Rows;
import org.limen.inference.estimand.threshold.Anchors;
import org.limen.inference.estimand.threshold.Grids;
import org.limen.inference.estimand.threshold.Interpolation;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Job;
import org.limen.inference.workflow.Nuisances;
import org.limen.inference.workflow.Nuisances.At;
import org.limen.inference.workflow.Nuisances.Fitted;
import org.limen.inference.workflow.Progress;
import org.limen.inference.workflow.Question;
import org.limen.inference.workflow.Split;
import org.limen.inference.workflow.Targeting;
import org.limen.inference.workflow.Targeting.Entry;
import org.limen.inference.workflow.Targeting.Targeted;

/** Section 5.1.1's steps 1 to 7, for one cohort and one split into folds. Q and G are fitted on construction. */
public final class Steps {
    /** A pooling strategy learns Q_v from the Q* of this many thresholds. */
    private static final int POOLED_THRESHOLDS = 8;

    /** Q and G, or the hazards. */
    public final Map<NuisanceKind, Fitted> shared;
    /** The right ends of the hazards' intervals; there are none without times. */
    public final double[] timeGrid;

    private final Job job;
    private final Question question;
    private final Cohort sample;
    private final double[] weights;
    private final List<Outcome> endpoints;
    private final double[] thresholds;
    private final Strategy strategy;
    private final Anchors anchors;
    private final Progress.Part progress;
    private final Nuisances.Fitter fitter;
    private final Targeting.Targeter targeter;
    private final Optional<Projection> projection;

    /** Takes each targeted estimate, on its batch's thread, and keeps what it needs of the vectors. */
    public interface Collector<T> {
        T take(int endpoint, Entry entry, Targeted targeted);
    }

    /** @param thresholds oriented and increasing */
    public Steps(Job job, Split split, double[] thresholds, Progress.Size size) {
        this.job = job;
        this.thresholds = thresholds;
        shared = new EnumMap<>(NuisanceKind.class);
        question = job.question();
        sample = split.weighting.sample();
        weights = split.weighting.weights();
        endpoints = sample.outcome().endpoints();
        boolean everyone =
                thresholds.length == 1 && Arrays.stream(sample.marker()).allMatch(a -> a >= thresholds[0]);
        strategy = everyone || !question.strategy().pools() ? Strategy.PER_THRESHOLD : question.strategy();
        anchors = question.strategy() == Strategy.INTERPOLATED
                ? Anchors.of(sample.marker(), weights, endpoints.get(0), thresholds)
                : Anchors.all(thresholds.length);
        timeGrid = sample.outcome() instanceof Outcome.TimeToEvent timed
                ? Grids.times(timed, question.timeIntervals())
                : new double[0];
        progress = job.progress().part(size, planned(), endpoints.size());
        fitter = split.onSample(sample);
        for (NuisanceKind kind : sharedKinds()) {
            DoubleConsumer done = progress.fitting(kind, 1);
            shared.put(
                    kind,
                    sample.outcome() instanceof Outcome.TimeToEvent
                            ? fitter.fitHazard(kind, timeGrid, done)
                            : fitter.fit(kind, done));
        }
        targeter = job.targeting().on(split.weighting, shared, timeGrid);
        projection = split.projection();
    }

    /** The steps for a bin: the same Q and G, and its {@linkplain MarkerBin#indicator indicator} in place of A ≥ v. */
    public Steps(Steps curve, Split split, Weighting indicator) {
        job = curve.job;
        question = curve.question;
        shared = curve.shared;
        timeGrid = curve.timeGrid;
        endpoints = curve.endpoints;
        projection = curve.projection;
        sample = indicator.sample();
        weights = indicator.weights();
        thresholds = new double[] {1};
        strategy = Strategy.PER_THRESHOLD;
        anchors = Anchors.all(1);
        progress = job.progress().part(Progress.Size.UNPLANNED, planned(), endpoints.size());
        fitter = split.onSample(sample);
        targeter = job.targeting().on(indicator, shared, timeGrid);
    }

    /**
     * Every estimate. Thresholds that share regressions are fitted together, and only targeted in batches.
     *
     * @param covariates the sample's, encoded
     */
    public <T> List<T> run(int cohortRows, double[][] covariates, Collector<T> collector) {
        if (strategy.pools()) {
            List<ThresholdFits> all = fit(thresholds, 1);
            return inBatches(
                    Rows.all(thresholds.length),
                    cohortRows,
                    batch -> target(Arrays.stream(batch).mapToObj(all::get).toList(), collector));
        }
        int[] between = anchors.between();
        ThresholdFits.Anchor[] kept = new ThresholdFits.Anchor[thresholds.length];
        List<T> found = new ArrayList<>(inBatches(anchors.fitted(), cohortRows, batch -> {
            List<ThresholdFits> fits =
                    fit(Rows.pick(thresholds, batch), (double) batch.length / anchors.fitted().length);
            List<T> collected = target(fits, collector);
            for (int k = 0; k < batch.length && between.length > 0; k++) {
                kept[batch[k]] = fits.get(k).asAnchor();
            }
            return collected;
        }));
        Interpolation interpolation = new Interpolation(anchors, thresholds, kept);
        int[] refused = interpolation.refused(sample.marker(), weights, covariates);
        found.addAll(inBatches(refused, cohortRows, batch -> target(fit(Rows.pick(thresholds, batch), 0), collector)));
        found.addAll(inBatches(
                Arrays.stream(between)
                        .filter(j -> Arrays.binarySearch(refused, j) < 0)
                        .toArray(),
                cohortRows,
                batch -> target(Arrays.stream(batch).mapToObj(interpolation::at).toList(), collector)));
        return found;
    }

    private <T> List<T> inBatches(int[] positions, int cohortRows, Function<int[], List<T>> work) {
        return job.nuisances()
                .inBatches(positions.length, cohortRows, batch -> work.apply(Rows.pick(positions, batch)));
    }

    /**
     * g_v and the binTMLE's regressions; then steps 1 to 3, and step 4's regression of Q*.
     *
     * @param share the batch's part of the planned work
     */
    private List<ThresholdFits> fit(double[] batch, double share) {
        List<ThresholdFits> fits =
                Arrays.stream(batch).mapToObj(ThresholdFits::new).toList();
        for (NuisanceKind kind : commonKinds()) {
            List<Fitted> fitted = fitAt(kind, batch, Map.of(), share);
            IntStream.range(0, batch.length).forEach(j -> fits.get(j).common().put(kind, fitted.get(j)));
        }
        for (Outcome endpoint : question.needs(NuisanceKind.SEQUENTIAL) ? endpoints : List.<Outcome>of()) {
            List<Fitted> fitted = fitAt(NuisanceKind.SEQUENTIAL, batch, fluctuate(endpoint, fits), share);
            IntStream.range(0, batch.length)
                    .forEach(j -> fits.get(j).sequential().add(fitted.get(j)));
        }
        return fits;
    }

    /** Steps 1 to 3: Q*, by position in the batch. */
    private Map<Integer, double[]> fluctuate(Outcome endpoint, List<ThresholdFits> batch) {
        int[] chosen = Rows.spread(batch.size(), strategy == Strategy.PER_THRESHOLD ? batch.size() : POOLED_THRESHOLDS);
        List<double[]> targeted = targeter.fluctuate(
                endpoint,
                Arrays.stream(chosen)
                        .mapToObj(batch::get)
                        .map(fits -> new Entry(
                                fits.threshold(),
                                Estimator.SRTMLE,
                                Map.of(NuisanceKind.ABOVE, fits.common().get(NuisanceKind.ABOVE)),
                                Optional.empty()))
                        .toList());
        return IntStream.range(0, chosen.length).boxed().collect(Collectors.toMap(a -> chosen[a], targeted::get));
    }

    /** Steps 5 to 7. The efficient two-phase estimator needs a first pass, whose influence functions give H. */
    private <T> List<T> target(List<ThresholdFits> batch, Collector<T> collector) {
        List<T> collected = new ArrayList<>();
        for (int h = 0; h < endpoints.size(); h++) {
            DoubleConsumer done = progress.targeting((double) batch.size() / thresholds.length);
            Outcome endpoint = endpoints.get(h);
            int horizon = h;
            projection.ifPresent(learner -> project(learner, batch, horizon));
            List<Entry> entries = entries(batch, h);
            List<Targeted> targeted = targeter.target(endpoint, entries);
            for (int e = 0; e < entries.size(); e++) {
                collected.add(collector.take(h, entries.get(e), targeted.get(e)));
            }
            done.accept(1);
        }
        return collected;
    }

    private void project(Projection learner, List<ThresholdFits> batch, int endpoint) {
        List<ThresholdFits> lacking = batch.stream()
                .filter(fits -> entries(List.of(fits), endpoint).stream()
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
        for (ThresholdFits fits : lacking) {
            for (Estimator estimator : question.estimators()) {
                projected
                        .next()
                        .projection()
                        .ifPresent(
                                values -> fits.projections().put(new ThresholdFits.Key(endpoint, estimator), values));
            }
        }
    }

    private List<Entry> entries(List<ThresholdFits> batch, int endpoint) {
        return batch.stream()
                .flatMap(fits -> question.estimators().stream()
                        .map(estimator -> fits.entry(new ThresholdFits.Key(endpoint, estimator))))
                .toList();
    }

    private List<Fitted> fitAt(NuisanceKind kind, double[] batch, Map<Integer, double[]> responses, double share) {
        return fitter.fitAt(
                kind,
                IntStream.range(0, batch.length)
                        .mapToObj(j -> new At(batch[j], Optional.ofNullable(responses.get(j))))
                        .toList(),
                strategy,
                progress.fitting(kind, share));
    }

    private List<NuisanceKind> planned() {
        return Stream.of(
                        sharedKinds(),
                        commonKinds(),
                        Collections.nCopies(
                                question.needs(NuisanceKind.SEQUENTIAL) ? endpoints.size() : 0,
                                NuisanceKind.SEQUENTIAL))
                .flatMap(List::stream)
                .toList();
    }

    private List<NuisanceKind> sharedKinds() {
        if (!question.needs(NuisanceKind.SEQUENTIAL)) {
            return List.of();
        }
        if (sample.outcome() instanceof Outcome.TimeToEvent timed) {
            return timed.competingRows().length == 0
                    ? List.of(NuisanceKind.EVENT_HAZARD, NuisanceKind.CENSORING_HAZARD)
                    : List.of(NuisanceKind.EVENT_HAZARD, NuisanceKind.COMPETING_HAZARD, NuisanceKind.CENSORING_HAZARD);
        }
        return IntStream.range(0, sample.rows()).anyMatch(sample.outcome()::isUnknown)
                ? List.of(NuisanceKind.OUTCOME, NuisanceKind.OBSERVATION)
                : List.of(NuisanceKind.OUTCOME);
    }

    /** The regressions at each threshold that serve every endpoint. */
    private List<NuisanceKind> commonKinds() {
        return Stream.of(NuisanceKind.ABOVE, NuisanceKind.OBSERVATION_ABOVE, NuisanceKind.OUTCOME_ABOVE)
                .filter(question::needs)
                .toList();
    }
}
