package org.limen.inference.design;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.limen.core.message.Enough;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.survival.Ending;

/** The default thresholds and time intervals. */
public final class Grids {

    private static final double WEIGHT_LEFT = 0.05;
    private static final int ENDINGS_PER_INTERVAL = 5;

    private Grids() {}

    /**
     * Weighted quantiles, from the minimum to a top that would leave 10 events above it if the curve were flat. It does
     * not look at where the cases lie: a top that sat on one would select a high risk.
     */
    public static double[] thresholds(double[] marker, double[] weights, int events, int size) {
        Distribution distribution = new Distribution(marker, weights);
        double left = 2 * events < Enough.EVENTS_TO_FIT
                ? 1
                : Math.max(WEIGHT_LEFT, Math.min(0.5, (double) Enough.EVENTS_TO_FIT / events));
        double top = distribution.quantile(1 - left);
        double reach = 1 - distribution.shareAtLeast(top);
        return Stats.distinct(Rows.compute(size, k -> distribution.quantile(k == 0 ? 0 : reach * k / (size - 1))));
    }

    /** The horizons, with quantiles of the times of each kind of ending, so that none crowds one interval. */
    public static double[] times(Outcome.TimeToEvent outcome, int intervals) {
        double end = outcome.horizon();
        DoubleStream.Builder edges = DoubleStream.builder();
        Arrays.stream(outcome.horizons()).forEach(edges);
        for (int flag = Ending.CENSORED; flag <= Ending.COMPETING; flag++) {
            int ending = flag;
            double[] times = Rows.pick(
                    outcome.time(),
                    Rows.where(
                            outcome.time().length,
                            i -> Math.min(Ending.COMPETING, outcome.values()[i]) == ending && outcome.time()[i] < end));
            Arrays.sort(times);
            int parts = Math.min((intervals + 1 + flag % 2) / 2, times.length / ENDINGS_PER_INTERVAL);
            for (int k = 1; k < parts; k++) {
                edges.add(times[(int) ((long) k * times.length / parts)]);
            }
        }
        return Stats.distinct(edges.build().toArray());
    }
}
