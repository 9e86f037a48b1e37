package org.limen.inference.estimand.marker;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.Comparator;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.study.Direction;
import org.limen.inference.study.Outcome;

/**
 * Where a weighted sample's markers lie: the ties that a smooth curve must leave out, and the range that is left. Values are
 * in whichever orientation the marker is given.
 */
public final class MarkerShape {

    /** A marker with at most this many values, such as a dilution series, is nothing but ties. */
    private static final int MOST_STEPS = 15;

    /** A value is sparse if under this share of the untied weight lies within {@link #NEAR} standard deviations of it. */
    private static final double SPARSE = 0.01;

    private static final double NEAR = 0.25;

    /** Values within this many standard deviations differ only by rounding. */
    private static final double SAME = 0.01;

    /** The outer knots leave this share outside, as Harrell's do. */
    private static final double OUTSIDE = 0.05;

    private static final int MOST_KNOTS = 12;

    private final double[] marker;
    private final double[] ties;
    private final double[] limits;
    private final boolean inSteps;

    /** The weights of the rows that a smooth curve passes through: the untied ones, or all if the marker moves in steps. */
    private final double[] smooth;

    private final Distribution law;
    private final double deviation;

    public MarkerShape(double[] marker, double[] weights) {
        this.marker = marker;
        double[] counted = Rows.pick(marker, Rows.where(marker.length, i -> weights[i] > 0));
        inSteps = !Stats.hasMoreValuesThan(counted, MOST_STEPS);
        ties = inSteps ? Stats.distinct(counted) : new MarkerLevels(counted, Direction.ABOVE).tiedEnds();
        limits = !inSteps
                ? ties
                : Arrays.stream(ties.length > 3 ? new double[] {ties[0], ties[ties.length - 1]} : new double[0])
                        .filter(end -> Arrays.stream(counted)
                                        .filter(value -> value == end)
                                        .count()
                                >= MarkerLevels.TIED * counted.length)
                        .toArray();
        smooth = Rows.compute(marker.length, i -> inSteps || !isTie(marker[i]) ? weights[i] : 0);
        law = new Distribution(marker, smooth);
        deviation = Math.sqrt(Stats.variance(marker, smooth));
    }

    public boolean isInSteps() {
        return inSteps;
    }

    /** Every step, or else the lowest and the highest value where many rows share it. Increasing. */
    public double[] ties() {
        return ties;
    }

    /** The ties at either end that stand for all the values beyond an assay's limit. A marker of three values or fewer has none. */
    public double[] limits() {
        return limits;
    }

    /** The share of some weighted markers that are in one of {@link #limits}. */
    public double shareInLimits(double[] values, double[] weights) {
        return Stats.mean(
                Arrays.stream(values)
                        .map(value -> Doubles.contains(limits, value) ? 1 : 0)
                        .toArray(),
                weights);
    }

    /** The value next to one of {@link #limits}. */
    public double beside(double limit) {
        return Arrays.stream(marker)
                .filter(value -> value != limit)
                .boxed()
                .min(Comparator.comparingDouble(value -> Math.abs(value - limit)))
                .orElse(limit);
    }

    public boolean isTie(double value) {
        return Arrays.binarySearch(ties, value + 0.0) >= 0;
    }

    /** The tie that a value is but for rounding, as in a logarithm written to two decimals; or else the value. */
    public double snapped(double value) {
        double reach = SAME * deviation;
        return Arrays.stream(ties)
                .filter(tie -> Math.abs(tie - value) <= reach)
                .boxed()
                .min(Comparator.comparingDouble(tie -> Math.abs(tie - value)))
                .orElse(value);
    }

    public double[] snapped(double[] values) {
        return Arrays.stream(values).map(this::snapped).toArray();
    }

    /** Leaves out any ties at the ends. */
    public double quantile(double share) {
        return law.quantile(share);
    }

    /** Whether it is a tie, or lies among the values that are not. */
    public boolean spans(double value) {
        return isTie(value) || (!inSteps && value >= quantile(0) && value <= quantile(1));
    }

    /** Whether hardly anyone has a value near this one. */
    public boolean isSparse(double value) {
        double reach = NEAR * deviation;
        return !isTie(value)
                && (!spans(value)
                        || law.shareAtLeast(value - reach) - law.shareAtLeast(Math.nextUp(value + reach)) < SPARSE);
    }

    /** The cases that a smooth curve rests on. */
    public int events(Outcome outcome) {
        return Rows.where(marker.length, i -> smooth[i] > 0 && outcome.isEvent(i)).length;
    }

    /** One more than the fourth root of the events: so many that a spline's bias shrinks faster than its error. */
    public int usualKnots(Outcome outcome) {
        return (int) Math.min(MOST_KNOTS, 1 + Math.round(Math.pow(events(outcome), 0.25)));
    }

    /** Up to {@code count}, at quantiles of an even mix of everyone and the cases, so that no stretch lacks either. */
    public double[] knots(int count, Outcome outcome) {
        double[] cases = Rows.compute(marker.length, i -> outcome.isEvent(i) ? smooth[i] : 0);
        double[] mixed = smooth.clone();
        Stats.addScaled(mixed, Stats.sum(cases) > 0 ? Stats.sum(smooth) / Stats.sum(cases) : 0, cases);
        Distribution mix = new Distribution(marker, mixed);
        return Stats.distinct(Rows.compute(
                count, k -> mix.quantile(OUTSIDE + (1 - 2 * OUTSIDE) * k / Math.max(1, count - 1))));
    }
}
