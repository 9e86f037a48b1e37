package org.limen.inference.stats;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Seeds;

/** A family of estimates with positive standard errors, and the multiplier that covers them all at once. */
final class Band {
    private static final int MULTIPLIER_DRAWS = 5_000;

    final double[][] covariance;
    final GaussianMaximum maximum;
    final double critical;

    Band(List<Influence> family, Confidence confidence) {
        covariance = Influence.covariance(family, confidence.cancellation());
        maximum = new GaussianMaximum(covariance, Seeds.derive(confidence.seed(), "band"), confidence.cancellation());
        double found = confidence.multiplier()
                ? bootstrap(family, confidence)
                : maximum.quantile(confidence.alpha(), Rows.all(family.size()), true);
        // Monte Carlo error must not pull the band inside the pointwise interval.
        critical = Math.max(found, confidence.pointwise());
    }

    private double standardError(int member) {
        return Math.sqrt(covariance[member][member]);
    }

    /** Normal multipliers: with a handful of events, signs alone would give tails that are too short. */
    private double bootstrap(List<Influence> family, Confidence confidence) {
        SplittableRandom random = new SplittableRandom(Seeds.derive(confidence.seed(), "multipliers"));
        List<double[][]> sources = Influence.bySource(family);
        double[] maxima = new double[MULTIPLIER_DRAWS];
        for (int draw = 0; draw < maxima.length; draw++) {
            confidence.cancellation().check();
            double[] sums = new double[family.size()];
            for (double[][] vectors : sources) {
                double[] multipliers = Rows.compute(vectors[0].length, i -> random.nextGaussian());
                Arrays.setAll(sums, j -> sums[j] + Stats.dot(vectors[j], multipliers));
            }
            maxima[draw] = IntStream.range(0, sums.length)
                    .mapToDouble(j -> Math.abs(sums[j]) / standardError(j))
                    .max()
                    .orElseThrow();
        }
        Arrays.sort(maxima);
        return maxima[(int) Math.ceil(confidence.level() * maxima.length) - 1];
    }
}
