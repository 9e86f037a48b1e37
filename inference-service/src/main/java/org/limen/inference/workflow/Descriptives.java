package org.limen.inference.workflow;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.limen.core.message.Text;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.study.Cohort;

/** The paper's descriptive diagnostics (Section 7), as summaries that reveal no one's covariates. */
public record Descriptives(Cohort sample, double[] weights) {
    private static final int GRID = 41;
    private static final double TAIL = 0.025;
    /** A summary of fewer rows could reveal a person. */
    public static final int SMALLEST_STRATUM = 10;

    private static final int MOST_STRATA = 4;
    private static final int MOST_COVARIATES = 6;

    /** The share with A ≥ v along {@link #grid()}, in one stratum. */
    public record ReverseCdf(String covariate, String stratum, double[] shares) {}

    /** Even steps from the least marker to the greatest. If a few lie far out, the steps cover the rest, and one more reaches those. */
    public double[] grid() {
        DoubleSummaryStatistics range = Arrays.stream(sample.marker()).summaryStatistics();
        Distribution law = new Distribution(sample.marker(), weights);
        double reach = (law.quantile(1 - TAIL) - law.quantile(TAIL)) / 2;
        double low = reach > 0 ? Math.max(range.getMin(), law.quantile(TAIL) - reach) : range.getMin();
        double high = reach > 0 ? Math.min(range.getMax(), law.quantile(1 - TAIL) + reach) : range.getMax();
        return Stats.distinct(Doubles.concat(
                Rows.compute(GRID - 1, k -> low + (high - low) * k / (GRID - 1)),
                new double[] {high, range.getMin(), range.getMax()}));
    }

    public List<ReverseCdf> reverseCdfs() {
        double[] grid = grid();
        int[] cells = Arrays.stream(sample.marker())
                .mapToInt(a -> Stats.firstAtLeast(grid, Math.nextUp(a)) - 1)
                .toArray();
        List<ReverseCdf> curves =
                new ArrayList<>(List.of(new ReverseCdf("", "all", shares(Rows.all(cells.length), cells, grid.length))));
        sample.covariates().stream()
                .limit(MOST_COVARIATES)
                .forEach(variable -> strata(variable).forEach((label, rows) -> {
                    if (rows.length >= SMALLEST_STRATUM
                            && rows.length < cells.length
                            && Stats.sum(Rows.pick(weights, rows)) > 0) {
                        curves.add(new ReverseCdf(variable.name(), label, shares(rows, cells, grid.length)));
                    }
                }));
        return curves;
    }

    private double[] shares(int[] rows, int[] cells, int count) {
        double[] mass = new double[count + 1];
        for (int i : rows) {
            mass[cells[i]] += weights[i];
        }
        for (int k = count - 1; k >= 0; k--) {
            mass[k] += mass[k + 1];
        }
        return Rows.compute(count, k -> mass[k] / mass[0]);
    }

    /** The commonest categories, or a number's thirds. */
    private static Map<String, int[]> strata(Variable variable) {
        double[] values = variable.values();
        double[] present =
                Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
        Map<String, int[]> strata = new LinkedHashMap<>();
        if (variable.labels() != null || !Stats.hasMoreValuesThan(present, MOST_STRATA)) {
            Arrays.stream(Rows.byCode(variable.codes()))
                    .sorted(Comparator.comparingInt(rows -> -rows.length))
                    .limit(MOST_STRATA)
                    .sorted(Comparator.comparing(rows -> variable.text(rows[0])))
                    .forEach(
                            rows -> strata.put(variable.isMissing(rows[0]) ? "(blank)" : variable.text(rows[0]), rows));
            return strata;
        }
        Arrays.sort(present);
        double first = Double.parseDouble(Text.rounded(present[present.length / 3], 3));
        double second = Double.parseDouble(Text.rounded(present[2 * present.length / 3], 3));
        strata.put("under " + Text.number(first), Rows.where(values.length, i -> values[i] < first));
        strata.put(
                Text.number(first) + " to under " + Text.number(second),
                Rows.where(values.length, i -> values[i] >= first && values[i] < second));
        strata.put(Text.number(second) + " or more", Rows.where(values.length, i -> values[i] >= second));
        return strata;
    }
}
