package org.limen.inference.workflow;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.limen.core.estimation.FitReport;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.LevelSummaries;
import org.limen.inference.sampling.Review;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Direction;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Outcome;

/**
 * The rows behind a cohort's estimates.
 *
 * @param horizons one for each, with a time to an event
 */
public record SampleSummary(
        Counts counts,
        Markers markers,
        Covariates covariates,
        Fitted fitted,
        Review design,
        List<Doubt> doubts,
        List<Horizon> horizons) {
    private static final int MOST_CASE_MARKS = 300;

    /** Of the whole cohort. */
    public record Counts(int rows, int rowsWithMarker, int rowsWithoutOutcome, int events, int eventsWithMarker) {}

    /**
     * How the marker is distributed.
     *
     * @param cases absent for a score, and where no case has a marker
     * @param grid the marker values at which {@code distributions} are given
     */
    public record Markers(Optional<Cases> cases, double[] grid, List<Descriptives.ReverseCdf> distributions) {}

    /** The cases' markers, thinned, and the most extreme of them. */
    public record Cases(double[] markers, double protectionLimit) {}

    /** The names of those whose blanks were filled in, and of the factors that entered as their levels' summaries. */
    public record Covariates(List<String> imputed, List<String> summarized) {}

    /** The outcome's regressions in the first split, and the terms on which balance is given. */
    public record Fitted(List<FitReport> reports, double[] timeGrid, List<String> balanceTerms) {}

    /** What happened by one horizon. */
    public record Horizon(
            double time,
            int events,
            int eventsWithMarker,
            int censored,
            int competing,
            OptionalDouble protectionLimit) {}

    static SampleSummary of(Job job, CohortRun run, Stream<Doubt> ofBaselines) {
        Weighting weighting = run.cohort.weighting();
        Outcome outcome = weighting.cohort().outcome();
        int rows = weighting.cohort().rows();
        return new SampleSummary(
                new Counts(
                        rows,
                        weighting.sample().rows(),
                        Rows.where(rows, outcome::isUnknown).length,
                        Rows.where(rows, outcome::isEvent).length,
                        weighting.caseMarkers().length),
                markers(weighting, job.direction()),
                new Covariates(
                        names(
                                weighting,
                                covariate -> covariate.missingRows().length > 0
                                        && covariate.missingRows().length < covariate.values().length),
                        names(
                                weighting,
                                covariate -> job.question().fitting().summarizesLevels()
                                        && LevelSummaries.isSummarized(covariate))),
                run.fitted,
                run.cohort.review(),
                Stream.concat(run.doubts.stream(), ofBaselines).toList(),
                outcome.endpoints().stream()
                        .filter(Outcome.TimeToEvent.class::isInstance)
                        .map(endpoint -> horizon((Outcome.TimeToEvent) endpoint, weighting, job.direction()))
                        .toList());
    }

    private static Markers markers(Weighting weighting, Direction direction) {
        double[] cases = Arrays.stream(weighting.caseMarkers())
                .map(direction::orient)
                .sorted()
                .toArray();
        Descriptives descriptives = new Descriptives(weighting.sample(), weighting.weights());
        return new Markers(
                cases.length == 0 || weighting.cohort().outcome() instanceof Outcome.Bounded
                        ? Optional.empty()
                        : Optional.of(new Cases(
                                Rows.pick(cases, Rows.spread(cases.length, MOST_CASE_MARKS)),
                                cases[direction == Direction.ABOVE ? cases.length - 1 : 0])),
                Arrays.stream(descriptives.grid()).map(direction::orient).toArray(),
                descriptives.reverseCdfs());
    }

    private static List<String> names(Weighting weighting, Predicate<Variable> test) {
        return weighting.sample().covariates().stream()
                .filter(test)
                .map(Variable::name)
                .toList();
    }

    private static Horizon horizon(Outcome.TimeToEvent endpoint, Weighting weighting, Direction direction) {
        int rows = weighting.cohort().rows();
        int[] cases = Rows.where(
                weighting.sampled().length,
                s -> weighting.weights()[s] > 0 && endpoint.isEvent(weighting.sampled()[s]));
        return new Horizon(
                endpoint.horizon(),
                Rows.where(rows, endpoint::isEvent).length,
                cases.length,
                Rows.where(rows, endpoint::isUnknown).length,
                (int) Arrays.stream(endpoint.competingRows())
                        .filter(i -> endpoint.time()[i] <= endpoint.horizon())
                        .count(),
                Arrays.stream(Rows.pick(weighting.sample().marker(), cases)).max().stream()
                        .map(direction::orient)
                        .findFirst());
    }
}
