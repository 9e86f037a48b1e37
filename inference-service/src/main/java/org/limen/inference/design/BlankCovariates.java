package org.limen.inference.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.limen.core.message.Standing;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Encoding;
import org.limen.core.table.Variable;
import org.limen.inference.stats.Normal;

/**
 * Judges the covariates that are blank in rows with a marker. An indicator of being blank does not adjust for the value
 * that is missing, so those rows keep whatever confounding it causes.
 */
public final class BlankCovariates {
    private static final double LEAST_BLANK = 0.01;
    /** A bias matters once it passes both this share of the estimate, and this many of its standard errors. */
    private static final double BIAS_SHARE = 0.01;

    private static final double BIAS_ERRORS = 0.25;
    private static final double ALPHA = 0.05;
    /** Being blank is taken for a trace of the outcome once it explains this share of its variance. */
    private static final double TRACE_SHARE = 0.03;

    private static final double TRACE_Z = 3.3;
    /** Bounds the rows times the squared features of one regression. */
    private static final double MOST_WORK = 2e8;

    private final Weighting weighting;
    private final Cohort sample;
    private final double[] y;
    private final Encoding encoding;

    private BlankCovariates(Weighting weighting) {
        this.weighting = weighting;
        sample = weighting.sample();
        Outcome outcome = sample.outcome();
        y = Rows.compute(sample.rows(), i -> outcome.isEvent(i) ? outcome.values()[i] : 0);
        encoding = Encoding.of(sample.covariates());
    }

    public static List<Doubt> doubts(Weighting weighting) {
        List<Variable> blank = weighting.sample().covariates().stream()
                .filter(covariate -> {
                    double share = blankShare(covariate, weighting.weights());
                    return share < 1
                            && Math.max(share, (double) covariate.missingRows().length / weighting.weights().length)
                                    >= LEAST_BLANK;
                })
                .toList();
        if (blank.isEmpty()) {
            return List.of();
        }
        BlankCovariates judge = new BlankCovariates(weighting);
        return blank.stream()
                .flatMap(covariate -> judge.traceOfOutcome(covariate).or(() -> judge.confounder(covariate)).stream())
                .toList();
    }

    private static double blankShare(Variable covariate, double[] weights) {
        return Stats.mean(Rows.compute(weights.length, i -> covariate.isMissing(i) ? 1 : 0), weights);
    }

    /** Adjusting for something that the outcome caused pulls the curve towards flat. */
    private Optional<Doubt> traceOfOutcome(Variable covariate) {
        int[] rows = counted(i -> true);
        double[] w = Rows.pick(weighting.weights(), rows);
        double[] blank = centred(Rows.compute(rows.length, k -> covariate.isMissing(rows[k]) ? 1 : 0), w);
        double[] outcome = centred(Rows.pick(y, rows), w);
        double covariance = Stats.mean(Rows.compute(w.length, k -> blank[k] * outcome[k]), w);
        if (!(covariance * covariance > TRACE_SHARE * Stats.variance(blank, w) * Stats.variance(outcome, w)
                && score(blank, outcome, w) > TRACE_Z)) {
            return Optional.empty();
        }
        double lowest = Arrays.stream(sample.marker()).min().orElseThrow();
        boolean incomplete = IntStream.range(0, sample.rows()).anyMatch(sample.outcome()::isUnknown);
        return Optional.of(doubt(
                covariate,
                "and being blank goes so closely with the outcome that it was probably settled afterwards. Adjusting for it then biases the curve",
                row -> incomplete || row.threshold() > lowest));
    }

    /**
     * Where the covariate is known, fits its part of the risk by least squares, and sees how far that part differs among
     * those above v. The blank rows' share of that difference is the bias that is left.
     */
    private Optional<Doubt> confounder(Variable covariate) {
        int[] known = counted(i -> !covariate.isMissing(i));
        int width = encoding.features().size() + 3;
        int[] rows = Rows.pick(known, Rows.spread(known.length, (int) Math.max(2000, MOST_WORK / width / width)));
        double[] w = Rows.pick(weighting.weights(), rows);
        double[] marker = Rows.pick(sample.marker(), rows);
        double[] outcome = Rows.pick(y, rows);
        List<double[]> own = new ArrayList<>();
        List<double[]> others = new ArrayList<>(List.of(Rows.filled(rows.length, 1)));
        for (int j = 0; j < encoding.features().size(); j++) {
            double[] column = Rows.pick(encoding.columns()[j], rows);
            boolean isOwn = encoding.features().get(j).column().equals(covariate.name());
            if (!Stats.isConstant(column)) {
                (isOwn ? own : others).add(column);
            }
            if (isOwn && Stats.hasMoreValuesThan(column, 2)) {
                own.add(Rows.compute(rows.length, k -> Math.abs(column[k])));
            }
        }
        if (own.isEmpty() || Stats.isConstant(outcome) || Stats.isConstant(marker)) {
            return Optional.empty();
        }
        LeastSquares baseline = new LeastSquares(others, w);
        double[] standardMarker = centred(marker, w);
        double deviation = Math.sqrt(Stats.variance(marker, w));
        others.add(Rows.compute(rows.length, k -> standardMarker[k] / deviation));
        LeastSquares full = new LeastSquares(others, w);
        double[] unexplained = full.residuals(outcome);
        List<double[]> apart = own.stream().map(full::residuals).toList();
        if (apart.stream().allMatch(x -> score(x, unexplained, w) < Normal.inverseTail(ALPHA / 2 / own.size()))) {
            return Optional.empty();
        }
        double[] part = new double[rows.length];
        double[] coefficients = new LeastSquares(apart, w).coefficients(unexplained);
        IntStream.range(0, own.size()).forEach(k -> Stats.addScaled(part, coefficients[k], own.get(k)));
        double[] confounding = baseline.residuals(part);
        double scale = blankShare(covariate, weighting.weights()) / Stats.mean(outcome, w);
        return Optional.of(doubt(
                covariate,
                "and it predicts both the marker and the outcome. The blank rows could not be adjusted for it",
                row -> {
                    double[] above = Rows.compute(w.length, k -> marker[k] >= row.threshold() ? 1 : 0);
                    double bias =
                            scale * Math.abs(Stats.mean(confounding, Rows.compute(w.length, k -> w[k] * above[k])));
                    return bias > BIAS_SHARE
                            && !(bias < BIAS_ERRORS * row.relativeError())
                            && score(confounding, centred(above, w), w) > Normal.inverseTail(ALPHA / 2);
                }));
    }

    private Doubt doubt(Variable covariate, String finding, Predicate<Doubt.Row> reaches) {
        return new Doubt(
                Standing.BLANK_CONFOUNDER,
                sample.remark(
                        "BLANK_CONFOUNDER",
                        "Covariate " + Text.quote(covariate.name()) + " is blank for "
                                + Text.percent(blankShare(covariate, weighting.weights()), 2) + " of the cohort, "
                                + finding
                                + ". If being blank depends only on the outcome and the other covariates, have the complete rows stand for the rest (--phase-two-covariates)."),
                reaches.and(Doubt.Row::adjusted));
    }

    private int[] counted(IntPredicate keep) {
        return Rows.where(
                sample.rows(),
                i -> weighting.weights()[i] > 0
                        && !Double.isNaN(sample.outcome().values()[i])
                        && keep.test(i));
    }

    private static double[] centred(double[] values, double[] weights) {
        double mean = Stats.mean(values, weights);
        return Rows.compute(values.length, k -> values[k] - mean);
    }

    /** The size of the score statistic for "two residuals are uncorrelated"; 0 if either vanishes. */
    private static double score(double[] a, double[] b, double[] weights) {
        double[] terms = Rows.compute(a.length, k -> weights[k] * a[k] * b[k]);
        return Math.abs(Stats.sum(terms)) / Math.sqrt(Stats.dot(terms, terms) + 1e-20);
    }
}
