package org.limen.core.regression;

import java.util.List;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * Weighted logistic regression. The outcome may be a share, or any unbiased stand-in for one. No intercept is added.
 *
 * @param offset added to each row's logit
 */
public record LogisticLikelihood(List<double[]> columns, double[] outcome, double[] weights, double[] offset)
        implements Likelihood<LogisticLikelihood.Fitted> {

    public LogisticLikelihood(List<double[]> columns, double[] outcome, double[] weights) {
        this(columns, outcome, weights, new double[outcome.length]);
    }

    @Override
    public int size() {
        return columns.size();
    }

    @Override
    public double events() {
        return Stats.dot(weights, outcome);
    }

    @Override
    public Fitted at(double[] coefficients) {
        double[] logits = Linear.predictor(columns, coefficients, outcome.length);
        Stats.addScaled(logits, 1, offset);
        double value = 0;
        for (int i = 0; i < logits.length; i++) {
            value += weights[i]
                    * (outcome[i] * logits[i] - Math.max(0, logits[i]) - Math.log1p(Math.exp(-Math.abs(logits[i]))));
        }
        return new Fitted(this, value, Rows.compute(logits.length, i -> Logistic.expit(logits[i])));
    }

    /** The model with each row's fitted mean. */
    public record Fitted(LogisticLikelihood model, double value, double[] means) implements Likelihood.Point {

        @Override
        public double[] score() {
            return Linear.sums(model.columns, Rows.times(model.weights, residuals()));
        }

        @Override
        public double[][] information() {
            return Linear.squares(model.columns, variances());
        }

        @Override
        public double[] rowScores(double[] direction) {
            return Rows.times(Linear.predictor(model.columns, direction, means.length), residuals());
        }

        @Override
        public double[] leverages(double[][] inverse) {
            double[] variances = variances();
            return Rows.compute(
                    means.length,
                    i -> variances[i]
                            * Linear.quadratic(
                                    inverse,
                                    Rows.compute(
                                            inverse.length, j -> model.columns.get(j)[i])));
        }

        private double[] residuals() {
            return Rows.compute(means.length, i -> model.outcome[i] - means[i]);
        }

        private double[] variances() {
            return Rows.compute(means.length, i -> model.weights[i] * means[i] * (1 - means[i]));
        }
    }
}
