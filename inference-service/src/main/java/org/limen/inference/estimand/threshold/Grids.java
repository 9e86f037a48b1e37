package org.limen.inference.estimand.threshold;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.limen.core.message.Enough;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.estimand.marker.MarkerLevels;
import org.limen.inference.study.Direction;

/** The default thresholds. */
final class Grids {

    private static final double WEIGHT_LEFT = 0.05;

    private Grids() {}

    /**
     * Weighted quantiles, from the minimum to a top that would leave 10 events above it if the curve were flat. It does
     * not look at where the cases lie: a top that sat on one would select a high risk. Both sides of the jump at a tie take the
     * place of the quantiles nearest them.
     */
    static double[] thresholds(double[] marker, double[] weights, int events, int size) {
        Distribution distribution = new Distribution(marker, weights);
        double left = 2 * events < Enough.EVENTS_TO_FIT
                ? 1
                : Math.max(WEIGHT_LEFT, Math.min(0.5, (double) Enough.EVENTS_TO_FIT / events));
        double top = distribution.quantile(1 - left);
        double reach = 1 - distribution.shareAtLeast(top);
        double[] quantiles =
                Stats.distinct(Rows.compute(size, k -> distribution.quantile(k == 0 ? 0 : reach * k / (size - 1))));
        Set<Double> kept = new TreeSet<>(List.of(quantiles[0], quantiles[quantiles.length - 1]));
        double[] counted = Rows.pick(marker, Rows.where(marker.length, i -> weights[i] > 0));
        // A tie that holds most people would otherwise leave a curve of one point.
        List<double[]> jumps = new MarkerLevels(counted, Direction.ABOVE)
                .jumps().stream()
                        .filter(jump -> jump[0] < top || (jump[0] == quantiles[0] && left < 1))
                        .toList();
        // Rounding leaves many small heaps. If the ties would take over half the grid, those get what room the
        // quantiles leave.
        Predicate<double[]> comesFirst = jump -> 4 * jumps.size() <= size
                || jump[0] == quantiles[0]
                || distribution.shareAtLeast(jump[0]) - distribution.shareAtLeast(jump[1]) >= reach / size / 2;
        addSides(kept, jumps.stream().filter(comesFirst).toList(), size);
        kept.addAll(filling(kept, quantiles, size, distribution));
        addSides(kept, jumps, size);
        return Doubles.toArray(kept);
    }

    private static void addSides(Set<Double> kept, List<double[]> jumps, int size) {
        for (double[] jump : jumps) {
            List<Double> lacking =
                    Arrays.stream(jump).boxed().filter(v -> !kept.contains(v)).toList();
            kept.addAll(kept.size() + lacking.size() <= size ? lacking : List.of());
        }
    }

    /** The quantiles that have room, those first that part the most people from any threshold that must stay. */
    private static List<Double> filling(Set<Double> kept, double[] quantiles, int size, Distribution distribution) {
        ToDoubleFunction<Double> room = v -> kept.stream()
                .mapToDouble(other -> Math.abs(distribution.shareAtLeast(other) - distribution.shareAtLeast(v)))
                .min()
                .orElseThrow();
        return Arrays.stream(quantiles)
                .boxed()
                .filter(v -> !kept.contains(v))
                .sorted(Comparator.comparingDouble(room).reversed())
                .limit(Math.max(0, size - kept.size()))
                .toList();
    }
}
