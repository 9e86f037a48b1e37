package org.limen.inference.estimand.summary;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.limen.core.numeric.Rows;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Estimand;

/**
 * The marker in cases, non-cases and everyone, and the covariates in the cohort and its sample. These describe each arm as it
 * is, so nothing is adjusted for, and no common population is stood for.
 *
 * @param geometric whether the markers are base-10 logarithms
 * @param lowerLimits the assay's, by marker
 */
public record Summaries(boolean geometric, Map<String, Double> lowerLimits) implements Estimand<Summaries.Answer> {

    /** Whom a summary describes. */
    public enum People {
        ALL,
        CASES,
        NON_CASES;

        /** A score has no cases. */
        static List<People> of(Outcome outcome) {
            return outcome instanceof Outcome.Bounded ? List.of(ALL) : List.of(values());
        }

        boolean hold(Outcome endpoint, int row) {
            return this == ALL || (!Double.isNaN(endpoint.values()[row]) && endpoint.isEvent(row) == (this == CASES));
        }

        /**
         * How many of these people each sampled row stands for. Where completers stand for dropouts, a case's extra weight stands
         * for people who were not seen to be cases: censored ones, who are non-cases, or ones without an outcome, who are neither.
         */
        double[] weights(Weighting weighting, Outcome endpoint) {
            double[] all = weighting.weights();
            return Rows.compute(all.length, s -> {
                double seen = weighting
                        .twoPhase()
                        .map(design -> Math.min(
                                all[s], 1 / design.probability()[weighting.sampled()[s]]))
                        .orElse(all[s]);
                if (this == NON_CASES && endpoint instanceof Outcome.TimeToEvent) {
                    return all[s] - (endpoint.isEvent(s) ? seen : 0);
                }
                return this == ALL ? all[s] : hold(endpoint, s) ? seen : 0;
            });
        }
    }

    /** What a summary gives. */
    public enum Statistic {
        MEAN,
        GEOMETRIC_MEAN,
        RESPONSE_RATE
    }

    /** For each endpoint, the analysed arm's people and then the reference arm's. */
    public record Answer(List<List<Group>> endpoints, List<Characteristic> characteristics) {}

    /** The marker among some people. Too few of them have no {@code quantiles}. */
    public record Group(boolean reference, People people, int rows, double[] quantiles, List<Figure> figures) {}

    /** One statistic, which for cases is compared with the non-cases'. */
    public record Figure(
            Statistic statistic, Statuses statuses, Uncertain value, Optional<Comparison> againstNonCases) {}

    @Override
    public Task<Answer> on(About about, Weighting cohort, List<Weighting> compared) {
        return new SummariesTask(this, about.marker());
    }
}
