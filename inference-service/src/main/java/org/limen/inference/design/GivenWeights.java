package org.limen.inference.design;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.limen.core.message.Remark;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.numeric.Weights;

/**
 * The caller's weights, taken as known.
 *
 * @param weights on every cohort row; may be NaN where there is no marker, unless they are targeted
 */
record GivenWeights(Cohort cohort, SamplingStrata strata, double[] weights, boolean targeted) implements Sampling {
    private static final double MISMATCH = 0.15;

    static GivenWeights checked(
            Cohort cohort, SamplingStrata strata, double[] given, boolean targeted, Consumer<Remark> remarks) {
        int[] sampled = cohort.sampledRows();
        double[] weights = Rows.compute(cohort.rows(), i -> cohort.isSampled(i) ? given[i] : 0);
        long zeros = Arrays.stream(sampled).filter(i -> weights[i] == 0).count();
        if (zeros > 0) {
            remarks.accept(cohort.remark(
                    "ZERO_WEIGHTS", Text.count(zeros, "row") + " with a marker had weight 0 and did not count."));
        }
        double total = Stats.sum(weights);
        boolean comparable = sampled.length < cohort.rows() && total > 0;
        if (comparable && Math.abs(total / cohort.rows() - 1) > MISMATCH) {
            remarks.accept(cohort.remark(
                    "WEIGHTS_DO_NOT_MATCH_COHORT",
                    "The weights add up to " + Text.rounded(total, 3) + ", but the cohort has "
                            + Text.count(cohort.rows(), "row") + ". They make the overall risk "
                            + percent(cohort.outcome().crudeRisk(weights)) + ", where the whole cohort gives "
                            + percent(cohort.outcome().crudeRisk(Rows.filled(cohort.rows(), 1)))
                            + ". Leave the weights out to have them estimated from the cohort."));
        }
        double eligible = comparable ? SamplingStrata.eligibilityTime(cohort) : 0;
        if (eligible > 0) {
            remarks.accept(cohort.remark(
                    "WEIGHTS_IGNORE_EARLY_LEAVERS",
                    "Nobody censored before time " + Text.rounded(eligible, 4)
                            + " has a marker. Unless the given weights allow for that, the risk is understated."));
        }
        return new GivenWeights(cohort, strata, given, targeted);
    }

    @Override
    public Weighting weigh(Models models) {
        int[] sampled = cohort.sampledRows();
        if (!targeted || sampled.length == cohort.rows()) {
            return Weighting.known(cohort, Weights.normalized(Rows.pick(weights, sampled), "roles.weight"));
        }
        double[] equal = Rows.filled(cohort.rows(), 1);
        return Weighting.of(
                cohort,
                new Weighting.TwoPhase(
                        Rows.compute(cohort.rows(), i -> 1 / weights[i]),
                        equal,
                        Optional.empty(),
                        strata.learnableClasses(cohort, equal),
                        true));
    }

    private static String percent(double risk) {
        return Double.isNaN(risk) ? "unknown" : Text.rounded(100 * risk, 2) + "%";
    }
}
