package org.limen.targeting.tmle;

/** An initial fit of the outcome that steps 1 to 3 can update. */
public interface OutcomeModel {
    /**
     * The model after its fluctuation.
     *
     * @param prediction Q*
     * @param residual Δ (Y − Q*) / G, or its time-to-event form; only meaningful on rows with weight
     */
    record Targeted(double[] prediction, double[] residual) {}

    /** Fluctuates until the residuals' weighted sum is 0. */
    Targeted target(double[] weights);

    /** Each row's chance of an observed outcome, before truncation. */
    double[] observationProbability();
}
