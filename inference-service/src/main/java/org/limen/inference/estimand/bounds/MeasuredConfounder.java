package org.limen.inference.estimand.bounds;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.limen.core.message.Enough;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Encoding;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Comparison;
import org.limen.inference.study.Outcome;

/**
 * How strongly a measured covariate confounds one threshold, on the scale of a hidden trait. It is cut in two: a number at its
 * median, and a factor into one level and the rest.
 *
 * @param withOutcome Mantel and Haenszel's risk ratio of the riskier half, over the two sides of the threshold
 * @param withMarker how many times as common that half is on one side as on the other
 */
public record MeasuredConfounder(String covariate, double withOutcome, double withMarker) {

    /** Some people, and the covariate that picks them. */
    record Half(String covariate, double[] flags) {}

    public double strength() {
        return Comparison.eValue(HiddenConfounding.bias(withOutcome, withMarker));
    }

    /** Those that leave enough cases on both sides for a ratio. */
    static List<Half> halves(Weighting weighting, Outcome endpoint) {
        Encoding encoding = Encoding.of(weighting.sample().covariates());
        int[] cases = Rows.where(weighting.weights().length, endpoint::isEvent);
        return IntStream.range(0, encoding.columns().length)
                .mapToObj(j -> {
                    double[] column = encoding.columns()[j];
                    double median = new Distribution(column, weighting.weights()).quantile(0.5);
                    double cut = Arrays.stream(column).anyMatch(value -> value < median) ? median : Math.nextUp(median);
                    return new Half(
                            encoding.features().get(j).column(),
                            Arrays.stream(column)
                                    .map(value -> value >= cut ? 1 : 0)
                                    .toArray());
                })
                .filter(half -> {
                    double inside = Stats.sum(Rows.pick(half.flags, cases));
                    return Math.min(inside, cases.length - inside) >= Enough.FOR_A_VARIANCE;
                })
                .toList();
    }

    /** @param outcomes each sampled row's outcome, or its stand-in */
    static Optional<MeasuredConfounder> strongest(
            List<Half> halves, Weighting weighting, double[] outcomes, double threshold) {
        return halves.stream()
                .map(half -> of(half, weighting, outcomes, threshold))
                .filter(found -> Double.isFinite(found.strength()))
                .max(Comparator.comparingDouble(MeasuredConfounder::strength));
    }

    private static MeasuredConfounder of(Half half, Weighting weighting, double[] outcomes, double threshold) {
        // By the side of the threshold, and then by the half.
        double[][] people = new double[2][2];
        double[][] events = new double[2][2];
        for (int s = 0; s < outcomes.length; s++) {
            int side = weighting.sample().marker()[s] >= threshold ? 1 : 0;
            people[side][(int) half.flags[s]] += weighting.weights()[s];
            events[side][(int) half.flags[s]] += weighting.weights()[s] * outcomes[s];
        }
        IntToDoubleFunction pooled = own -> IntStream.range(0, 2)
                .mapToDouble(side -> events[side][own] * people[side][1 - own] / Stats.sum(people[side]))
                .sum();
        int riskier = pooled.applyAsDouble(1) > pooled.applyAsDouble(0) ? 1 : 0;
        double prevalence = people[0][riskier] / Stats.sum(people[0]) / (people[1][riskier] / Stats.sum(people[1]));
        return new MeasuredConfounder(
                half.covariate,
                pooled.applyAsDouble(riskier) / pooled.applyAsDouble(1 - riskier),
                Math.max(prevalence, 1 / prevalence));
    }
}
