package org.limen.inference.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Weights;
import org.limen.inference.stats.Influence;
import org.limen.inference.stats.Widening;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Units;

/**
 * The rows with a marker and their weights, before any targeting.
 *
 * @param sampled their places in the cohort
 * @param twoPhase absent when the weights are taken as known
 */
public record Weighting(Cohort cohort, int[] sampled, Cohort sample, double[] weights, Optional<TwoPhase> twoPhase) {
    /**
     * What the variance and the efficient estimator need to know of every cohort row.
     *
     * @param probability π
     * @param strata present if π was estimated within them
     * @param classes the rows of each outcome class that is large enough to learn in
     * @param targeted whether π is to be targeted
     */
    public record TwoPhase(
            double[] probability,
            double[] cohortWeights,
            Optional<int[]> strata,
            List<int[]> classes,
            boolean targeted) {}

    public static Weighting known(Cohort cohort, double[] weights) {
        int[] sampled = cohort.sampledRows();
        return new Weighting(cohort, sampled, cohort.pick(sampled), weights, Optional.empty());
    }

    static Weighting of(Cohort cohort, TwoPhase design) {
        int[] sampled = cohort.sampledRows();
        return new Weighting(
                cohort,
                sampled,
                cohort.pick(sampled),
                Rows.compute(
                        sampled.length, s -> design.cohortWeights()[sampled[s]] / design.probability()[sampled[s]]),
                Optional.of(design));
    }

    /** The same weights for another marker, which was measured on the same rows. */
    public Weighting on(Cohort other) {
        return new Weighting(other, sampled, other.pick(sampled), weights, twoPhase);
    }

    /** The same weights, taken as known. */
    public Weighting asKnown() {
        return new Weighting(cohort, sampled, sample, Weights.normalized(weights, "roles.weight"), Optional.empty());
    }

    /** The same sample, standing for a population in which cohort row i counts {@code factors[i]} times. */
    public Weighting tilted(double[] factors) {
        return twoPhase.map(design -> of(
                        cohort,
                        new TwoPhase(
                                design.probability(),
                                Rows.compute(factors.length, i -> design.cohortWeights()[i] * factors[i]),
                                design.strata(),
                                design.classes(),
                                design.targeted())))
                .orElseGet(() -> known(
                        cohort,
                        Weights.normalized(
                                Rows.compute(weights.length, s -> weights[s] * factors[sampled[s]]), "roles.weight")));
    }

    /** The contributions of an influence function, which covers the whole cohort only in a two-phase design. */
    public Influence contributions(double[] influence) {
        return (twoPhase.isPresent() ? cohort : sample).units().contributions(influence);
    }

    /** What the robust variance adds to an estimate in which each sampled row's weight is multiplied by {@code factor}. */
    public Widening widening(Influence influence, double modelExcess, IntToDoubleFunction factor) {
        Units units = sample.units();
        if (!units.clustered()) {
            return Widening.ofRows(influence, modelExcess);
        }
        double[] totals = new double[units.count()];
        for (int s = 0; s < weights.length; s++) {
            totals[units.ids()[s]] += weights[s] * factor.applyAsDouble(s);
        }
        return Widening.ofClusters(influence, modelExcess, totals);
    }

    /** The markers of the cases that count. */
    public double[] caseMarkers() {
        return Rows.pick(
                sample.marker(),
                Rows.where(
                        sample.rows(), i -> weights[i] > 0 && sample.outcome().isEvent(i)));
    }

    /** The oriented threshold that everyone reaches. */
    public double lowestMarker() {
        return Arrays.stream(sample.marker()).min().orElseThrow();
    }
}
