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
 * The rows behind a cohort's curves.
 *
 * @param cases absent for a score, and where no case has a marker
 * @param grid the marker values at which {@code distributions} are given
 */
public record SampleSummary(
        int rows,
        int rowsWithMarker,
        int rowsWithoutOutcome,
        int events,
        int eventsWithMarker,
        Optional<Cases> cases,
        double[] grid,
        List<Descriptives.ReverseCdf> distributions,
        Optional<Propensity> propensity,
        List<FitReport> fits,
        double[] timeGrid,
        Review design,
        List<Doubt> doubts,
        List<Horizon> horizons,
        List<String> imputed,
        List<String> summarized) {
    private static final int MOST_CASE_MARKS = 300;

    /** The cases' markers, thinned, and the most extreme of them. */
    public record Cases(double[] markers, double protectionLimit) {}

    /** What happened by one horizon. */
    public record Horizon(
            double time,
            int events,
            int eventsWithMarker,
            int censored,
            int competing,
            OptionalDouble protectionLimit) {}

    /** Risk within fifths of g_v at one threshold. */
    public record Propensity(double threshold, List<Descriptives.Bin> bins) {}

    public static SampleSummary of(Job job, Estimates estimates, List<Doubt> ofArms) {
        Weighting weighting = estimates.subject.weighting();
        Outcome outcome = weighting.cohort().outcome();
        int rows = weighting.cohort().rows();
        Direction direction = job.direction();
        double[] cases = Arrays.stream(weighting.caseMarkers())
                .map(direction::orient)
                .sorted()
                .toArray();
        Descriptives descriptives = new Descriptives(weighting.sample(), weighting.weights());
        return new SampleSummary(
                rows,
                weighting.sample().rows(),
                Rows.where(rows, outcome::isUnknown).length,
                Rows.where(rows, outcome::isEvent).length,
                cases.length,
                cases.length == 0 || outcome instanceof Outcome.Bounded
                        ? Optional.empty()
                        : Optional.of(new Cases(
                                Rows.pick(cases, Rows.spread(cases.length, MOST_CASE_MARKS)),
                                cases[direction == Direction.ABOVE ? cases.length - 1 : 0])),
                Arrays.stream(descriptives.grid()).map(direction::orient).toArray(),
                descriptives.reverseCdfs(),
                estimates
                        .middleProbability()
                        .map(probability -> new Propensity(
                                direction.orient(estimates.middleThreshold),
                                descriptives.riskByPropensity(probability))),
                estimates.sharedFits,
                estimates.timeGrid,
                estimates.subject.review(),
                Stream.concat(estimates.doubts.stream(), ofArms.stream()).toList(),
                outcome.endpoints().stream()
                        .filter(Outcome.TimeToEvent.class::isInstance)
                        .map(endpoint -> horizon((Outcome.TimeToEvent) endpoint, weighting, direction))
                        .toList(),
                covariates(
                        weighting,
                        covariate -> covariate.missingRows().length > 0
                                && covariate.missingRows().length < covariate.values().length),
                covariates(
                        weighting,
                        covariate -> job.question().summarizesLevels() && LevelSummaries.isSummarized(covariate)));
    }

    private static List<String> covariates(Weighting weighting, Predicate<Variable> test) {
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
