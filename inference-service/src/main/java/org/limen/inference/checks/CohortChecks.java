package org.limen.inference.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.survival.KaplanMeier;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Outcome;

/** Refusals and doubts that need a whole cohort in view, but not its sampling. */
public record CohortChecks(Cohort cohort) {
    private static final int FEW_CLUSTERS = 10;
    private static final int FEW_AT_RISK = 20;

    /** Refuses a cohort that can give no answer. */
    public void require() {
        int[] sampled = cohort.sampledRows();
        if (unitsUpTo(2) < 2) {
            throw InvalidInput.field(
                    InvalidInput.Reason.NO_ROWS,
                    cohort.units().clustered() ? "roles.cluster" : "table",
                    cohort.about("a standard error needs at least two independent rows or clusters"));
        }
        if (cohort.outcome() instanceof Outcome.TimeToEvent timed) {
            double longest = Arrays.stream(sampled)
                    .mapToDouble(i -> timed.time()[i])
                    .max()
                    .orElseThrow();
            if (timed.horizon() > longest) {
                throw InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        "options.horizons",
                        cohort.about(Text.number(timed.horizon()) + " is beyond all follow-up, which ends at "
                                + Text.number(longest)
                                + (sampled.length < cohort.rows() ? " among the rows with a marker" : "")));
            }
        }
    }

    public List<Doubt> doubts() {
        List<Doubt> doubts = new ArrayList<>();
        long clusters = unitsUpTo(FEW_CLUSTERS);
        if (cohort.units().clustered() && clusters < FEW_CLUSTERS) {
            doubts.add(Doubt.everywhere(
                    Status.FEW_CLUSTERS,
                    cohort.notice(
                            "FEW_CLUSTERS", "There are only " + clusters + " clusters; intervals may be too narrow.")));
        }
        if (cohort.outcome() instanceof Outcome.TimeToEvent timed) {
            IntStream.range(0, timed.horizons().length)
                    .forEach(h -> fewAtRisk(timed, h).ifPresent(doubts::add));
        }
        return doubts;
    }

    private long unitsUpTo(int most) {
        return Arrays.stream(cohort.sampledRows())
                .map(i -> cohort.units().ids()[i])
                .distinct()
                .limit(most)
                .count();
    }

    /** Counts those whom censoring alone would leave: an event ends follow-up too, but its outcome is known. */
    private Optional<Doubt> fewAtRisk(Outcome.TimeToEvent timed, int endpoint) {
        double horizon = timed.horizons()[endpoint];
        double uncensored = KaplanMeier.ofCensoring(timed.time(), timed.values(), Rows.filled(cohort.rows(), 1))
                .before(horizon);
        int markers = cohort.sampledRows().length;
        return uncensored >= Math.min(0.5, Math.max(0.05, (double) FEW_AT_RISK / markers))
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
