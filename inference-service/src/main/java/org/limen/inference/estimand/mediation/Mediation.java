package org.limen.inference.estimand.mediation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.workflow.Estimand;

/**
 * How much of the vaccine's effect goes through the marker, where nobody in the reference arm responds. With r₀ that arm's risk,
 * r₁ the vaccine arm's, and r_L the vaccine arm's if nobody responded, the total effect r₁ / r₀ is the direct one, r_L / r₀, times
 * the indirect one, r₁ / r_L.
 *
 * @param lowerLimits the assay's, by marker
 * @param required whether a marker without a limit is refused, and not skipped
 */
public record Mediation(Map<String, Double> lowerLimits, boolean required) implements Estimand<List<Mediation.Answer>> {

    /** One endpoint's effects, and the reference arm's measured people and responders. */
    public record Answer(List<Effect> effects, int referenceRows, int referenceResponders) {}

    /** An effect has a value, or else the reason why not. */
    public record Effect(String name, Statuses statuses, Uncertain value, String reason) {}

    @Override
    public Task<List<Answer>> on(About about, Weighting cohort, List<Weighting> compared) {
        Optional<Double> limit = Optional.ofNullable(lowerLimits.get(about.marker()));
        if (limit.isEmpty() && required) {
            throw InvalidInput.field(
                    InvalidInput.Reason.MISSING_FIELD,
                    "options.mediation",
                    "it needs the assay's lower limit for " + Text.quote(about.marker())
                            + ", since the smallest value seen need not be that. Give it in {options.lower_limits}");
        }
        return new MediationTask(about.marker(), limit);
    }
}
