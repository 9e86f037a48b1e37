package org.limen.inference.workflow;

import java.util.Optional;
import java.util.OptionalDouble;
import org.limen.core.estimation.NuisanceKind;
import org.limen.inference.stats.Key;

/**
 * One of the vectors behind a result.
 *
 * @param marker empty for the reference arm
 * @param rows the table's row of each value; for a covariance, its place in the curve
 */
public record Detail(Kind kind, String group, String marker, int split, Topic topic, int[] rows, double[] values) {
    /** The contract's {@code DetailKind} describes each. */
    public enum Kind {
        FOLDS,
        WEIGHTS,
        NUISANCE,
        INFLUENCE,
        COVARIANCE
    }

    /** The estimate and the regression that a vector belongs to, as far as it belongs to any. */
    public record Topic(
            Optional<Estimator> estimator, OptionalDouble time, Optional<Key> key, Optional<NuisanceKind> nuisance) {
        static final Topic COHORT =
                new Topic(Optional.empty(), OptionalDouble.empty(), Optional.empty(), Optional.empty());

        Topic of(NuisanceKind kind) {
            return new Topic(estimator, time, key, Optional.of(kind));
        }
    }
}
