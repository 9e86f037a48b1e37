package org.limen.inference.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Encoding;
import org.limen.core.table.Variable;
import org.limen.inference.stats.LeastSquares;
import org.limen.inference.stats.Normal;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;

/**
 * The part of the risk that one covariate explains beyond the others, by least squares on the rows that have it.
 *
 * @param part on each of {@code rows}, as a share of their mean outcome
 */
record CovariateEffect(Cohort cohort, int[] rows, double[] weights, double[] part) {
    private static final double ALPHA = 0.05;
    /** Bounds the rows times the squared features of one regression. */
    private static final double MOST_WORK = 2e8;

    private static final int MOST_PRODUCTS = 8;

    /**
     * Absent unless the covariate predicts the outcome.
     *
     * @param withMarker whether every row has a marker, which is then allowed for
     */
    static Optional<CovariateEffect> of(Cohort cohort, double[] rowWeights, Variable covariate, boolean withMarker) {
        // A covariate that is blank in the same rows cannot make up for it.
        int[] blank = covariate.missingRows();
        List<Variable> rest = cohort.covariates().stream()
                .filter(other -> !other.name().equals(covariate.name())
                        && 2 * Arrays.stream(blank).filter(other::isMissing).count() <= blank.length)
                .toList();
        int[] known = Rows.where(cohort.rows(), i -> rowWeights[i] > 0 && !covariate.isMissing(i));
        int width = Encoding.width(cohort.covariates()) + MOST_PRODUCTS;
        int[] rows = Rows.pick(known, Rows.spread(known.length, (int) Math.max(2000, MOST_WORK / width / width)));
        Outcome outcome = cohort.outcome().pick(rows);
        double[] w = Rows.pick(rowWeights, rows);
        double[] observed = Rows.compute(rows.length, k -> Double.isNaN(outcome.values()[k]) ? 0 : w[k]);
        double[] y = Rows.compute(rows.length, k -> outcome.isEvent(k) ? outcome.values()[k] : 0);
        if (Stats.dot(observed, y) == 0) {
            return Optional.empty();
        }
        List<double[]> others = new ArrayList<>(features(rest, rows));
        List<double[]> own = shapes(features(List.of(covariate), rows), others);
        others.add(Rows.filled(rows.length, 1));
        LeastSquares baseline = new LeastSquares(others, w);
        others.addAll(features(withMarker ? List.of(Variable.numeric("marker", cohort.marker())) : List.of(), rows));
        LeastSquares full = new LeastSquares(others, observed);
        double[] unexplained = full.residuals(y);
        List<double[]> apart = own.stream().map(full::residuals).toList();
        if (apart.stream()
                .noneMatch(x -> score(x, unexplained, observed) > Normal.inverseTail(ALPHA / 2 / own.size()))) {
            return Optional.empty();
        }
        double[] part = new double[rows.length];
        double[] coefficients = new LeastSquares(apart, observed).coefficients(unexplained);
        double mean = Stats.mean(y, observed);
        IntStream.range(0, own.size()).forEach(k -> Stats.addScaled(part, coefficients[k] / mean, own.get(k)));
        return Optional.of(new CovariateEffect(cohort, rows, w, baseline.residuals(part)));
    }

    /** The relative bias at a threshold if nobody were adjusted for it; 0 where that may be chance. */
    double throughMarker(double threshold) {
        return shift(i -> true, i -> cohort.marker()[i] >= threshold, ALPHA);
    }

    /** How far other weights, on all the cohort's rows, move the part's mean. */
    double throughWeights(double[] others) {
        return Math.abs(Stats.mean(centred(part, weights), Rows.pick(others, rows)));
    }

    /** The relative bias from its bearing on who has an outcome. A censored person misses about half the follow-up. */
    double throughDropout() {
        Outcome outcome = cohort.outcome();
        boolean timed = outcome instanceof Outcome.TimeToEvent;
        return (timed ? 0.5 : 1) * shift(i -> !timed || !outcome.isEvent(i), i -> !outcome.isUnknown(i), ALPHA / 10);
    }

    /** How far the part's mean among the {@code chosen} differs from that among {@code all}. */
    private double shift(IntPredicate all, IntPredicate chosen, double alpha) {
        double[] w = Rows.compute(rows.length, k -> all.test(rows[k]) ? weights[k] : 0);
        double[] inside = Rows.compute(rows.length, k -> chosen.test(rows[k]) ? 1 : 0);
        double[] centred = centred(part, w);
        return score(centred, centred(inside, w), w) > Normal.inverseTail(alpha / 2)
                ? Math.abs(Stats.mean(centred, Rows.compute(w.length, k -> w[k] * inside[k])))
                : 0;
    }

    private static List<double[]> features(List<Variable> variables, int[] rows) {
        return List.of(Encoding.of(
                        variables.stream().map(variable -> variable.pick(rows)).toList())
                .columns());
    }

    /** Each column, its bend, and the first one's products with the others. */
    private static List<double[]> shapes(List<double[]> columns, List<double[]> others) {
        List<double[]> shapes = new ArrayList<>(columns);
        columns.stream()
                .filter(x -> Stats.hasMoreValuesThan(x, 2))
                .forEach(x -> shapes.add(Rows.compute(x.length, k -> Math.abs(x[k]))));
        columns.stream()
                .limit(1)
                .forEach(x -> others.stream()
                        .limit(MOST_PRODUCTS)
                        .forEach(z -> shapes.add(Rows.compute(x.length, k -> x[k] * z[k]))));
        return shapes;
    }

    static double[] centred(double[] values, double[] weights) {
        double mean = Stats.mean(values, weights);
        return Rows.compute(values.length, k -> values[k] - mean);
    }

    /** The size of the score statistic for "two residuals are uncorrelated"; 0 if either vanishes. */
    static double score(double[] a, double[] b, double[] weights) {
        double[] terms = Rows.compute(a.length, k -> weights[k] * a[k] * b[k]);
        return Math.abs(Stats.sum(terms)) / Math.sqrt(Stats.dot(terms, terms) + 1e-20);
    }
}
