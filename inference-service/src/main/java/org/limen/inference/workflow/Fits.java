package org.limen.inference.workflow;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.limen.core.estimation.NuisanceKind;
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

    /** Q and G, or the hazards; none unless the srTMLE is wanted. */
    public final Map<NuisanceKind, Nuisances.Fitted> outcome = new EnumMap<>(NuisanceKind.class);

    /** The right ends of the hazards' intervals; there are none without times. */
    public final double[] timeGrid;

    /** Absent unless π is targeted. */
    public final Optional<Projection> projection;

    /** @param cost the estimands' own work on this split */
    Fits(Job job, Split split, Balance balance, Disclosure disclosure, Progress.Size size, double cost) {
        this.job = job;
        this.split = split;
        this.balance = balance;
        this.disclosure = disclosure;
        Cohort sample = split.weighting.sample();
        List<NuisanceKind> kinds = job.question().needs(NuisanceKind.SEQUENTIAL) ? kinds(sample) : List.of();
        timeGrid = sample.outcome() instanceof Outcome.TimeToEvent timed
                ? TimeGrid.of(timed, job.question().fitting().timeIntervals())
                : new double[0];
        progress = job.progress().part(size, kinds.size() + cost);
        fitter = split.onSample(sample);
        for (NuisanceKind kind : kinds) {
            DoubleConsumer done = progress.begin("outcome regression", 1);
            outcome.put(kind, kind.isHazard() ? fitter.fitHazard(kind, timeGrid, done) : fitter.fit(kind, done));
        }
        projection = split.projection();
        disclosure.split(this);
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
