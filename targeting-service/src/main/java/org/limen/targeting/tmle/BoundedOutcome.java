package org.limen.targeting.tmle;

/** A binary or bounded outcome with its regression Q and observation probability G. */
public record BoundedOutcome(double[] outcome, double[] regression, double[] observationProbability, double floor)
        implements OutcomeModel {
    @Override
    public Targeted target(double[] weights) {
        int n = outcome.length;
        double[] inverse = new double[n];
        double[] scoreWeights = new double[n];
        for (int i = 0; i < n; i++) {
            inverse[i] = Double.isNaN(outcome[i]) ? 0 : 1 / Math.max(floor, observationProbability[i]);
            scoreWeights[i] = weights[i] * inverse[i];
        }
        double[] prediction = Fluctuation.shifted(regression, Fluctuation.oddsRatio(outcome, regression, scoreWeights));
        double[] residual = new double[n];
        for (int i = 0; i < n; i++) {
            residual[i] = inverse[i] == 0 ? 0 : inverse[i] * (outcome[i] - prediction[i]);
        }
        return new Targeted(prediction, residual);
    }
}
