package org.limen.inference.design;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Weights;
import org.limen.core.survival.KaplanMeier;

/** Weights estimated from the cohort: each stratum's sampled share, or learned and then calibrated to it. */
record EstimatedWeights(Cohort cohort, SamplingStrata strata, Rule rule, Consumer<Remark> remarks) implements Sampling {
    private static final double LEAST_UNCENSORED = 0.05;

    @Override
    public Weighting weigh(Models models) {
        double[] cohortWeights = stayingWeights(models);
        double[] probability = strata.sampledShares(cohort, cohortWeights, remarks);
        List<int[]> classes = strata.learnableClasses(cohort, cohortWeights);
        if (rule.learned()) {
            for (int[] rows : classes) {
                double[] learned = models.chanceOfMarker(rows);
                // No one gets over ten times their stratum's usual weight.
                Rows.scatter(
                        Rows.compute(rows.length, k -> Math.max(learned[k], probability[rows[k]] / 10)),
                        rows,
                        probability);
            }
            strata.calibrate(probability, cohort, cohortWeights);
        }
        return Weighting.of(
                cohort,
                new Weighting.TwoPhase(
                        probability, cohortWeights, Optional.of(strata.codes()), classes, rule.targeted()));
    }

    /**
     * Where people who left early could not be sampled, those who stayed stand for them, by the inverse of their chance
     * of staying. Otherwise the sample would show no early censoring, and the risk would read far too low.
     */
    private double[] stayingWeights(Models models) {
        double eligible = SamplingStrata.eligibilityTime(cohort);
        int n = cohort.rows();
        if (eligible == 0 || !(cohort.outcome() instanceof Outcome.TimeToEvent outcome)) {
            return Rows.filled(n, 1);
        }
        double[] time = outcome.time();
        IntPredicate left = i -> outcome.values()[i] == 0 && time[i] < eligible;
        remarks.accept(
                cohort.remark(
                        "EARLY_LEAVERS_NOT_SAMPLED",
                        "None of the " + Text.count(Rows.where(n, left).length, "row")
                                + " censored before time " + Text.rounded(eligible, 4)
                                + " has a marker. Those who stayed were weighted to stand for them, which assumes that leaving early does not depend on the marker, given the covariates."));
        double[] leaving = models.chanceOfLeaving(eligible);
        KaplanMeier staying = KaplanMeier.ofCensoring(time, outcome.values(), Rows.filled(n, 1));
        double overall = staying.before(eligible);
        double[] inverse = Rows.compute(
                n,
                i -> left.test(i)
                        ? 0
                        : 1
                                / Math.pow(
                                        Math.max(1 - leaving[i], Math.min(LEAST_UNCENSORED, overall)),
                                        Math.log(staying.before(Math.min(time[i], eligible))) / Math.log(overall)));
        return Weights.normalized(inverse, "roles.time");
    }
}
