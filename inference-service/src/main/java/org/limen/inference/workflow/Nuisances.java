package org.limen.inference.workflow;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.limen.core.message.Notice;
import org.limen.core.table.Variable;
import org.limen.inference.study.Cohort;

/**
 * The workflow's source of cross-fitted regressions.
 *
 * <p>Arrays pass by reference in both directions, and nobody writes to them afterwards. An implementation in the same
 * JVM therefore need not copy any, and can keep on the {@link Fitter} whatever its regressions share.
 */
public interface Nuisances {
    /** Binds the rows that several regressions are fitted on. */
    Fitter on(Training rows, Consumer<Notice> notices);

    /** Cuts {@code count} thresholds into batches, as their positions, and joins what {@code work} makes of each. */
    <T> List<T> inBatches(int count, int rows, Function<int[], List<T>> work);

    /** Fits on one set of rows, from any thread. {@code progress} takes the share that is done. */
    interface Fitter {
        Fitted fit(Kind kind, DoubleConsumer progress);

        Fitted fitHazard(Kind kind, double[] timeGrid, DoubleConsumer progress);

        /** One answer for each threshold. */
        List<Fitted> fitAt(Kind kind, List<At> thresholds, Sharing sharing, DoubleConsumer progress);
    }

    /** Mirrors {@code NuisanceKind}, where each has its formula. */
    enum Kind {
        OUTCOME,
        OBSERVATION,
        ABOVE,
        SEQUENTIAL,
        OUTCOME_ABOVE,
        OBSERVATION_ABOVE,
        SAMPLING,
        PROJECTION,
        EVENT_HAZARD,
        CENSORING_HAZARD,
        COMPETING_HAZARD;

        /** Whether the outcome's learner fits it, and not the propensities'. */
        public boolean isOfOutcome() {
            return switch (this) {
                case OUTCOME, SEQUENTIAL, OUTCOME_ABOVE, PROJECTION, EVENT_HAZARD, COMPETING_HAZARD -> true;
                case OBSERVATION, ABOVE, OBSERVATION_ABOVE, SAMPLING, CENSORING_HAZARD -> false;
            };
        }
    }

    /** How thresholds share work (Appendix G). */
    enum Sharing {
        PER_THRESHOLD,
        POOLED,
        HAZARD,
        /** The workflow's own: see {@link Anchors}. A {@link Fitter} is never asked for it. */
        INTERPOLATED;

        public boolean pools() {
            return this == POOLED || this == HAZARD;
        }
    }

    /**
     * Rows to learn from.
     *
     * @param predictors take the place of the cohort's covariates
     * @param weights absent for equal ones
     */
    record Training(
            Cohort rows,
            List<Variable> predictors,
            boolean withMarker,
            Optional<double[]> weights,
            int[] folds,
            long seed) {
        /** A name for a column that is not the caller's. */
        public static String reserved(String role) {
            return "(limen " + role + ")";
        }
    }

    /** A threshold, with the pseudo-outcome to regress there if the kind has one. */
    record At(double threshold, Optional<double[]> response) {}

    /**
     * Out-of-fold predictions.
     *
     * @param vectors one, or for a hazard one for each interval
     */
    record Fitted(List<double[]> vectors, Report report) {
        public double[] values() {
            return vectors.get(0);
        }
    }

    /** How a regression was fitted. It has no scores if its value was known. */
    record Report(Kind kind, List<Score> scores) {
        static List<Report> of(Collection<Fitted> fits) {
            return fits.stream()
                    .map(Fitted::report)
                    .filter(report -> !report.scores().isEmpty())
                    .toList();
        }
    }

    /** How one learner did; {@code failure} is empty unless it dropped out. */
    record Score(String learner, OptionalDouble loss, double weight, String failure) {}
}
