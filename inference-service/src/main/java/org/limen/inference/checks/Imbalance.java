package org.limen.inference.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Encoding;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.LevelSummaries;
import org.limen.inference.stats.LeastSquares;
import org.limen.inference.stats.Normal;
import org.limen.inference.study.Units;

/**
 * Tests whether some rows, each weighted by 1 / its probability of being among them, have the covariates of all rows. They
 * may be an arm, a group, or those who reach a threshold.
 *
 * <p>A factor is judged as a whole, and so are all covariates together: sixty sites that are each a little off can move a
 * risk as far as one covariate that is far off. The statistic is Pearson's χ², with Satterthwaite's degrees of freedom for
 * the few rows that a rare level rests on.
 */
public final class Imbalance {
    /** The usual bar for a standardized difference. */
    public static final double USUAL_LIMIT = 0.1;

    /** Chance passes this about once in 4,000 tests. */
    private static final double LEAST_Z = 3.5;

    /** Each row's share of the chosen rows' weight, less its share of all the weight. */
    private final double[] contrast;

    /** The variance and the excess kurtosis of that, if the probabilities are right. */
    private final double[] variance;

    private final double[] kurtosis;

    /**
     * An imbalance that is more than chance.
     *
     * @param what is unbalanced, for a sentence
     * @param distance the standardized difference along the worst direction, less the part that chance gives
     */
    public record Finding(String what, double distance, double z) {
        /** Such as "'age' by 0.3 standard deviations". */
        public String describe() {
            return what + " by " + Text.rounded(distance, 2) + " standard deviations";
        }
    }

    public Imbalance(double[] weights, IntPredicate chosen, IntToDoubleFunction probability) {
        int n = weights.length;
        double[] p = Rows.compute(n, i -> Logistic.clip(probability.applyAsDouble(i)));
        double[] raised = Rows.compute(n, i -> chosen.test(i) ? weights[i] / p[i] : 0);
        double total = Stats.sum(weights);
        double ofChosen = Stats.sum(raised);
        contrast = Rows.compute(n, i -> ofChosen > 0 ? raised[i] / ofChosen - weights[i] / total : 0);
        variance = Rows.compute(n, i -> Math.pow(weights[i] / total, 2) * (1 / p[i] - 1));
        kurtosis = Rows.compute(n, i -> Math.max(0, 1 / (p[i] * (1 - p[i])) - 6));
    }

    /** The clearest imbalance of over {@code limit} in one covariate or, failing that, in all together. */
    public Optional<Finding> among(List<Variable> covariates, double limit) {
        return clearest(
                        covariates.stream()
                                .flatMap(covariate -> covariate.labels() == null
                                        ? Stream.of(ofColumns(Text.quote(covariate.name()), withSpread(covariate)))
                                        : ofFactor(Text.quote(covariate.name()), covariate.codes(), 1)),
                        limit)
                .or(() -> covariates.size() < 2
                        ? Optional.empty()
                        : clearest(
                                Stream.of(ofColumns(
                                        "the covariates taken together",
                                        List.of(Encoding.of(covariates).columns()))),
                                limit));
    }

    /**
     * The clearest imbalance in one of some factors or, failing that, in a factor of many levels crossed with a covariate of
     * two values, which the levels' summaries cannot describe. It allows for rows of one unit being chosen together.
     */
    public Optional<Finding> amongFactors(List<Variable> factors, List<Variable> covariates, Units units) {
        BiFunction<String, int[], Stream<Finding>> judge =
                (what, codes) -> ofFactor(what, codes, units.clustered() ? designEffect(codes, units.ids()) : 1);
        return clearest(
                        factors.stream().flatMap(factor -> judge.apply(Text.quote(factor.name()), factor.codes())),
                        USUAL_LIMIT)
                .or(() -> clearest(
                        factors.stream()
                                .filter(LevelSummaries::isSummarized)
                                .flatMap(factor -> covariates.stream()
                                        .filter(other -> Rows.levels(other.codes()) == 2)
                                        .flatMap(other -> judge.apply(
                                                Text.quote(factor.name()) + " crossed with " + Text.quote(other.name()),
                                                crossed(factor.codes(), other.codes())))),
                        USUAL_LIMIT));
    }

    private static int[] crossed(int[] codes, int[] twoValued) {
        return Variable.numeric("", Rows.compute(codes.length, i -> 2 * codes[i] + twoValued[i]))
                .codes();
    }

    /** How much more the clusters within a level vary than independent rows would; at least 1. */
    private double designEffect(int[] codes, int[] clusters) {
        double statistic = 0;
        int degrees = 0;
        for (int[] level : Rows.byCode(codes)) {
            Map<Integer, double[]> cells = new HashMap<>();
            for (int i : level) {
                if (variance[i] > 0) {
                    double[] cell = cells.computeIfAbsent(clusters[i], cluster -> new double[2]);
                    cell[0] += contrast[i];
                    cell[1] += variance[i];
                }
            }
            double rate = Stats.sum(Rows.pick(contrast, level)) / Stats.sum(Rows.pick(variance, level));
            for (double[] cell : cells.values()) {
                statistic += Math.pow(cell[0] - rate * cell[1], 2) / cell[1];
            }
            degrees += Math.max(0, cells.size() - 1);
        }
        return degrees == 0 ? 1 : Math.max(1, statistic / degrees);
    }

    private static Optional<Finding> clearest(Stream<Finding> findings, double limit) {
        return findings.filter(finding -> finding.z() > LEAST_Z && finding.distance() > limit)
                .max(Comparator.comparingDouble(Finding::z));
    }

    /** A number's distance from its mean shows a difference at both ends of its range. */
    private static List<double[]> withSpread(Variable covariate) {
        List<double[]> columns =
                new ArrayList<>(List.of(Encoding.of(List.of(covariate)).columns()));
        if (!columns.isEmpty() && Stats.hasMoreValuesThan(columns.get(0), 2)) {
            columns.add(Arrays.stream(columns.get(0)).map(Math::abs).toArray());
        }
        return columns;
    }

    /** All levels together, and each by itself, since one that is far off hides among many. */
    private Stream<Finding> ofFactor(String what, int[] codes, double designEffect) {
        int levels = Rows.levels(codes);
        double[] sums = new double[levels];
        double[] variances = new double[levels];
        double[] fourth = new double[levels];
        for (int i = 0; i < codes.length; i++) {
            sums[codes[i]] += contrast[i];
            variances[codes[i]] += variance[i];
            fourth[codes[i]] += kurtosis[i] * variance[i] * variance[i];
        }
        int[] used = Rows.where(levels, k -> variances[k] > 0);
        double[] squares =
                Rows.compute(used.length, k -> sums[used[k]] * sums[used[k]] / variances[used[k]] / designEffect);
        double[] excess = Rows.compute(used.length, k -> fourth[used[k]] / Math.pow(variances[used[k]], 2));

        double total = designEffect * Stats.sum(variances);
        return Stream.concat(
                Stream.of(finding(what, Stats.sum(squares), used.length - 1, Stats.sum(excess), total)),
                IntStream.range(0, used.length)
                        .mapToObj(k -> finding(what, squares[k], 1, excess[k], total))
                        .map(one -> new Finding(
                                what,
                                one.distance(),
                                Normal.inverseTail(Math.min(0.5, used.length * Normal.tail(one.z()))))));
    }

    private Finding ofColumns(String what, List<double[]> columns) {
        List<double[]> all = new ArrayList<>(columns);
        all.add(Rows.filled(contrast.length, 1));
        LeastSquares fit = new LeastSquares(all, variance);
        double[] leverages = fit.leverages();
        return finding(
                what,
                fit.scoreStatistic(contrast),
                Math.rint(Stats.sum(leverages)) - 1,
                Stats.dot(kurtosis, Rows.compute(leverages.length, i -> leverages[i] * leverages[i])),
                Stats.sum(variance));
    }

    /**
     * @param excess what the rows' kurtosis adds to the statistic's variance
     * @param unit the squared distance that one unit of the statistic stands for
     */
    private static Finding finding(String what, double statistic, double degrees, double excess, double unit) {
        if (!(degrees > 0 && statistic > degrees)) {
            return new Finding(what, 0, 0);
        }
        double scale = 1 + excess / (2 * degrees);
        return new Finding(
                what, Math.sqrt((statistic - degrees) * unit), Normal.ofChiSquare(statistic / scale, degrees / scale));
    }
}
