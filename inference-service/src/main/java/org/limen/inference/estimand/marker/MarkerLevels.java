package org.limen.inference.estimand.marker;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.limen.core.message.Enough;
import org.limen.core.numeric.Stats;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Direction;

/**
 * Where a threshold takes effect. Titers come in steps, and the people above a value between two steps are those at
 * the next one up, so the risk there is that step's and not something in between.
 */
public final class MarkerLevels implements DoubleUnaryOperator {
    /** A marker with at most this many values moves in steps throughout. */
    private static final int COARSE = 30;

    /** In any other, a value is a step if this share of the rows is tied at it, as at an assay's limit. */
    static final double TIED = 0.05;

    private final Direction direction;
    private final double[] values;

    /** The number of rows at each value. */
    private final double[] counts;

    private final boolean[] tied;

    public MarkerLevels(Weighting weighting, Direction direction) {
        this(weighting.sample().marker(), direction);
    }

    /** @param marker oriented */
    public MarkerLevels(double[] marker, Direction direction) {
        this.direction = direction;
        values = Stats.distinct(marker);
        counts = new double[values.length];
        for (double value : marker) {
            counts[Stats.firstAtLeast(values, value)]++;
        }
        tied = new boolean[values.length];
        double atOrAbove = 0;
        for (int k = values.length - 1; k >= 0; k--) {
            atOrAbove += counts[k];
            tied[k] = values.length <= COARSE
                    || counts[k] >= Math.max(2, TIED * marker.length)
                    || standsOut(k, counts[k] >= Enough.SHARE_TO_MATTER * atOrAbove);
        }
    }

    /**
     * A small tie can still hold much of the risk. A value is one if it has five times the rows of each value
     * beside it. That misses ties that lie side by side, so a value with a share that matters may instead have five times
     * the median count around it, and at least 10 rows. Fewer would occur by chance in a rounded marker.
     */
    private boolean standsOut(int k, boolean matters) {
        double[] around = countsAround(k, 4);
        return counts[k] >= Enough.FOR_A_VARIANCE * Doubles.max(countsAround(k, 2))
                || (matters && counts[k] >= Enough.FOR_A_VARIANCE * Math.max(2, around[(around.length - 1) / 2]));
    }

    /** The oriented lowest and highest values, if enough rows are tied there, as at an assay's limit. */
    double[] tiedEnds() {
        return IntStream.of(0, values.length - 1)
                .distinct()
                .filter(k -> tied[k] && counts[k] >= Enough.FOR_A_VARIANCE)
                .mapToDouble(k -> values[k])
                .toArray();
    }

    /** Increasing, for so many values on each side. */
    private double[] countsAround(int k, int side) {
        return IntStream.rangeClosed(Math.max(0, k - side), Math.min(counts.length - 1, k + side))
                .filter(j -> j != k)
                .mapToDouble(j -> counts[j])
                .sorted()
                .toArray();
    }

    /** Takes and gives values as the caller would write them. One that lies beside no step stays as it is. */
    @Override
    public double applyAsDouble(double threshold) {
        int next = Stats.firstAtLeast(values, direction.orient(threshold));
        return next < values.length && (tied[next] || (next > 0 && tied[next - 1]))
                ? direction.orient(values[next])
                : threshold;
    }

    /** The tie that a threshold is just past, so that the curve has that threshold's value from there on. As the caller would write them. */
    public OptionalDouble jumpBefore(double threshold) {
        int next = Stats.firstAtLeast(values, direction.orient(threshold));
        return next > 0 && next < values.length && tied[next - 1]
                ? OptionalDouble.of(direction.orient(values[next - 1]))
                : OptionalDouble.empty();
    }

    /** The oriented values to estimate beside {@code thresholds}, so that no {@code wanted} value is read off a line across a jump. */
    public DoubleStream lackedBy(double[] thresholds, double[] wanted) {
        double[] covered = Arrays.stream(thresholds)
                .map(v -> direction.orient(applyAsDouble(direction.orient(v))))
                .toArray();
        return Arrays.stream(wanted)
                .map(v -> direction.orient(applyAsDouble(v)))
                .flatMap(level -> {
                    int right = Stats.firstAtLeast(covered, level);
                    return right == 0 || right == covered.length || covered[right] == level
                            ? DoubleStream.empty()
                            : endsOfStretch(level).filter(end -> end > covered[right - 1] && end < covered[right]);
                });
    }

    /** The ends of the stretch without a jump that holds a value: the first value past a tie, and the next tie. */
    private DoubleStream endsOfStretch(double level) {
        int at = Stats.firstAtLeast(values, level);
        double[] ends = IntStream.concat(
                        IntStream.iterate(Math.min(at, values.length - 1), k -> k > 0, k -> k - 1)
                                .filter(k -> tied[k - 1])
                                .limit(1),
                        IntStream.range(at, values.length).filter(k -> tied[k]).limit(1))
                .mapToDouble(k -> values[k])
                .toArray();
        return Arrays.stream(ends).anyMatch(end -> end == level) ? DoubleStream.of(level) : Arrays.stream(ends);
    }

    /** Each oriented tie that is not the last value, with the first value past it; the largest ties first. */
    public List<double[]> jumps() {
        return IntStream.range(0, values.length - 1)
                .filter(k -> tied[k])
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -counts[k]))
                .map(k -> new double[] {values[k], values[k + 1]})
                .toList();
    }
}
