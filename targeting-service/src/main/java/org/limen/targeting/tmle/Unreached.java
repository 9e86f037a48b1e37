package org.limen.targeting.tmle;

import org.limen.core.numeric.Stats;

/**
 * The people who hardly ever reach a threshold, whose risk there is only the outcome model's guess.
 *
 * @param below they are those whose g_v is under this
 * @param riskShare their share of the events
 * @param peopleShare their share of the weight; people at low risk would be given everyone else's
 * @param flooredShare the share of the weight whose g_v is under the floor
 */
public record Unreached(double below, double riskShare, double peopleShare, double flooredShare) {
    private static final double MOST_FLOORED = 0.15;
    private static final double LEAST_SHARE = 0.05;
    private static final double MOST_SHARE = 0.35;
    private static final double RELATIVE_ERRORS = 1.8;

    /**
     * Those under the floor, or under all but one of the rows that did reach v. The second catches a group that never
     * does, but whose learned g_v was shrunk towards everyone else's.
     */
    static Unreached of(Data data, double[] weights, double threshold, double[] probabilityAbove, double floor) {
        double least = Double.POSITIVE_INFINITY;
        double second = Double.POSITIVE_INFINITY;
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] > 0 && data.marker()[i] >= threshold) {
                second = Math.min(second, Math.max(least, probabilityAbove[i]));
                least = Math.min(least, probabilityAbove[i]);
            }
        }
        double below = Math.max(floor, Math.min(1, second));
        double all = 0;
        double theirs = 0;
        double people = 0;
        double floored = 0;
        for (int i = 0; i < weights.length; i++) {
            double events = data.known(i) > 0 ? weights[i] * data.known(i) : 0;
            all += events;
            theirs += probabilityAbove[i] < below ? events : 0;
            people += probabilityAbove[i] < below ? weights[i] : 0;
            floored += probabilityAbove[i] < floor ? weights[i] : 0;
        }
        double total = Stats.sum(weights);
        return second > 1
                ? new Unreached(below, 0, 0, floored / total)
                : new Unreached(below, all > 0 ? theirs / all : 0, people / total, floored / total);
    }

    /** A guess matters once its share of the risk, or of the people, nears the interval's relative half-width, about 2 / √events. */
    public boolean matters(int eventsAbove) {
        return flooredShare > MOST_FLOORED
                || Math.max(riskShare, peopleShare)
                        > Math.max(LEAST_SHARE, Math.min(MOST_SHARE, RELATIVE_ERRORS / Math.sqrt(eventsAbove)));
    }
}
