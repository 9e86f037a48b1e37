package org.limen.inference.design;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * Where a threshold takes effect. Titers come in steps, and the people above a value between two steps are those at
 * the next one up, so the risk there is that step's and not something in between.
 */
public final class MarkerLevels implements DoubleUnaryOperator {
    /** A marker with at most this many values moves in steps throughout. */
    private static final int COARSE = 30;
    /** In any other, a value is a step if this share of the rows is tied at it, as at an assay's limit. */
    private static final double TIED = 0.05;

    private final Side side;
    private final double[] values;
    private final Distribution distribution;
    private final double leastShare;

    public MarkerLevels(Weighting weighting, Side side) {
        this.side = side;
        double[] marker = weighting.sample().marker();
        values = Stats.distinct(marker);
        distribution = new Distribution(marker, Rows.filled(marker.length, 1));
        leastShare = Math.max(TIED, 1.5 / marker.length);
    }

    /** Takes and gives values as the caller would write them. One that lies beside no step stays as it is. */
    @Override
    public double applyAsDouble(double threshold) {
        int next = Stats.firstAtLeast(values, side.orient(threshold));
        return next < values.length && (values.length <= COARSE || isStep(next) || (next > 0 && isStep(next - 1)))
                ? side.orient(values[next])
                : threshold;
    }

    /** The oriented steps that {@code wanted} values take effect at, inside the range of {@code thresholds} but not among them. */
    public DoubleStream lackedBy(double[] thresholds, double[] wanted) {
        double[] covered = Arrays.stream(thresholds)
                .map(v -> side.orient(applyAsDouble(side.orient(v))))
                .toArray();
        return Arrays.stream(wanted)
                .map(v -> side.orient(applyAsDouble(v)))
                .filter(level -> level > covered[0]
                        && level < covered[covered.length - 1]
                        && Arrays.binarySearch(covered, level) < 0)
                .filter(level -> {
                    int k = Arrays.binarySearch(values, level);
                    return k >= 0 && (values.length <= COARSE || isStep(k));
                });
    }

    private boolean isStep(int k) {
        return distribution.shareAtLeast(values[k]) - distribution.shareAtLeast(Math.nextUp(values[k])) >= leastShare;
    }
}
