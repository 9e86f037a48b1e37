package org.limen.inference.workflow;

import java.util.Comparator;
import java.util.List;
import org.limen.core.estimation.FitReport;
import org.limen.core.estimation.Support;
import org.limen.core.message.Status;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Statuses;
import org.limen.inference.study.Outcome;

/**
 * One estimator's estimate, for one key and one endpoint.
 *
 * @param endpoint its place among {@link Outcome#endpoints()}
 */
public record Cell(int endpoint, Estimator estimator, Estimate estimate, Diagnostics diagnostics) {
    public static final Comparator<Cell> ORDER = Comparator.comparingInt(Cell::endpoint)
            .thenComparing(Cell::estimator)
            .thenComparingDouble(cell -> cell.estimate().place());

    /**
     * What lies behind an estimate, from the first split.
     *
     * @param balance a standardized difference for each of the covariates' terms
     */
    public record Diagnostics(Support support, double[] balance, List<FitReport> fits) {
        private static final Diagnostics NONE = new Diagnostics(
                new Support(
                        new Support.Counts(0, 0, 0, 0, 1),
                        new Support.Overlap(new Support.Probabilities(0, 0, 0, 0), false, 0, 0),
                        0),
                new double[0],
                List.of());
    }

    /** For an estimate that rests on no set of rows of its own. */
    public Cell(int endpoint, Estimator estimator, Estimate estimate) {
        this(endpoint, estimator, estimate, Diagnostics.NONE);
    }

    Cell with(Estimate other) {
        return new Cell(endpoint, estimator, other, diagnostics);
    }

    public Cell and(Status status) {
        return with(estimate.and(Statuses.of(status)));
    }
}
