package org.limen.inference.workflow;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.limen.core.estimation.FitReport;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Strategy;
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

    /** Fits on one set of rows, from any thread. {@code progress} takes the share that is done. */
    interface Fitter {
        default Fitted fit(NuisanceKind kind, DoubleConsumer progress) {
            return fitHazard(kind, new double[0], progress);
        }

        default Fitted fitHazard(NuisanceKind kind, double[] timeGrid, DoubleConsumer progress) {
            return fitAndPredict(kind, timeGrid, List.of(), progress).get(0);
        }

        /**
         * Q or a hazard at the rows' own markers, and then at each of {@code others}.
         *
         * @param timeGrid empty for Q
         */
        List<Fitted> fitAndPredict(
                NuisanceKind kind, double[] timeGrid, List<double[]> others, DoubleConsumer progress);

        /** One answer for each threshold. */
        List<Fitted> fitAt(NuisanceKind kind, List<At> thresholds, Strategy strategy, DoubleConsumer progress);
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
    record Fitted(List<double[]> vectors, FitReport report) {
        public double[] values() {
            return vectors.get(0);
        }

        /** The reports of those that a learner was fitted for. */
        public static List<FitReport> reports(Collection<Fitted> fits) {
            return fits.stream()
                    .map(Fitted::report)
                    .filter(report -> !report.scores().isEmpty())
                    .toList();
        }
    }
}
