package org.limen.inference.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.numeric.Rows;
import org.limen.inference.analysis.Nuisances.At;
import org.limen.inference.analysis.Nuisances.Fitted;
import org.limen.inference.analysis.Nuisances.Kind;
import org.limen.inference.analysis.Nuisances.Sharing;
import org.limen.inference.analysis.Targeting.Entry;
import org.limen.inference.analysis.Targeting.Targeted;
import org.limen.inference.design.Cohort;
import org.limen.inference.design.Grids;
import org.limen.inference.design.Outcome;
import org.limen.inference.design.Weighting;

/** Section 5.1.1's steps 1 to 7, for one cohort and one split into folds. Q and G are fitted on construction. */
final class Steps {
    /** A pooling strategy learns Q_v from the Q* of this many thresholds. */
    private static final int ANCHORS = 8;

    /** Q and G, or the hazards. */
    final Map<Kind, Fitted> shared;
    /** The right ends of the hazards' intervals; there are none without times. */
    final double[] timeGrid;

    private final Job job;
    private final Question question;
    private final Cohort sample;
    private final List<Outcome> endpoints;
    private final double[] thresholds;
    private final Sharing sharing;
    private final Progress.Part progress;
    private final Nuisances.Fitter fitter;
    private final Targeting.Targeter targeter;
    private final Optional<Projection> projection;

    /** Takes each targeted estimate, on its batch's thread, and keeps what it needs of the vectors. */
    interface Collector<T> {
        T take(int endpoint, Entry entry, Targeted targeted);
    }

    /** One threshold's regressions; Q_v has one for each endpoint. */
    private record Fits(double threshold, Map<Kind, Fitted> common, List<Fitted> sequential) {}

    /** @param thresholds oriented and increasing */
    Steps(Job job, Split split, double[] thresholds, Progress.Size size) {
        this.job = job;
        this.thresholds = thresholds;
        shared = new EnumMap<>(Kind.class);
        question = job.question();
        sample = split.weighting.sample();
        endpoints = sample.outcome().endpoints();
        boolean everyone =
                thresholds.length == 1 && Arrays.stream(sample.marker()).allMatch(a -> a >= thresholds[0]);
        sharing = everyone ? Sharing.PER_THRESHOLD : question.sharing();
        timeGrid = sample.outcome() instanceof Outcome.TimeToEvent timed
                ? Grids.times(timed, question.timeIntervals())
                : new double[0];
        progress = job.progress().part(size, planned(), endpoints.size());
        fitter = split.onSample(sample);
        for (Kind kind : sharedKinds()) {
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
    Steps(Steps curve, Split split, Weighting indicator) {
        job = curve.job;
        question = curve.question;
        shared = curve.shared;
        timeGrid = curve.timeGrid;
        endpoints = curve.endpoints;
        projection = curve.projection;
        sample = indicator.sample();
        thresholds = new double[] {1};
        sharing = Sharing.PER_THRESHOLD;
        progress = job.progress().part(Progress.Size.UNPLANNED, planned(), endpoints.size());
        fitter = split.onSample(sample);
        targeter = job.targeting().on(indicator, shared, timeGrid);
    }

    /** Every estimate. Thresholds that share regressions are fitted together, and only targeted in batches. */
    <T> List<T> run(int cohortRows, Collector<T> collector) {
        if (sharing == Sharing.PER_THRESHOLD) {
            return job.nuisances()
                    .inBatches(
                            thresholds.length,
                            cohortRows,
                            batch -> target(fit(Rows.pick(thresholds, batch)), collector));
        }
        List<Fits> all = fit(thresholds);
        return job.nuisances()
                .inBatches(
                        thresholds.length,
                        cohortRows,
                        batch -> target(Arrays.stream(batch).mapToObj(all::get).toList(), collector));
    }

    /** g_v and the binTMLE's regressions; then steps 1 to 3, and step 4's regression of Q*. */
    private List<Fits> fit(double[] batch) {
        List<Fits> fits = Arrays.stream(batch)
                .mapToObj(v -> new Fits(v, new EnumMap<>(Kind.class), new ArrayList<>()))
                .toList();
        for (Kind kind : commonKinds()) {
            List<Fitted> fitted = fitAt(kind, batch, Map.of());
            IntStream.range(0, batch.length).forEach(j -> fits.get(j).common().put(kind, fitted.get(j)));
        }
        for (Outcome endpoint : question.needs(Kind.SEQUENTIAL) ? endpoints : List.<Outcome>of()) {
            List<Fitted> fitted = fitAt(Kind.SEQUENTIAL, batch, fluctuate(endpoint, fits));
            IntStream.range(0, batch.length)
                    .forEach(j -> fits.get(j).sequential().add(fitted.get(j)));
        }
        return fits;
    }

    /** Steps 1 to 3: Q*, by position in the batch. */
    private Map<Integer, double[]> fluctuate(Outcome endpoint, List<Fits> batch) {
        int[] anchors = Rows.spread(batch.size(), sharing == Sharing.PER_THRESHOLD ? batch.size() : ANCHORS);
        List<double[]> targeted = targeter.fluctuate(
                endpoint,
                Arrays.stream(anchors)
                        .mapToObj(batch::get)
                        .map(fits -> new Entry(
                                fits.threshold(),
                                Estimator.SRTMLE,
                                Map.of(Kind.ABOVE, fits.common().get(Kind.ABOVE)),
                                Optional.empty()))
                        .toList());
        return IntStream.range(0, anchors.length).boxed().collect(Collectors.toMap(a -> anchors[a], targeted::get));
    }

    /** Steps 5 to 7. The efficient two-phase estimator needs a first pass, whose influence functions give H. */
    private <T> List<T> target(List<Fits> batch, Collector<T> collector) {
        List<T> collected = new ArrayList<>();
        for (int h = 0; h < endpoints.size(); h++) {
            DoubleConsumer done = progress.targeting((double) batch.size() / thresholds.length);
            Outcome endpoint = endpoints.get(h);
            List<Entry> entries = entries(batch, h);
            List<Targeted> targeted = targeter.target(
                    endpoint,
                    projection
                            .map(learner -> learner.addTo(entries, targeter.targetAsWeighted(endpoint, entries)))
                            .orElse(entries));
            for (int e = 0; e < entries.size(); e++) {
                collected.add(collector.take(h, entries.get(e), targeted.get(e)));
            }
            done.accept(1);
        }
        return collected;
    }

    private List<Entry> entries(List<Fits> batch, int endpoint) {
        List<Entry> entries = new ArrayList<>();
        for (Fits fits : batch) {
            for (Estimator estimator : question.estimators()) {
                Map<Kind, Fitted> own = new LinkedHashMap<>();
                for (Kind kind : estimator.nuisances()) {
                    own.put(
                            kind,
                            kind == Kind.SEQUENTIAL
                                    ? fits.sequential().get(endpoint)
                                    : fits.common().get(kind));
                }
                entries.add(new Entry(fits.threshold(), estimator, own, Optional.empty()));
            }
        }
        return entries;
    }

    private List<Fitted> fitAt(Kind kind, double[] batch, Map<Integer, double[]> responses) {
        return fitter.fitAt(
                kind,
                IntStream.range(0, batch.length)
                        .mapToObj(j -> new At(batch[j], Optional.ofNullable(responses.get(j))))
                        .toList(),
                sharing,
                progress.fitting(kind, (double) batch.length / thresholds.length));
    }

    private List<Kind> planned() {
        return Stream.of(
                        sharedKinds(),
                        commonKinds(),
                        Collections.nCopies(question.needs(Kind.SEQUENTIAL) ? endpoints.size() : 0, Kind.SEQUENTIAL))
                .flatMap(List::stream)
                .toList();
    }

    private List<Kind> sharedKinds() {
        if (!question.needs(Kind.SEQUENTIAL)) {
            return List.of();
        }
        if (sample.outcome() instanceof Outcome.TimeToEvent timed) {
            return timed.competingRows().length == 0
                    ? List.of(Kind.EVENT_HAZARD, Kind.CENSORING_HAZARD)
                    : List.of(Kind.EVENT_HAZARD, Kind.COMPETING_HAZARD, Kind.CENSORING_HAZARD);
        }
        return IntStream.range(0, sample.rows()).anyMatch(sample.outcome()::isUnknown)
                ? List.of(Kind.OUTCOME, Kind.OBSERVATION)
                : List.of(Kind.OUTCOME);
    }

    /** The regressions at each threshold that serve every endpoint. */
    private List<Kind> commonKinds() {
        return Stream.of(Kind.ABOVE, Kind.OBSERVATION_ABOVE, Kind.OUTCOME_ABOVE)
                .filter(question::needs)
                .toList();
    }
}
