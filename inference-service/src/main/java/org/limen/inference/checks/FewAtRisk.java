package org.limen.inference.checks;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.survival.KaplanMeier;
import org.limen.inference.sampling.WeightedCohort;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Outcome;

/** Finds a horizon that censoring leaves few people to reach. */
final class FewAtRisk {
    /** The rows with a marker that should remain uncensored, though never under 5% of them nor over half. */
    private static final int LEAST_FOLLOWED = 20;

    private FewAtRisk() {}

    static List<Doubt> of(WeightedCohort weighted) {
        return weighted.cohort().outcome() instanceof Outcome.TimeToEvent timed
                ? IntStream.range(0, timed.horizons().length)
                        .mapToObj(h -> atHorizon(weighted.cohort(), timed, h))
                        .flatMap(Optional::stream)
                        .toList()
                : List.of();
    }

    /** Counts those whom censoring alone would leave: an event ends follow-up too, but its outcome is known. */
    private static Optional<Doubt> atHorizon(Cohort cohort, Outcome.TimeToEvent timed, int endpoint) {
        double horizon = timed.horizons()[endpoint];
        double uncensored = KaplanMeier.ofCensoring(timed.time(), timed.values(), Rows.filled(cohort.rows(), 1))
                .before(horizon);
        int markers = cohort.sampledRows().length;
        return uncensored >= Math.min(0.5, Math.max(0.05, (double) LEAST_FOLLOWED / markers))
                ? Optional.empty()
                : Optional.of(new Doubt(
                        Status.FEW_AT_RISK,
                        cohort.notice(
                                "FEW_AT_RISK",
                                "Censoring leaves a chance of only " + Text.percent(uncensored, 2)
                                        + " of being followed to time " + Text.number(horizon) + ", which is about "
                                        + Math.round(uncensored * markers) + " of the " + Text.count(markers, "row")
                                        + (markers < cohort.rows() ? " with a marker" : "")
                                        + "; consider an earlier horizon."),
                        row -> row.endpoint() == endpoint));
    }
}
