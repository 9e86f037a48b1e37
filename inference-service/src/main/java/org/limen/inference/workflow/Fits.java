package org.limen.inference.workflow;

import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.checks.Balance;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;

/** What the estimands share on one split of one cohort. The outcome's regressions are fitted on construction. */
public final class Fits {
    public final Job job;
    public final Split split;
    public final Progress.Part progress;
    public final Balance balance;
    public final Disclosure disclosure;

    /** Fits on the rows with a marker. */
    public final Nuisances.Fitter fitter;

    /** Q and G, or the hazards; none unless an estimand uses them. */
    public final Map<NuisanceKind, Nuisances.Fitted> outcome = new EnumMap<>(NuisanceKind.class);

    /** The right ends of the hazards' intervals; there are none without times. */
    public final double[] timeGrid;

    /** Absent unless π is targeted. */
    public final Optional<Projection> projection;

    /** By the very array that an estimation gave. */
    private final IdentityHashMap<double[], Map<NuisanceKind, Nuisances.Fitted>> elsewhere = new IdentityHashMap<>();

    Fits(
            Job job,
            Split split,
            Balance balance,
            Disclosure disclosure,
            Progress.Size size,
            List<? extends Estimation> estimations) {
        this.job = job;
        this.split = split;
        this.balance = balance;
        this.disclosure = disclosure;
        Cohort sample = split.weighting.sample();
        List<NuisanceKind> kinds = estimations.stream().anyMatch(estimation -> estimation.needsOutcome(job.question()))
                ? kinds(sample)
                : List.of();
        timeGrid = sample.outcome() instanceof Outcome.TimeToEvent timed
                ? TimeGrid.of(timed, job.question().fitting().timeIntervals())
                : new double[0];
        int endpoints = sample.outcome().endpoints().size();
        double cost = estimations.stream()
                .mapToDouble(estimation -> estimation.cost(job.question(), endpoints))
                .sum();
        progress = job.progress().part(size, kinds.size() + cost);
        fitter = split.onSample(sample);
        List<double[]> others = estimations.stream()
                .flatMap(estimation -> estimation.otherMarkers().stream())
                .toList();
        List<List<Nuisances.Fitted>> all = job.workers().map(kinds.size(), k -> fit(kinds.get(k), others));
        for (NuisanceKind kind : kinds) {
            List<Nuisances.Fitted> fitted = all.get(kinds.indexOf(kind));
            outcome.put(kind, fitted.get(0));
            for (int k = 1; k < fitted.size(); k++) {
                elsewhere
                        .computeIfAbsent(others.get(k - 1), marker -> new EnumMap<>(NuisanceKind.class))
                        .put(kind, fitted.get(k));
            }
        }
        projection = split.projection();
        disclosure.split(this);
    }

    /** Q, or the hazards of the event and of any competing one, at one of {@link Estimation#otherMarkers}. */
    public Map<NuisanceKind, Nuisances.Fitted> elsewhere(double[] marker) {
        return Objects.requireNonNull(elsewhere.get(marker));
    }

    /** The risk that those give each row, by the endpoint's horizon if it has one. */
    public double[] riskElsewhere(double[] marker, Outcome endpoint) {
        Map<NuisanceKind, Nuisances.Fitted> fitted = elsewhere(marker);
        if (!(endpoint instanceof Outcome.TimeToEvent timed)) {
            return Objects.requireNonNull(fitted.get(NuisanceKind.OUTCOME)).values();
        }
        List<double[]> event =
                Objects.requireNonNull(fitted.get(NuisanceKind.EVENT_HAZARD)).vectors();
        Nuisances.Fitted competing = fitted.get(NuisanceKind.COMPETING_HAZARD);
        int last = Stats.firstAtLeast(timeGrid, timed.horizon());
        return Rows.compute(event.get(0).length, i -> {
            double risk = 0;
            for (int k = last; k >= 0; k--) {
                double other = competing == null ? 0 : competing.vectors().get(k)[i];
                risk = event.get(k)[i] + Math.max(0, 1 - event.get(k)[i] - other) * risk;
            }
            return Math.min(1, risk);
        });
    }

    private List<Nuisances.Fitted> fit(NuisanceKind kind, List<double[]> others) {
        return fitter.fitAndPredict(
                kind, timeGrid, kind.isOfOutcome() ? others : List.of(), progress.begin("outcome regression", 1));
    }

    private static List<NuisanceKind> kinds(Cohort sample) {
        if (sample.outcome() instanceof Outcome.TimeToEvent timed) {
            return timed.competingRows().length == 0
                    ? List.of(NuisanceKind.EVENT_HAZARD, NuisanceKind.CENSORING_HAZARD)
                    : List.of(NuisanceKind.EVENT_HAZARD, NuisanceKind.COMPETING_HAZARD, NuisanceKind.CENSORING_HAZARD);
        }
        return IntStream.range(0, sample.rows()).anyMatch(sample.outcome()::isUnknown)
                ? List.of(NuisanceKind.OUTCOME, NuisanceKind.OBSERVATION)
                : List.of(NuisanceKind.OUTCOME);
    }
}
