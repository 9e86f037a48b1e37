package org.limen.targeting.tmle;

import java.util.function.Supplier;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * Ψ_v, and its influence function D as it would be if every row had a marker.
 *
 * @param residuals compares D's residual term with what the models expect; only called for a final estimate
 */
public record FullDataEstimate(double value, double[] influence, Supplier<Residuals> residuals) {
    /** Without models there is nothing else to expect. */
    FullDataEstimate(double value, double[] influence) {
        this(value, influence, () -> new Residuals(new double[influence.length], 1));
    }

    /**
     * The term 1(A ≥ v) / g_v × Δ (Y − Q*) / G.
     *
     * @param expectedOverObserved its variance by the models, over its mean square
     */
    public record Residuals(double[] terms, double expectedOverObserved) {}

    /** What the models add to, or take from, the estimate's variance, when its rows have these weights. */
    double modelExcess(double[] weights) {
        Residuals found = residuals.get();
        double[] contributions = Rows.compute(weights.length, i -> weights[i] * found.terms()[i]);
        return (found.expectedOverObserved() - 1)
                * Stats.dot(contributions, contributions)
                / Math.pow(Stats.sum(weights), 2);
    }
}
