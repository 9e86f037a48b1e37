package org.limen.cli.simulate;

import static org.limen.core.numeric.Logistic.expit;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.limen.cli.simulate.Model.Extras;
import org.limen.cli.simulate.Model.Records;
import org.limen.cli.simulate.Model.Sampler;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** Trials in many sites of unequal size. Sites with high titers have low attack rates, so they confound. */
final class SiteDesigns {
    private static final Extras CASE_COHORT = Extras.NONE.sampled(Sampler.caseCohort(0.15));

    private SiteDesigns() {}

    static Model caseCohort(int sites, double slope) {
        return model(sites, slope, CASE_COHORT);
    }

    /** Some sites lose people three times as fast as others. */
    static Model survival(int sites) {
        return model(sites, -0.5, CASE_COHORT.censored((a, w) -> 0.15 * (1 + w[1] % 3)));
    }

    static Model matched(int sites) {
        return model(sites, -0.5, Extras.NONE.sampled(new Model.Matched(4, w -> (int) w[1])));
    }

    private static Model model(int sites, double slope, Extras extras) {
        SplittableRandom fixed = new SplittableRandom(sites);
        double[] quality = Rows.compute(sites, k -> fixed.nextGaussian());
        double[] titer = Rows.compute(sites, k -> 0.5 * quality[k] + 0.2 * fixed.nextGaussian());
        double[] rate = Rows.compute(sites, k -> -0.7 * quality[k] + 0.3 * fixed.nextGaussian());
        double[] sizes = Rows.compute(sites, k -> fixed.nextExponential() + fixed.nextExponential());
        Arrays.parallelPrefix(sizes, Double::sum);
        return new Model(
                List.of("score", "site"),
                r -> new double[] {r.nextGaussian(), Stats.firstAtLeast(sizes, r.nextDouble() * sizes[sites - 1])},
                (w, r, shared) -> -0.2 * w[0] + titer[(int) w[1]] + r.nextGaussian(),
                (a, w, shared) -> expit(-3.8 + slope * a + 0.4 * w[0] + rate[(int) w[1]]),
                List.of(-1.0, 0.0, 0.5),
                extras.recorded(Records.SITES));
    }
}
