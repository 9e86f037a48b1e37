package org.limen.inference.estimand.risk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.message.Enough;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.estimand.marker.MarkerShape;
import org.limen.inference.estimand.model.MarkerModel;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Nuisances;
import org.limen.inference.workflow.Progress;
import org.limen.inference.workflow.Split;

/**
 * α, the ratio of another law of the marker and the covariates to the sample's own. The sample is stacked on a draw from that
 * law, with the same total weight, and α is the cross-fitted odds of being in the second part.
 *
 * @param weights α on the sample's rows, capped, with a weighted mean of 1
 * @param isRare for each row of the second part, whether its odds pass the cap: the sample has hardly anyone like it
 */
public record LawRatio(double[] weights, IntPredicate isRare) {

    /** Once this share of the other law lies outside the data, an estimate under it rests on the outcome model's guess. */
    public static final double MOST_OUTSIDE = 0.05;

    /** Learns α with the split's own learner and folds. */
    public static LawRatio learn(Split split, Stack stack, MarkerShape shape) {
        double[] own = split.weighting.weights();
        int n = own.length;
        Cohort rows = stack.rows();
        // A tie has an atom of its own, which no smooth function of the marker finds.
        List<Variable> predictors = new ArrayList<>(rows.covariates());
        for (double[] indicator : MarkerModel.indicators(rows.marker(), shape.limits())) {
            predictors.add(Variable.numeric(Nuisances.Training.reserved("tie " + predictors.size()), indicator));
        }
        // Being in the second part is put as being observed, so that the propensities' learner fits it.
        Cohort labelled = new Cohort(
                rows.key(),
                rows.name(),
                rows.marker(),
                new Outcome.Binary(Rows.compute(rows.rows(), r -> r < n ? Double.NaN : 0), 0, 1),
                predictors,
                List.of(),
                rows.units(),
                Optional.empty());
        double scale = Stats.sum(own) / Stats.sum(stack.secondWeights());
        double[] second = split.onOther(
                        labelled,
                        Rows.compute(rows.rows(), r -> r < n ? own[r] : scale * stack.secondWeights()[r - n]),
                        stack.folds())
                .fit(NuisanceKind.OBSERVATION, Progress::uncounted)
                .values();
        double[] odds =
                Arrays.stream(second).map(p -> Math.exp(Logistic.logit(p))).toArray();
        double cap = 1 / Enough.leastProbability(n);
        double[] capped = Rows.compute(n, s -> Math.min(cap, odds[s]));
        double mean = Stats.mean(capped, own);
        return new LawRatio(Rows.compute(n, s -> capped[s] / mean), r -> odds[n + r] > cap);
    }

    /**
     * The sample's rows, and then those of a draw from another law.
     *
     * @param rows their covariates are the predictors
     * @param secondWeights of the draw's rows
     */
    public record Stack(Cohort rows, double[] secondWeights, int[] folds) {}
}
