package org.limen.targeting.tmle;

import java.util.Arrays;
import org.limen.core.numeric.Rows;

/**
 * The marker values from {@code from} to just under {@code to}.
 *
 * @param probability each row's, of having such a value
 */
public record MarkerInterval(double from, double to, double[] probability) {

    /** The rows in it are counted as those above a threshold are. A floor that is merely reached is no sign of "never". */
    public Evidence evidence(Data data, double[] weights, OutcomeModel outcome) {
        return Evidence.of(
                indicator(data),
                weights,
                1,
                probability,
                outcome.observationProbability(),
                new Truncation(0, data.rows()));
    }

    /** P(interval) / P(interval | W) for the rows in it, and 0 for the rest. */
    public double[] stabilizedWeights(Data data, double[] weights, Truncation truncation) {
        Data inside = indicator(data);
        double share = Evidence.shareAbove(inside, weights, 1);
        double floor = truncation.floorAbove(share);
        return Rows.compute(data.rows(), i -> inside.marker()[i] * share / Math.max(floor, probability[i]));
    }

    private Data indicator(Data data) {
        return new Data(
                Arrays.stream(data.marker())
                        .map(a -> a >= from && a < to ? 1 : 0)
                        .toArray(),
                data.outcome(),
                data.time(),
                data.horizon());
    }
}
