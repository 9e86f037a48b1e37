package org.limen.inference.sampling;

import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Influence;
import org.limen.inference.stats.Key;
import org.limen.inference.stats.Scale;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Widening;

/**
 * Turns the effect that each sampled row's weight has on an estimate into that estimate's error under the sampling design:
 * R w φ − (R w − 1) H. H is the mean of φ in the row's stratum where the weights were estimated, and 0 where they were given.
 * Weights that were also learned from the covariates get no more credit than that, which is conservative.
 */
public record Lift(Weighting weighting) {

    /** Keeps a row that decides its own fit from making the variance infinite. */
    private static final double MOST_LEVERAGE = 0.9;

    /**
     * An estimate's error, row by row.
     *
     * @param contributions one for each row of the cohort
     * @param excess what the robust variance adds to the sum of their squares
     */
    public record Errors(double[] contributions, double excess) {

        public double variance() {
            return Stats.dot(contributions, contributions);
        }

        /** With the excess that brings the variance up to a model's, if that is more. */
        public Errors atLeast(double modelVariance) {
            return new Errors(contributions, Math.max(excess, modelVariance - variance()));
        }

        /** Adds contributions that every row of the cohort makes, sampled or not. */
        public Errors plus(double[] direct) {
            return new Errors(Rows.compute(direct.length, i -> contributions[i] + direct[i]), excess);
        }

        /** The error of a function of the estimate that has this slope. */
        public Errors times(double slope) {
            return new Errors(
                    Rows.compute(contributions.length, i -> slope * contributions[i]), slope * slope * excess);
        }
    }

    /** Each sampled row's effect is the derivative of the estimate in its weight. */
    public Errors of(double[] effects, double excess) {
        int[] sampled = weighting.sampled();
        double[] weights = weighting.weights();
        double[] projection = weighting
                .twoPhase()
                .flatMap(Weighting.TwoPhase::strata)
                .map(strata -> stratumMeans(effects, strata))
                .orElseGet(() -> new double[weighting.cohort().rows()]);
        double[] contributions = weighting
                .twoPhase()
                .map(design -> Rows.times(design.cohortWeights(), projection))
                .orElseGet(projection::clone);
        for (int s = 0; s < sampled.length; s++) {
            contributions[sampled[s]] += weights[s] * (effects[s] - projection[sampled[s]]);
        }
        return new Errors(contributions, excess);
    }

    /** With the jackknife's excess: a row pulls the fit towards itself by its leverage, which hides that share of its error. */
    public Errors of(double[] effects, double[] leverages) {
        Errors plain = of(effects, 0);
        Errors inflated =
                of(Rows.compute(effects.length, s -> effects[s] / (1 - Math.min(MOST_LEVERAGE, leverages[s]))), 0);
        return new Errors(plain.contributions, inflated.variance() - plain.variance());
    }

    /** An estimate that is OK, unless it has no error to speak of or rests on few clusters. */
    public Estimate estimate(Key key, Scale scale, double value, Errors errors) {
        int rows = errors.contributions.length;
        Influence influence = weighting.cohort().units().contributions(errors.times(rows).contributions);
        if (!(value > scale.low() && value < scale.high() && Double.isFinite(errors.variance() + errors.excess))) {
            return Estimate.without(key, scale, Status.NOT_ESTIMABLE);
        }
        // The rows of a lone cluster cancel.
        if (influence.standardError() <= 1e-6 * Math.sqrt(errors.variance())) {
            return Estimate.without(key, scale, Status.NO_VARIATION).withValue(value);
        }
        Widening widening = weighting.widening(influence, errors.excess, s -> 1);
        return new Estimate(
                key, scale, Statuses.of(widening.status()), value, influence, widening, Estimate.Counts.UNKNOWN);
    }

    private double[] stratumMeans(double[] effects, int[] strata) {
        double[] sums = new double[Rows.levels(strata)];
        double[] totals = new double[sums.length];
        for (int s = 0; s < effects.length; s++) {
            sums[strata[weighting.sampled()[s]]] += weighting.weights()[s] * effects[s];
            totals[strata[weighting.sampled()[s]]] += weighting.weights()[s];
        }
        return Rows.pick(Rows.compute(sums.length, h -> totals[h] > 0 ? sums[h] / totals[h] : 0), strata);
    }
}
