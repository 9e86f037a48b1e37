package org.limen.targeting.tmle;

import java.util.DoubleSummaryStatistics;
import org.limen.core.estimation.Support;
import org.limen.core.message.Enough;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** How much the data say about one threshold, and the status that this gives it. */
public record Evidence(Status status, Support support) {
    /** Nothing shows the risk of those who are hardly ever observed, and a few of them could hold much of it. */
    private static final double WEAK_SHARE = 0.02;
    /** Even one such person steers the estimate, if they have this share of the squared weights and so double its standard error. */
    private static final double DOMINANT_SHARE = 0.75;
    /** Overlap is judged against this much even when the floor is lower. */
    private static final double WEAK_PROBABILITY = 0.005;

    public static double shareAbove(Data data, double[] weights, double threshold) {
        double above = 0;
        for (int i = 0; i < weights.length; i++) {
            above += data.marker()[i] >= threshold ? weights[i] : 0;
        }
        return above / Stats.sum(weights);
    }

    /** Counts the evidence; {@code observed} is each row's probability of an observed outcome. */
    public static Evidence of(
            Data data,
            double[] weights,
            double threshold,
            double[] probabilityAbove,
            double[] observed,
            Truncation truncation) {
        double share = shareAbove(data, weights, threshold);
        double floor = truncation.floorAbove(share);
        double observedFloor = truncation.floor();
        double weakAbove = Math.max(floor, Math.min(WEAK_PROBABILITY, share / 2));
        double weakObserved = Math.max(observedFloor, WEAK_PROBABILITY);
        double[] used = new double[weights.length];
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        DoubleSummaryStatistics outcomes = new DoubleSummaryStatistics();
        int rows = 0;
        int events = 0;
        int others = 0;
        int followed = 0;
        int truncated = 0;
        double weak = 0;
        double weakSquares = 0;
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] == 0) {
                continue;
            }
            boolean above = data.marker()[i] >= threshold;
            least = probabilityAbove[i] < least ? probabilityAbove[i] : least;
            greatest = probabilityAbove[i] > greatest ? probabilityAbove[i] : greatest;
            truncated += probabilityAbove[i] < floor || (above && observed[i] < observedFloor) ? 1 : 0;
            weak += above && observed[i] < weakObserved ? weights[i] / share : 0;
            double y = above ? data.known(i) : Double.NaN;
            rows += above ? 1 : 0;
            if (!Double.isNaN(y)) {
                outcomes.accept(y);
                events += y > 0 ? 1 : 0;
                others += y < 1 ? 1 : 0;
                followed += y < 1 && data.isTimeToEvent() && data.time()[i] >= data.horizon() ? 1 : 0;
                used[i] = weights[i] / (Math.max(floor, probabilityAbove[i]) * Math.max(observedFloor, observed[i]));
                weakSquares += observed[i] < weakObserved ? used[i] * used[i] : 0;
            }
        }
        Unreached unreached = Unreached.of(data, weights, threshold, probabilityAbove, weakAbove);
        boolean weakOverlap = rows > 0
                && (unreached.matters(events)
                        || weak > WEAK_SHARE * Stats.sum(weights)
                        || weakSquares > DOMINANT_SHARE * Stats.dot(used, used));
        Status status;
        if (rows == 0) {
            status = Status.NO_ROWS;
        } else if (outcomes.getCount() == 0 || (data.isTimeToEvent() && followed == 0 && outcomes.getCount() < rows)) {
            status = Status.NO_OUTCOMES;
        } else if (events == 0 || others == 0) {
            status = events == 0 ? Status.NO_EVENTS : Status.ALL_EVENTS;
        } else if (outcomes.getMin() == outcomes.getMax()) {
            status = Status.NO_VARIATION;
        } else {
            status = Math.min(events, others) < Enough.FOR_A_VARIANCE
                    ? Status.FEW_EVENTS
                    : weakOverlap ? Status.WEAK_OVERLAP : Status.OK;
        }
        double peoplePerRow = events == 0 || others == 0
                ? peoplePerRow(data, weights, threshold, events == 0)
                        * atRisk(data, weights, probabilityAbove, floor, events == 0)
                : 1;
        return new Evidence(
                status,
                new Support(
                        new Support.Counts(rows, events, share, Stats.effectiveSize(used), peoplePerRow),
                        new Support.Overlap(
                                new Support.Probabilities(least, greatest, floor, truncated),
                                weakOverlap,
                                unreached.riskShare(),
                                unreached.matters(events) ? unreached.below() : 0),
                        0));
    }

    /** The typical weight above v, over that of the rows with the outcome that is absent there; 1 if either has none. */
    private static double peoplePerRow(Data data, double[] weights, double threshold, boolean noEvents) {
        double[] above = Rows.compute(weights.length, i -> data.marker()[i] >= threshold ? weights[i] : 0);
        double[] absent =
                Rows.compute(weights.length, i -> (noEvents ? data.known(i) > 0 : data.known(i) < 1) ? weights[i] : 0);
        double ratio = Stats.mean(weights, above) / Stats.mean(weights, absent);
        return Double.isFinite(ratio) ? ratio : 1;
    }

    /**
     * Those who reach v may be the people least likely to have the absent outcome anyway. This is the number of such outcomes
     * that a useless marker would leave above v, over the number that the effective size implies; at most 1.
     */
    private static double atRisk(
            Data data, double[] weights, double[] probabilityAbove, double floor, boolean noEvents) {
        double[] g = Rows.compute(weights.length, i -> Math.max(floor, probabilityAbove[i]));
        double[] absent =
                Rows.compute(weights.length, i -> (noEvents ? data.known(i) > 0 : data.known(i) < 1) ? weights[i] : 0);
        double ratio = Stats.mean(g, absent) * Stats.mean(Rows.compute(g.length, i -> 1 / g[i]), weights);
        return ratio < 1 ? ratio : 1;
    }
}
