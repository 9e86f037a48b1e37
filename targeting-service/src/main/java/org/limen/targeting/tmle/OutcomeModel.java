package org.limen.targeting.tmle;

/** An initial fit of the outcome that steps 1 to 3 can update. */
public interface OutcomeModel {
    /**
     * The model after its fluctuation.
     *
     * @param prediction Q*
     * @param residual Δ (Y − Q*) / G, or its time-to-event form; only meaningful on rows with weight
     * @param oddsRatio e^ε
     */
    record Targeted(double[] prediction, double[] residual, double oddsRatio) {}

    /** Fluctuates until the residuals' weighted sum is 0. */
    Targeted target(double[] weights);

    /** Each row's mean outcome, or risk by the horizon, once the model's odds are multiplied by {@code oddsRatio}. */
    double[] prediction(double oddsRatio);

    /** What the model expects of each squared residual, given A and W, once its odds are multiplied by {@code oddsRatio}. */
    double[] residualVariance(double oddsRatio);

    /** Each row's probability of an observed outcome, before truncation. */
    double[] observationProbability();
}
