package org.limen.targeting.tmle;

import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;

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
        double oddsRatio = Fluctuation.oddsRatio(outcome, regression, scoreWeights);
        double[] prediction = Fluctuation.shifted(regression, oddsRatio);
        double[] residual = new double[n];
        for (int i = 0; i < n; i++) {
            residual[i] = inverse[i] == 0 ? 0 : inverse[i] * (outcome[i] - prediction[i]);
        }
        return new Targeted(prediction, residual, oddsRatio);
    }

    @Override
    public double[] prediction(double oddsRatio) {
        return Fluctuation.shifted(regression, oddsRatio);
    }

    /** Q (1 − Q) / G, less a share for a score, which varies less than an event with the same mean. */
    @Override
    public double[] residualVariance(double oddsRatio) {
        double observed = 0;
        double binary = 0;
        for (int i = 0; i < outcome.length; i++) {
            double square = Double.isNaN(outcome[i]) ? 0 : Math.pow(outcome[i] - regression[i], 2);
            observed += square;
            binary += Double.isNaN(outcome[i]) ? 0 : square + outcome[i] * (1 - outcome[i]);
        }
        double dispersion = binary > 0 ? observed / binary : 1;
        return Rows.compute(outcome.length, i -> {
            double q = Logistic.shift(regression[i], oddsRatio);
            double floored = Math.max(floor, observationProbability[i]);
            return dispersion * q * (1 - q) * observationProbability[i] / floored / floored;
        });
    }
}
