package org.limen.inference.estimand.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.limen.core.message.Enough;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.regression.NaturalSpline;
import org.limen.core.table.Encoding;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.LevelSummaries;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.workflow.Split;

/**
 * The covariates as the columns of a Cox or logistic model.
 *
 * @param sample on the rows with a marker
 * @param cohort the same columns on every row of the cohort; absent unless every row has them
 * @param levels the sampled rows of each level that enters through its summaries alone
 */
public record Adjustment(List<double[]> sample, Optional<List<double[]>> cohort, List<int[]> levels) {

    /** Each continuous column may bend this often, and this many columns are multiplied with each other. */
    private static final int BENDS = 2;

    private static final int MOST_PAIRED = 6;

    /** A factor of many levels enters through {@link LevelSummaries} whatever the learner, as its indicators would overfit. */
    public static Adjustment of(Split split) {
        Weighting weighting = split.weighting;
        List<Variable> covariates = weighting.cohort().covariates();
        if (!split.sampling.isOfWholeCohort()
                || covariates.stream()
                        .anyMatch(covariate ->
                                covariate.missingRows().length > 0 || LevelSummaries.isSummarized(covariate))) {
            return new Adjustment(
                    List.of(Encoding.of(LevelSummaries.ofSample(split.own)).columns()),
                    Optional.empty(),
                    weighting.sample().covariates().stream()
                            .filter(LevelSummaries::isSummarized)
                            .flatMap(factor -> Arrays.stream(Rows.byCode(factor.codes())))
                            .filter(rows -> rows.length > 1
                                    && Arrays.stream(rows)
                                                    .filter(weighting.sample().outcome()::isEvent)
                                                    .count()
                                            < Enough.EVENTS_TO_FIT)
                            .toList());
        }
        List<double[]> columns = List.of(Encoding.of(covariates).columns());
        return new Adjustment(
                columns.stream()
                        .map(column -> Rows.pick(column, weighting.sampled()))
                        .toList(),
                Optional.of(columns),
                List.of());
    }

    /**
     * A term of the marker, ready to stand beside these columns. A level's mean marker includes each of its m rows, which takes
     * 1 / m of their spread away and inflates the term's coefficient by m / (m − 1). Stretching the spread by as much undoes that.
     */
    double[] corrected(double[] term) {
        double[] stretched = term.clone();
        for (int[] rows : levels) {
            double mean = Stats.sum(Rows.pick(term, rows)) / rows.length;
            Arrays.stream(rows).forEach(i -> stretched[i] += (term[i] - mean) / (rows.length - 1));
        }
        return stretched;
    }

    /** With bends in the columns and products of them, up to {@code most} columns in all. Absent if none could be added. */
    public Optional<Adjustment> richer(int most) {
        List<double[]> columns = new ArrayList<>(sample);
        for (double[] column : sample) {
            if (Stats.hasMoreValuesThan(column, 2)) {
                Distribution law = new Distribution(column, Rows.filled(column.length, 1));
                List<double[]> basis = new NaturalSpline(Stats.distinct(
                                Rows.compute(BENDS + 2, k -> law.quantile(0.05 + 0.9 * k / (BENDS + 1)))))
                        .columns(column);
                columns.addAll(basis.subList(1, Math.max(1, basis.size() - 1)));
            }
        }
        for (int j = 1; j < Math.min(MOST_PAIRED, sample.size()); j++) {
            for (int k = 0; k < j; k++) {
                columns.add(Rows.times(sample.get(j), sample.get(k)));
            }
        }
        int size = Math.min(most, columns.size());
        return size > sample.size()
                ? Optional.of(new Adjustment(columns.subList(0, size), Optional.empty(), levels))
                : Optional.empty();
    }
}
