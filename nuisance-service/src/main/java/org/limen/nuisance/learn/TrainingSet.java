package org.limen.nuisance.learn;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Folds;
import org.limen.core.work.Cancellation;
import org.limen.nuisance.model.Matrix;
import org.limen.nuisance.model.Predictor;

/**
 * What a learner is fitted to.
 *
 * @param weights on the scale of information, so that a unit of weight counts as one binary observation
 * @param units the person or cluster of each row; a validation split keeps them whole
 * @param linearFits the main terms' coefficients by ridge, once fitted, for an ensemble's other members to start from
 */
public record TrainingSet(
        Matrix x,
        double[] y,
        double[] weights,
        double[] offset,
        int[] units,
        long seed,
        Cancellation cancellation,
        Map<Double, double[]> linearFits) {
    private static final double LEAST_DISPERSION = 1e-4;

    public TrainingSet(
            Matrix x,
            double[] y,
            double[] weights,
            double[] offset,
            int[] units,
            long seed,
            Cancellation cancellation) {
        this(x, y, weights, offset, units, seed, cancellation, new HashMap<>());
    }

    /**
     * Rescales the weights to the effective sample size, so that their scale does not move a penalty.
     *
     * @param copies how many times each observation appears
     */
    public TrainingSet rescaled(double copies) {
        double factor = Stats.effectiveSize(weights) / Stats.sum(weights) / copies / dispersion();
        return new TrainingSet(
                x, y, Rows.compute(y.length, i -> weights[i] * factor), offset, units, seed, cancellation);
    }

    /** The outcome's variance over that of a binary one with its mean: 1 if binary, less if fractional. */
    double dispersion() {
        double mean = Logistic.clip(Stats.mean(y, weights));
        return Math.max(LEAST_DISPERSION, Stats.variance(y, weights) / (mean * (1 - mean)));
    }

    /** The intercept that about matches the mean; exactly, if the offset is constant. */
    double startingIntercept() {
        double center = Stats.isConstant(offset)
                ? offset[0]
                : Logistic.logit(Stats.mean(Rows.compute(y.length, i -> Logistic.expit(offset[i])), weights));
        return Logistic.logit(Stats.mean(y, weights)) - center;
    }

    /** A training part and a validation fifth, stratified on the outcome; null if there is too little to split. */
    @Nullable
    Split split() {
        int[] fold = Folds.assign(Folds.outcomeStrata(y), units, 5, seed);
        int[] held = Rows.where(y.length, i -> fold[i] == 0);
        return held.length < 3 || held.length == y.length
                ? null
                : new Split(pick(Rows.where(y.length, i -> fold[i] != 0)), pick(held));
    }

    /** The weighted mean log loss. */
    double loss(Predictor predictor) {
        double[] p = predictor.predict(x, offset);
        return Stats.mean(Rows.compute(y.length, i -> Logistic.loss(y[i], p[i])), weights);
    }

    private TrainingSet pick(int[] rows) {
        return new TrainingSet(
                x.pick(rows),
                Rows.pick(y, rows),
                Rows.pick(weights, rows),
                Rows.pick(offset, rows),
                Rows.pick(units, rows),
                seed,
                cancellation);
    }

    record Split(TrainingSet training, TrainingSet validation) {}
}
