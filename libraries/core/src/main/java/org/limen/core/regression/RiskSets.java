package org.limen.core.regression;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * Who is at risk at each time of an event. A row is at risk from just after its entry up to and including its exit.
 *
 * @param times of the events that have weight, increasing
 * @param first each row's first position in {@code times}
 * @param end one past its last
 * @param events the rows that have their event at each time
 */
public record RiskSets(double[] times, int[] first, int[] end, int[][] events) {

    public static RiskSets of(double[] entry, double[] exit, IntPredicate isEvent) {
        int[] cases = Rows.where(exit.length, isEvent);
        double[] times = Stats.distinct(Rows.pick(exit, cases));
        Function<double[], int[]> passed = values -> Arrays.stream(values)
                .mapToInt(time -> Stats.firstAtLeast(times, Math.nextUp(time)))
                .toArray();
        int[] end = passed.apply(exit);
        return new RiskSets(
                times,
                passed.apply(entry),
                end,
                Arrays.stream(Rows.byCode(
                                Arrays.stream(cases).map(i -> end[i] - 1).toArray()))
                        .map(tied -> Rows.pick(cases, tied))
                        .toArray(int[][]::new));
    }

    /** For each time, the sum of the values of the rows at risk. */
    double[] totals(double[] values) {
        double[] totals = new double[times.length];
        // Rows that enter late are summed apart, since subtracting them could cancel a small total away.
        for (int entry : Arrays.stream(first).distinct().toArray()) {
            double[] leaving = new double[times.length + 1];
            for (int i = 0; i < values.length; i++) {
                leaving[end[i]] += first[i] == entry ? values[i] : 0;
            }
            double staying = 0;
            for (int t = times.length - 1; t >= entry; t--) {
                staying += leaving[t + 1];
                totals[t] += staying;
            }
        }
        return totals;
    }

    /** For each time, the sum of the values of the rows that have their event then. */
    double[] ofEvents(double[] values) {
        return Rows.compute(times.length, t -> Stats.sum(Rows.pick(values, events[t])));
    }

    /** For each row, the sum of the values of the times at which it is at risk. */
    double[] whileAtRisk(double[] values) {
        double[] running = new double[times.length + 1];
        for (int t = 0; t < times.length; t++) {
            running[t + 1] = running[t] + values[t];
        }
        return Rows.compute(first.length, i -> running[end[i]] - running[first[i]]);
    }

    /** For each row that has an event, the value of its time; 0 for the others. */
    double[] atOwnEvent(double[] values) {
        double[] own = new double[first.length];
        for (int t = 0; t < times.length; t++) {
            Rows.scatter(Rows.filled(events[t].length, values[t]), events[t], own);
        }
        return own;
    }
}
