package org.limen.inference.checks;

import java.util.function.IntToDoubleFunction;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** Standardized differences in the covariates between a reweighted subset and the whole sample. */
public final class Balance {
    private final double[][] columns;
    private final double[] weights;
    private final double[] means;
    private final double[] deviations;

    public Balance(double[][] columns, double[] weights) {
        this.columns = columns;
        this.weights = weights;
        means = Rows.compute(columns.length, j -> Stats.mean(columns[j], weights));
        deviations = Rows.compute(columns.length, j -> Math.sqrt(Stats.variance(columns[j], weights)));
    }

    /** The differences when each row's weight is multiplied by {@code factor}; empty if no weight is left. */
    public double[] differences(IntToDoubleFunction factor) {
        double[] subset = Rows.compute(weights.length, i -> weights[i] * factor.applyAsDouble(i));
        double total = Stats.sum(subset);
        return Rows.compute(
                total > 0 ? columns.length : 0,
                j -> deviations[j] > 1e-9 ? (Stats.dot(columns[j], subset) / total - means[j]) / deviations[j] : 0);
    }
}
