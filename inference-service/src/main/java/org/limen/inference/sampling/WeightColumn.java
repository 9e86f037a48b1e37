package org.limen.inference.sampling;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;

/**
 * The caller's weights.
 *
 * @param values on every cohort row; may be NaN where there is no marker
 * @param wholeCohort whether another marker's blanks show that the rows are the whole cohort
 */
public record WeightColumn(double[] values, boolean wholeCohort) {
    /** Rows that hold under this share of the unsampled people whom their weights imply are only a sample. */
    static final double SAMPLE = 0.25;
    /** Over this share, they are the whole cohort. In between, the rows alone cannot tell. */
    public static final double COHORT = 0.75;

    /**
     * The rows that are not sampled, as a share of those whom the sampled rows' weights imply: about 1 in a whole cohort,
     * and 0 in a file of only the sample. The lightest rows are taken to stand for themselves, so scale does not matter.
     */
    public static double unsampledShare(double[] weights, IntPredicate sampled, Outcome outcome) {
        int[] counted = Rows.where(weights.length, i -> weights[i] > 0 && sampled.test(i));
        if (counted.length == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double[] sorted = Arrays.stream(weights).filter(w -> w > 0).sorted().toArray();
        double ofCases = Arrays.stream(counted)
                .filter(outcome::isEvent)
                .mapToDouble(i -> weights[i])
                .average()
                .orElse(Double.POSITIVE_INFINITY);
        double unit = Math.min(ofCases, sorted[sorted.length / 20]);
        double implied = Arrays.stream(counted)
                .mapToDouble(i -> Math.max(0, weights[i] / unit - 1))
                .sum();
        // A few blanks are lost assays, whatever the weights imply.
        return Rows.where(weights.length, sampled.negate()).length / (implied + Math.max(5, 0.01 * weights.length));
    }

    public double unsampledShare(Cohort cohort) {
        return wholeCohort ? 1 : unsampledShare(values, cohort::isSampled, cohort.outcome());
    }

    void warnOfZeros(Cohort cohort, Consumer<Notice> notices) {
        int zeros = Rows.where(values.length, i -> cohort.isSampled(i) && values[i] == 0).length;
        if (zeros > 0) {
            notices.accept(cohort.notice(
                    "ZERO_WEIGHTS", Text.count(zeros, "row") + " with a marker had weight 0 and did not count."));
        }
    }
}
