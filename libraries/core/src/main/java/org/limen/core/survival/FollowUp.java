package org.limen.core.survival;

import java.util.Arrays;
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

    /** The follow-up for one {@code kind} of ending: {@link Ending#EVENT} or {@link Ending#COMPETING}. */
    public static FollowUp of(int kind, double[] time, double[] event, double[] weights, double[] grid) {
        KaplanMeier curve = KaplanMeier.of(kind, time, event, weights);
        double end = grid[grid.length - 1];
        FollowUp followUp =
                of(time, grid, curve, i -> event[i] == kind && time[i] <= end, i -> event[i] == Ending.CENSORED, false);
        followUp.settleDebts(
                i -> event[i] != kind && event[i] != Ending.CENSORED && time[i] <= end, weights, grid.length);
        return followUp;
    }

    /** Whoever is followed to the end of the grid is not censored. */
    public static FollowUp ofCensoring(double[] time, double[] event, double[] weights, double[] grid) {
        double end = grid[grid.length - 1];
        double[] cut = Rows.compute(time.length, i -> time[i] >= end ? Math.nextUp(end) : time[i]);
        KaplanMeier curve = KaplanMeier.ofCensoring(cut, event, weights);
        FollowUp followUp = of(cut, grid, curve, i -> event[i] == Ending.CENSORED && time[i] < end, i -> true, true);
        followUp.settleDebts(i -> false, weights, grid.length);
        return followUp;
    }

    /** @param leavesFirst whether a row that is cut short leaves before the endings at its own time */
    private static FollowUp of(
            double[] time,
            double[] grid,
            KaplanMeier curve,
            IntPredicate ends,
            IntPredicate cutShort,
            boolean leavesFirst) {
        int n = time.length;
        FollowUp followUp = new FollowUp(new int[n], new double[n], Rows.filled(n, 1));
        for (int i = 0; i < n; i++) {
            int k = Math.min(grid.length - 1, Stats.firstAtLeast(grid, time[i]));
            followUp.last[i] = k;
            if (ends.test(i)) {
                followUp.ended[i] = 1;
            } else if (time[i] <= grid[k] && cutShort.test(i)) {
                double start = k == 0 ? 0 : grid[k - 1];
                double byEnd = curve.risk(grid[k]);
                double whole = k == 0 ? byEnd : (byEnd - curve.risk(start)) / curve.after(start);
                double atExit = leavesFirst ? curve.before(time[i]) : curve.after(time[i]);
                double rest = (byEnd - (leavesFirst ? curve.riskBefore(time[i]) : curve.risk(time[i]))) / atExit;
                followUp.exposure[i] = whole > 0 && atExit > 0
                        ? 1 - rest / whole
                        : grid[k] > start ? (time[i] - start) / (grid[k] - start) : 1;
            }
        }
        return followUp;
    }

    /**
     * Someone who outlived an interval's other endings can have more risk left than it began with, and so a negative
     * exposure, which no learner takes. It is charged to those who had the other endings, so that the total stays.
     */
    private void settleDebts(IntPredicate endedOtherwise, double[] weights, int intervals) {
        double[] debts = new double[intervals];
        double[] payers = new double[intervals];
        for (int i = 0; i < last.length; i++) {
            debts[last[i]] += weights[i] * Math.max(0, -exposure[i]);
            payers[last[i]] += endedOtherwise.test(i) ? weights[i] : 0;
        }
        Arrays.setAll(
                exposure,
                i -> Math.max(
                        0,
                        endedOtherwise.test(i) && payers[last[i]] > 0
                                ? 1 - debts[last[i]] / payers[last[i]]
                                : exposure[i]));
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
