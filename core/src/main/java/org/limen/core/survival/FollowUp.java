package org.limen.core.survival;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * Follow-up on a grid of intervals (t_{k−1}, t_k].
 *
 * <p>Counting someone who is censored inside an interval as at risk for all of it, or for none, biases the hazard.
 * They count for the share of the interval's Kaplan-Meier risk that they lived through, with which the hazards of a
 * model without covariates multiply to the Kaplan-Meier curve on any grid. Censoring is treated alike.
 *
 * @param last each row's last interval
 * @param ended 1 where the row's event (or, for censoring, its censoring) falls in that interval
 * @param exposure the share of that interval for which the row counts as at risk
 */
public record FollowUp(int[] last, double[] ended, double[] exposure) {
    public static final int MOST_INTERVALS = 100;

    public static FollowUp ofEvents(double[] time, double[] event, double[] weights, double[] grid) {
        KaplanMeier curve = KaplanMeier.ofEvents(time, event, weights);
        double end = grid[grid.length - 1];
        return of(time, grid, curve, i -> event[i] == 1 && time[i] <= end, curve::after);
    }

    /** Whoever is followed to the end of the grid is not censored. */
    public static FollowUp ofCensoring(double[] time, double[] event, double[] weights, double[] grid) {
        double end = grid[grid.length - 1];
        double[] cut = Rows.compute(time.length, i -> time[i] >= end ? Math.nextUp(end) : time[i]);
        KaplanMeier curve = KaplanMeier.ofCensoring(cut, event, weights);
        return of(cut, grid, curve, i -> event[i] == 0 && time[i] < end, curve::before);
    }

    private static FollowUp of(
            double[] time, double[] grid, KaplanMeier curve, IntPredicate ends, DoubleUnaryOperator reached) {
        int n = time.length;
        FollowUp followUp = new FollowUp(new int[n], new double[n], Rows.filled(n, 1));
        for (int i = 0; i < n; i++) {
            int k = Math.min(grid.length - 1, Stats.firstAtLeast(grid, time[i]));
            followUp.last[i] = k;
            if (ends.test(i)) {
                followUp.ended[i] = 1;
            } else if (time[i] <= grid[k]) {
                double start = k == 0 ? 0 : grid[k - 1];
                double atEnd = curve.after(grid[k]);
                double atStart = k == 0 ? 1 : curve.after(start);
                double atExit = reached.applyAsDouble(time[i]);
                followUp.exposure[i] = atEnd < atStart && atExit > 0
                        ? Math.max(0, 1 - (1 - atEnd / atExit) / (1 - atEnd / atStart))
                        : grid[k] > start ? (time[i] - start) / (grid[k] - start) : 1;
            }
        }
        return followUp;
    }

    /** Refuses a grid that is empty, too long, negative or not increasing. */
    public static double[] checkedGrid(double[] grid, String field) {
        InvalidInput.requireCount(field + " (its length)", grid.length, 1, MOST_INTERVALS);
        for (int k = 0; k < grid.length; k++) {
            if (k == 0 ? grid[k] < 0 : grid[k] <= grid[k - 1]) {
                throw InvalidInput.element(
                        InvalidInput.Reason.OUT_OF_RANGE, field, k, "times must increase and not be negative");
            }
        }
        return grid;
    }
}
