package org.limen.inference.workflow;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.limen.core.message.Status;
import org.limen.inference.stats.Statuses;
import org.limen.inference.study.Doubt;

/**
 * What one estimand's estimates on one cohort can be compared with.
 *
 * @param overall the cohort's risk whatever its marker; estimated on first use
 * @param firstGroup the same estimand's estimates in the first group, if groups are compared and this is another
 * @param curve the first estimand's estimates on this cohort
 */
public record Baselines(
        Supplier<Baseline> overall, Optional<ReferenceArm> arm, Optional<Baseline> firstGroup, Estimates curve) {

    /** The reference arm's risk. */
    public Optional<Baseline> reference() {
        return arm.map(each -> each.risk);
    }

    /** A row that shows its efficacy too takes on the doubts about the reference arm. */
    public Statuses ofEfficacy(int endpoint, Estimator estimator) {
        return reference().map(arm -> arm.ofEfficacy(endpoint, estimator)).orElse(Statuses.of(Status.OK));
    }

    Stream<Doubt> doubts() {
        return Stream.concat(firstGroup.stream(), reference().stream()).flatMap(baseline -> baseline.doubts().stream());
    }
}
