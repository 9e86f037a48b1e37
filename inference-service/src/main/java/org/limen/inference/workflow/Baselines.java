package org.limen.inference.workflow;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.limen.core.message.Status;
import org.limen.inference.stats.Statuses;
import org.limen.inference.study.Doubt;

/**
 * What one estimand's estimates on one cohort can be compared with.
 *
 * @param overall the cohort's risk whatever its marker; estimated on first use
 * @param reference the reference arm's risk
 * @param adjustedReference the same by the srTMLE, even if that estimator was not asked for
 * @param firstGroup the same estimand's estimates in the first group, if groups are compared and this is another
 * @param referenceMarkers runs an estimation on the reference arm's own markers, if it has any that can stand for it
 */
public record Baselines(
        Supplier<Baseline> overall,
        Optional<Baseline> reference,
        Supplier<Optional<Baseline>> adjustedReference,
        Optional<Baseline> firstGroup,
        Function<Estimation, Optional<Estimates>> referenceMarkers) {
    /** A row that shows its efficacy too takes on the doubts about the reference arm. */
    public Statuses ofEfficacy(int endpoint, Estimator estimator) {
        return reference.map(arm -> arm.ofEfficacy(endpoint, estimator)).orElse(Statuses.of(Status.OK));
    }

    Stream<Doubt> doubts() {
        return Stream.concat(firstGroup.stream(), reference.stream()).flatMap(baseline -> baseline.doubts().stream());
    }
}
