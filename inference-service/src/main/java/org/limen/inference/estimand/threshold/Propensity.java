package org.limen.inference.estimand.threshold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Descriptives;

/** The unadjusted risk within fifths of g_v, at one threshold (Section 7). It shows how strong the confounding is. */
public record Propensity(double threshold, List<Fifth> fifths) {
    /** Rows with a similar g_v, and their risk on the outcome's own scale. */
    public record Fifth(double probabilityAbove, double risk, int rows) {}

    static Propensity of(Weighting weighting, double threshold, double[] probabilityAbove) {
        double[] weights = weighting.weights();
        Outcome outcome = weighting.sample().outcome();
        Distribution distribution = new Distribution(probabilityAbove, weights);
        double[] cuts = Stats.distinct(Rows.compute(4, k -> Math.nextUp(distribution.quantile((k + 1) / 5.0))));
        List<Fifth> fifths = new ArrayList<>();
        for (int[] rows : Rows.byCode(Arrays.stream(probabilityAbove)
                .mapToInt(g -> Stats.firstAtLeast(cuts, g))
                .toArray())) {
            double[] inside = new double[weights.length];
            Rows.scatter(Rows.pick(weights, rows), rows, inside);
            double risk = outcome.unscale(outcome.crudeRisk(inside));
            if (rows.length >= Descriptives.SMALLEST_STRATUM && !Double.isNaN(risk)) {
                fifths.add(new Fifth(Stats.mean(probabilityAbove, inside), risk, rows.length));
            }
        }
        return new Propensity(threshold, fifths);
    }
}
