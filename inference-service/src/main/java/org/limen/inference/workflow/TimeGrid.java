package org.limen.inference.workflow;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.survival.Ending;
import org.limen.inference.study.Outcome;

/** The intervals of follow-up over which hazards are fitted. */
final class TimeGrid {
    private static final int ENDINGS_PER_INTERVAL = 5;

    private TimeGrid() {}

    /** The horizons, with quantiles of the times of each kind of ending, so that none crowds one interval. */
    static double[] of(Outcome.TimeToEvent outcome, int intervals) {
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
