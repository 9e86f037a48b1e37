package org.limen.inference.sampling;

import java.util.Arrays;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.survival.Ending;
import org.limen.core.survival.KaplanMeier;
import org.limen.inference.study.Outcome;

/**
 * How often something happened to each row, and how often it would have if nothing set the rows apart.
 *
 * @param weights of the rows
 */
record Tally(double[] observed, double[] expected, double[] weights) {
    /** For a yes or no, or a score; a row with NaN does not count. */
    static Tally of(double[] values, double[] weights) {
        double[] observed = Rows.compute(values.length, i -> Double.isNaN(values[i]) ? 0 : values[i]);
        double mean = Stats.mean(observed, Rows.compute(values.length, i -> Double.isNaN(values[i]) ? 0 : weights[i]));
        return new Tally(observed, Rows.compute(values.length, i -> Double.isNaN(values[i]) ? 0 : mean), weights);
    }

    /** Events by the last horizon, allowing for each row's follow-up as the log-rank test does. */
    static Tally ofEvents(Outcome outcome, double[] weights) {
        return outcome instanceof Outcome.TimeToEvent timed
                ? ofEnding(Ending.EVENT, timed, timed.horizon(), weights)
                : of(outcome.values(), weights);
    }

    /** Blank outcomes, or censoring before the last horizon. */
    static Tally ofDropouts(Outcome outcome, double[] weights) {
        return outcome instanceof Outcome.TimeToEvent timed
                ? ofEnding(Ending.CENSORED, timed, Math.nextDown(timed.horizon()), weights)
                : of(Rows.compute(weights.length, i -> outcome.isUnknown(i) ? 1 : 0), weights);
    }

    /** Follow-up that ended in one {@code kind} of {@link Ending} by time {@code end}. */
    static Tally ofEnding(int kind, Outcome.TimeToEvent outcome, double end, double[] weights) {
        double[] time = outcome.time();
        double[] endings = Ending.pooled(outcome.values());
        KaplanMeier curve = KaplanMeier.of(kind, time, endings, weights);
        return new Tally(
                Rows.compute(time.length, i -> endings[i] == kind && time[i] <= end ? 1 : 0),
                Rows.compute(time.length, i -> curve.cumulativeHazard(Math.min(time[i], end))),
                weights);
    }

    /** Each level's log(observed / expected). Half a case is added to both, so that a level with none has a value. */
    double[] logRatios(int[][] levels) {
        double[] ofCases = Rows.compute(weights.length, i -> weights[i] * observed[i]);
        if (Stats.sum(ofCases) == 0) {
            return new double[levels.length];
        }
        double half = Stats.mean(ofCases, observed) / 2;
        return Rows.compute(levels.length, k -> {
            double[] own = Rows.pick(weights, levels[k]);
            return Math.log((Stats.dot(own, Rows.pick(observed, levels[k])) + half)
                    / (Stats.dot(own, Rows.pick(expected, levels[k])) + half));
        });
    }

    /** The smaller of two counts among these rows: those to whom it happened, and those to whom it did not. */
    long rarerCount(int[] rows) {
        return Math.min(
                Arrays.stream(rows).filter(i -> observed[i] > 0).count(),
                Arrays.stream(rows).filter(i -> observed[i] < 1).count());
    }
}
