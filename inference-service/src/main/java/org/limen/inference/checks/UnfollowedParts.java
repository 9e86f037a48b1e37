package org.limen.inference.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.survival.Ending;
import org.limen.core.survival.KaplanMeier;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.WeightedCohort;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Outcome;
import org.limen.inference.study.Part;
import org.limen.inference.study.Share;

/**
 * Finds parts of a cohort in which nearly nobody's outcome is known, such as late entrants who cannot reach the horizon.
 * A smooth model of follow-up gives them a probability that they never had, so the data are searched instead.
 */
final class UnfollowedParts {
    private UnfollowedParts() {}

    /** At most one doubt for each endpoint. */
    static List<Doubt> of(WeightedCohort weighted) {
        Weighting weighting = weighted.weighting();
        Cohort cohort = weighting.cohort();
        List<Outcome> endpoints = cohort.outcome().endpoints();
        return IntStream.range(0, endpoints.size())
                .mapToObj(h -> doubt(weighting, h))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<Doubt> doubt(Weighting weighting, int h) {
        Cohort cohort = weighting.cohort();
        Cohort sample = weighting.sample();
        Outcome endpoint = cohort.outcome().endpoints().get(h);
        int searches = cohort.covariates().size() * cohort.outcome().endpoints().size();
        List<Part> parts = new ArrayList<>(search(endpoint, cohort.phaseOne(), searches));
        List<Variable> phaseTwo = sample.covariates().stream()
                .filter(covariate -> cohort.phaseTwo().contains(covariate.name()))
                .toList();
        double[] weights = Rows.filled(cohort.rows(), 1);
        if (parts.isEmpty() && !phaseTwo.isEmpty()) {
            search(endpoint.pick(weighting.sampled()), phaseTwo, searches)
                    .forEach(part -> parts.add(new Part(part.label(), Rows.pick(weighting.sampled(), part.rows()))));
            Arrays.fill(weights, 0);
            Rows.scatter(weighting.weights(), weighting.sampled(), weights);
        }
        if (parts.isEmpty()) {
            return Optional.empty();
        }
        double stake = stake(endpoint, Part.union(parts), weights);
        return Optional.of(new Doubt(
                Status.WEAK_OVERLAP,
                cohort.notice("UNFOLLOWED_GROUP", sentence(cohort, endpoint, parts)),
                row -> row.endpoint() == h && row.minds(stake)));
    }

    private static List<Part> search(Outcome endpoint, List<Variable> columns, int searches) {
        int n = endpoint.values().length;
        IntPredicate counted = i -> !endedEarly(endpoint, i);
        int unknown = Rows.where(n, endpoint::isUnknown).length;
        if (unknown == 0) {
            return List.of();
        }
        Shortage shortage = new Shortage(
                counted,
                i -> !endpoint.isUnknown(i),
                Rows.filled(n, 1 - (double) unknown / Rows.where(n, counted).length),
                Rows.compute(n, i -> counted.test(i) ? 1 : 0),
                searches);
        return columns.stream()
                .flatMap(column -> shortage.among(i -> true, "", column, column.labels() == null).stream())
                .filter(part -> !(endpoint instanceof Outcome.TimeToEvent timed)
                        || shortage.isShort(followed(timed, part.rows())))
                .toList();
    }

    /** Against the number that the part's own survival would leave: the very old seldom reach a far horizon alive. */
    private static Share followed(Outcome.TimeToEvent timed, int[] rows) {
        double uncensored = KaplanMeier.ofCensoring(timed.time(), timed.values(), Rows.filled(timed.time().length, 1))
                .before(timed.horizon());
        return new Share(
                rows.length,
                Arrays.stream(rows)
                        .filter(i -> timed.time()[i] >= timed.horizon())
                        .count(),
                rows.length * unsettled(timed, rows) * uncensored);
    }

    /** The share of some rows whose outcome is blank, or who would still be free of events when their follow-up runs out. */
    private static double unsettled(Outcome endpoint, int[] rows) {
        if (endpoint.pick(rows) instanceof Outcome.TimeToEvent part) {
            double[] ended = Rows.compute(rows.length, i -> part.values()[i] == Ending.CENSORED ? 0 : 1);
            // Kaplan and Meier's curve would fall to 0 if the last row happened to be an event.
            return Math.exp(-KaplanMeier.ofEvents(part.time(), ended, Rows.filled(rows.length, 1))
                    .cumulativeHazard(Math.nextDown(part.horizon())));
        }
        return (double) Arrays.stream(rows).filter(endpoint::isUnknown).count() / rows.length;
    }

    /** An event before the horizon says nothing of whether follow-up would have lasted. */
    private static boolean endedEarly(Outcome endpoint, int row) {
        return endpoint instanceof Outcome.TimeToEvent timed
                && timed.values()[row] != Ending.CENSORED
                && timed.time()[row] < timed.horizon();
    }

    /** The share of the people, or of the risk, that rests on those of {@code rows} whose outcome is unknown. */
    private static double stake(Outcome endpoint, int[] rows, double[] weights) {
        double[] events = Rows.compute(weights.length, i -> endpoint.isEvent(i) ? weights[i] : 0);
        double size = Stats.sum(Rows.pick(weights, rows));
        double ofEvents = Stats.sum(events) > 0 ? Stats.sum(Rows.pick(events, rows)) / Stats.sum(events) : 0;
        return unsettled(endpoint, rows) * Math.max(size / Stats.sum(weights), ofEvents);
    }

    private static String sentence(Cohort cohort, Outcome endpoint, List<Part> parts) {
        if (endpoint instanceof Outcome.TimeToEvent timed) {
            return "Nobody, or nearly nobody, in a part of the cohort is followed to time "
                    + Text.number(timed.horizon())
                    + ", so the data cannot give its risk by then: "
                    + Part.list(
                            parts,
                            cohort,
                            part -> "longest follow-up "
                                    + Text.rounded(
                                            Arrays.stream(Rows.pick(timed.time(), part.rows()))
                                                    .max()
                                                    .orElseThrow(),
                                            4))
                    + ". Choose an earlier horizon, or leave that part out ({options.where}) and report the curve for the rest.";
        }
        return "Nobody, or nearly nobody, in a part of the cohort has an outcome, so the data cannot give its risk: "
                + Part.list(
                        parts,
                        cohort,
                        part -> Text.count(
                                Arrays.stream(part.rows())
                                        .filter(i -> !endpoint.isUnknown(i))
                                        .count(),
                                "outcome"))
                + ". Leave that part out ({options.where}) and report the curve for the rest.";
    }
}
