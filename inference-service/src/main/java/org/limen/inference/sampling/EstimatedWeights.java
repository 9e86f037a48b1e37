package org.limen.inference.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.limen.core.message.Notice;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.SamplingRule;

/**
 * Weights that add up to each stratum's size in the cohort. Within a stratum they are equal, learned, or in proportion
 * to the caller's.
 */
record EstimatedWeights(
        Cohort cohort, SamplingStrata strata, Optional<Dropouts> dropouts, Optional<double[]> given, SamplingRule rule)
        implements Sampling {

    /** No one gets over ten times their stratum's usual weight. */
    private static final double LEAST_OF_SHARE = 0.1;

    static EstimatedWeights of(
            Cohort all,
            Optional<WeightColumn> given,
            List<Variable> columns,
            SamplingRule rule,
            Consumer<Notice> notices) {
        Cohort weighted =
                all.withoutMarkers(i -> given.isPresent() && given.get().values()[i] == 0);
        Optional<Dropouts> dropouts = Dropouts.find(weighted);
        dropouts.ifPresent(left -> notices.accept(left.notice(all)));
        Cohort cohort =
                dropouts.map(left -> weighted.withoutMarkers(left::contains)).orElse(weighted);
        cohort.requireEstimable();
        SamplingStrata strata = SamplingStrata.of(cohort, columns, dropouts);
        strata.requireSampled(cohort, dropouts);
        return new EstimatedWeights(cohort, strata, dropouts, given.map(WeightColumn::values), rule);
    }

    @Override
    public Sampling on(Cohort other) {
        return new EstimatedWeights(other.withoutMarkers(i -> !cohort.isSampled(i)), strata, dropouts, given, rule);
    }

    @Override
    public Weighting weigh(Models models) {
        double[] cohortWeights = dropouts.map(left -> left.stayingWeights(cohort, models))
                .orElseGet(() -> Rows.filled(cohort.rows(), 1));
        List<int[]> partial = Arrays.stream(Rows.byCode(strata.codes()))
                .filter(rows -> cohortWeights[rows[0]] > 0 && cohort.countSampled(rows) < rows.length)
                .toList();
        double[] probability = Rows.filled(cohort.rows(), 1);
        for (int[] rows : partial) {
            int[] sampled = Arrays.stream(rows).filter(cohort::isSampled).toArray();
            double size = Stats.sum(Rows.pick(cohortWeights, rows));
            Rows.scatter(
                    Rows.filled(rows.length, Stats.sum(Rows.pick(cohortWeights, sampled)) / size), rows, probability);
            given.ifPresent(weights -> Rows.scatter(
                    rescaled(Rows.pick(weights, sampled), Rows.pick(cohortWeights, sampled), size),
                    sampled,
                    probability));
        }
        List<int[]> classes = SamplingStrata.learnable(strata.classes(), cohort, cohortWeights);
        if (rule.learned()) {
            for (int[] rows : classes) {
                double[] learned = models.samplingProbability(rows);
                for (int k = 0; k < rows.length; k++) {
                    // A stratum that was sampled whole stays so.
                    double share = probability[rows[k]];
                    probability[rows[k]] = share == 1 ? 1 : Math.max(learned[k], LEAST_OF_SHARE * share);
                }
            }
            partial.forEach(rows -> shiftToSize(rows, probability, cohortWeights));
        }
        return Weighting.of(
                cohort,
                new Weighting.TwoPhase(
                        probability, cohortWeights, Optional.of(strata.codes()), classes, rule.targeted()));
    }

    @Override
    public Review review(Weighting weighting) {
        Weighting.TwoPhase design = weighting.twoPhase().orElseThrow();
        double[] weights = new double[cohort.rows()];
        Rows.scatter(weighting.weights(), weighting.sampled(), weights);
        SelfCheck check = SelfCheck.of(
                SelfCheck.Basis.COHORT,
                new Draw(
                        cohort,
                        Rows.filled(cohort.rows(), 1),
                        design.cohortWeights(),
                        weights,
                        plausible(design.probability()),
                        design.strata()),
                rule.targeted() ? SelfCheck.Hint.TARGETED : SelfCheck.Hint.NONE);
        Review.Source source = given.isPresent()
                ? Review.Source.CALIBRATED
                : rule.learned() ? Review.Source.LEARNED : Review.Source.STRATA;
        return Review.of(this, source, weights, check);
    }

    @Override
    public Notice explain(SelfCheck failed, boolean partUnsampled) {
        String remedy = partUnsampled
                ? "The likely cause is the part of the cohort that has no markers."
                : "Sampling probably depended on something that the weights do not allow for. Name the columns within which markers were sampled ({options.sampling_strata})"
                        + (rule.learned() || given.isPresent()
                                ? ""
                                : ", have the weights learned ({options.sampling_model} learned)")
                        + (given.isPresent() ? ", or leave the weights out." : ", or give the protocol's weights.");
        return cohort.notice(
                "SAMPLING_MISMATCH",
                "The weighted sample does not reproduce the cohort: " + failed.describe() + ". " + remedy);
    }

    /** Floors π among unsampled rows. A learned π near 0 would make the self-check expect such people to be missing. */
    private double[] plausible(double[] probability) {
        double[] floored = probability.clone();
        for (int[] rows : Rows.byCode(strata.codes())) {
            double least = LEAST_OF_SHARE * cohort.countSampled(rows) / rows.length;
            Arrays.stream(rows)
                    .filter(i -> !cohort.isSampled(i))
                    .forEach(i -> floored[i] = Math.max(floored[i], least));
        }
        return floored;
    }

    /** π in proportion to 1 / weight, but at most 1, so that the sampled rows stand for {@code size}. */
    private static double[] rescaled(double[] weights, double[] cohortWeights, double size) {
        int[] free = Rows.all(weights.length);
        while (true) {
            double[] freeWeights = Rows.pick(cohortWeights, free);
            double factor = (size - Stats.sum(cohortWeights) + Stats.sum(freeWeights))
                    / Stats.dot(Rows.pick(weights, free), freeWeights);
            int[] stillFree =
                    Arrays.stream(free).filter(s -> factor * weights[s] > 1).toArray();
            if (stillFree.length == free.length || stillFree.length == 0) {
                return Rows.compute(
                        weights.length, s -> Math.max(Logistic.MARGIN, Math.min(1, 1 / (factor * weights[s]))));
            }
            free = stillFree;
        }
    }

    /** Shifts a stratum's learned logits, so that its weights add up to its size. */
    private void shiftToSize(int[] rows, double[] probability, double[] cohortWeights) {
        double unsampled = 0;
        double standingFor = 0;
        for (int i : rows) {
            unsampled += cohort.isSampled(i) ? 0 : cohortWeights[i];
            standingFor += cohort.isSampled(i) ? cohortWeights[i] * (1 / Logistic.clip(probability[i]) - 1) : 0;
        }
        for (int i : rows) {
            probability[i] = Logistic.clip(Logistic.shift(probability[i], standingFor / unsampled));
        }
    }
}
