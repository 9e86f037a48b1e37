package org.limen.inference.estimand.threshold;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Seeds;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.SamplingStrata;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.Scale;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;

/**
 * The nonparametric bootstrap of the unadjusted estimator. The cohort is resampled to set each sampling stratum's
 * size, and its sampled rows are resampled within it. Fixing the sizes too would fix the number of cases, and with it
 * the risk at the lowest threshold.
 */
final class DonovanBootstrap {
    private final Cohort cohort;
    private final int[] sampled;
    private final Cohort sample;
    private final double[] weights;
    private final int[][] strata;
    private final int[][] sampledStrata;

    DonovanBootstrap(SamplingStrata design, Weighting weighting) {
        cohort = weighting.cohort();
        weights = weighting.weights();
        sampled = weighting.sampled();
        sample = weighting.sample();
        int[] codes = design.codes();
        strata = Rows.byCode(codes);
        sampledStrata = Rows.byCode(Rows.pick(codes, sampled));
    }

    /** Percentile intervals, and the narrowest percentile band that holds the level's share of whole replicates. {@code endpoint} is the sampled rows'. */
    List<Uncertain> run(double[] thresholds, Outcome endpoint, int replicates, Scale scale, Confidence confidence) {
        int[] clusters = Variable.numeric(
                        "units", Rows.compute(cohort.rows(), i -> cohort.units().ids()[i]))
                .codes();
        SplittableRandom random = new SplittableRandom(Seeds.derive(confidence.seed(), "bootstrap"));
        double[][] risks = new double[thresholds.length][replicates];
        for (int b = 0; b < replicates; b++) {
            double[] resampled = resample(clusters, random);
            for (int j = 0; j < thresholds.length; j++) {
                confidence.cancellation().check();
                double threshold = thresholds[j];
                risks[j][b] = scale.low()
                        + scale.width()
                                * endpoint.crudeRisk(Rows.compute(
                                        sampled.length, s -> sample.marker()[s] >= threshold ? resampled[s] : 0));
            }
        }
        double[][] sorted = Arrays.stream(risks)
                .map(row -> Arrays.stream(row).filter(Double::isFinite).sorted().toArray())
                .toArray(double[][]::new);
        double[] depth = Rows.filled(replicates, 0.5);
        for (int j = 0; j < risks.length; j++) {
            for (int b = 0; b < replicates; b++) {
                if (Double.isFinite(risks[j][b])) {
                    int outside = Math.min(
                            Stats.firstAtLeast(sorted[j], Math.nextUp(risks[j][b])),
                            sorted[j].length - Stats.firstAtLeast(sorted[j], risks[j][b]));
                    depth[b] = Math.min(depth[b], (outside - 0.5) / sorted[j].length);
                }
            }
        }
        Arrays.sort(depth);
        double tail = (1 - confidence.level()) / 2;
        double bandTail = Math.min(tail, depth[(int) (2 * tail * replicates)]);
        return Arrays.stream(sorted)
                .map(values -> {
                    if (values.length < replicates / 2 || Stats.isConstant(values)) {
                        return Uncertain.NONE;
                    }
                    DoubleUnaryOperator quantile = p -> values[Math.min(values.length - 1, (int) (p * values.length))];
                    return new Uncertain(
                            Double.NaN,
                            Math.sqrt(Stats.variance(values, Rows.filled(values.length, 1))),
                            quantile.applyAsDouble(tail),
                            quantile.applyAsDouble(1 - tail),
                            quantile.applyAsDouble(bandTail),
                            quantile.applyAsDouble(1 - bandTail));
                })
                .toList();
    }

    private double[] resample(int[] clusters, SplittableRandom random) {
        double[] copies = Rows.pick(multinomial(Rows.levels(clusters), random), clusters);
        double[] resampled = Rows.compute(sampled.length, s -> weights[s] * copies[sampled[s]]);
        for (int code = 0; code < sampledStrata.length; code++) {
            int[] members = sampledStrata[code];
            if (members.length == 0 || members.length == strata[code].length) {
                continue;
            }
            double[] original = Rows.pick(weights, members);
            double[] drawn = cohort.units().clustered()
                    ? Rows.pick(copies, Rows.pick(sampled, members))
                    : multinomial(members.length, random);
            double total = Stats.dot(original, drawn);
            double growth = Stats.sum(Rows.pick(copies, strata[code])) / strata[code].length;
            double scale = total > 0 ? Stats.sum(original) / total : 0;
            Rows.scatter(
                    Rows.compute(members.length, m -> growth * original[m] * (total > 0 ? drawn[m] * scale : 1)),
                    members,
                    resampled);
        }
        return resampled;
    }

    private static double[] multinomial(int count, SplittableRandom random) {
        double[] copies = new double[count];
        for (int draw = 0; draw < count; draw++) {
            copies[random.nextInt(count)]++;
        }
        return copies;
    }
}
