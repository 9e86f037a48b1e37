package org.limen.targeting.tmle;

import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * The TMLE of θ = E Q(A′, W), the mean outcome under another law of the marker. Its influence function is
 * α res + Q*(A′, W) − θ .
 *
 * @param alpha the ratio of that law to the marker's own, given W
 * @param own the model at each row's marker A
 * @param elsewhere the same model at A′
 */
public record WeightedMean(double[] alpha, OutcomeModel own, OutcomeModel elsewhere) {
    /** Q*(A′, W), once the residuals weighted by α add up to 0. */
    public double[] fluctuate(double[] weights) {
        return elsewhere.prediction(target(weights).oddsRatio());
    }

    public FullDataEstimate estimate(double[] weights) {
        OutcomeModel.Targeted targeted = target(weights);
        double[] prediction = elsewhere.prediction(targeted.oddsRatio());
        double value = Stats.mean(prediction, weights);
        double[] terms = Rows.compute(alpha.length, i -> alpha[i] * targeted.residual()[i]);
        return new FullDataEstimate(value, Rows.compute(alpha.length, i -> terms[i] + prediction[i] - value), () -> {
            double[] variance = own.residualVariance(targeted.oddsRatio());
            double observed = Stats.dot(weights, Rows.compute(alpha.length, i -> terms[i] * terms[i]));
            double expected = Stats.dot(weights, Rows.compute(alpha.length, i -> alpha[i] * alpha[i] * variance[i]));
            return new FullDataEstimate.Residuals(terms, observed > 0 ? expected / observed : 1);
        });
    }

    /** The rows count by their weight under the other law, where a rare kind that is never followed up may be common. */
    public Evidence evidence(Data data, double[] weights) {
        Data inside = new Data(
                Rows.compute(alpha.length, i -> alpha[i] > 0 ? 1 : 0), data.outcome(), data.time(), data.horizon());
        return Evidence.of(
                inside,
                Rows.compute(alpha.length, i -> weights[i] * alpha[i]),
                1,
                Rows.filled(alpha.length, 1),
                own.observationProbability(),
                new Truncation(0, alpha.length));
    }

    private OutcomeModel.Targeted target(double[] weights) {
        return own.target(Rows.compute(alpha.length, i -> weights[i] * alpha[i]));
    }
}
