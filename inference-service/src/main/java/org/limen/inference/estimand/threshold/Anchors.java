package org.limen.inference.estimand.threshold;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.limen.core.message.Enough;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.study.Outcome;

/**
 * The thresholds at which regressions are fitted, when the rest take theirs from the two nearest. Given W, the logits of
 * g_v and Q_v are close to linear in the logit of the share that reaches v, so that is the scale of distance.
 *
 * @param fitted the anchors, as increasing positions among the thresholds
 * @param places each threshold's place on that scale
 */
record Anchors(int[] fitted, double[] places) {
    private static final double WIDEST_GAP = 1.25;
    /** @param thresholds oriented and increasing */
    static Anchors of(double[] marker, double[] weights, Outcome earliest, double[] thresholds) {
        int count = thresholds.length;
        double[] weight = new double[count + 1];
        int[] events = new int[count + 1];
        int[] others = new int[count + 1];
        for (int i = 0; i < marker.length; i++) {
            int reached = Stats.firstAtLeast(thresholds, Math.nextUp(marker[i]));
            weight[reached] += weights[i];
            if (weights[i] > 0 && !earliest.isUnknown(i)) {
                events[reached] += earliest.isEvent(i) ? 1 : 0;
                others[reached] += earliest.isEvent(i) && earliest.values()[i] == 1 ? 0 : 1;
            }
        }
        double[] places = new double[count];
        boolean[] regular = new boolean[count + 1];
        for (int j = count - 1; j >= 0; j--) {
            double under = Arrays.stream(weight, 0, j + 1).sum();
            places[j] = Math.log(under / Arrays.stream(weight, j + 1, count + 1).sum());
            // A regression on fewer events can be degenerate, and must serve no other threshold.
            regular[j] = under > 0 && Math.min(events[j + 1], others[j + 1]) >= Enough.EVENTS_TO_FIT;
            events[j] += events[j + 1];
            others[j] += others[j + 1];
        }
        List<Integer> fitted = new ArrayList<>();
        for (int j = 0; j < count; j++) {
            if (j == 0
                    || !regular[j - 1]
                    || !regular[j]
                    || !regular[j + 1]
                    || places[j + 1] - places[fitted.get(fitted.size() - 1)] > WIDEST_GAP) {
                fitted.add(j);
            }
        }
        return new Anchors(Ints.toArray(fitted), places);
    }

    static Anchors all(int count) {
        return new Anchors(Rows.all(count), new double[count]);
    }

    int[] between() {
        return Rows.where(places.length, j -> Arrays.binarySearch(fitted, j) < 0);
    }

    /** Which anchor comes last before a threshold that is not one. */
    int before(int threshold) {
        return -Arrays.binarySearch(fitted, threshold) - 2;
    }

    /** How far such a threshold lies towards the next anchor, from 0 to 1. */
    double towardsNext(int threshold) {
        double from = places[fitted[before(threshold)]];
        double gap = places[fitted[before(threshold) + 1]] - from;
        return gap > 0 ? (places[threshold] - from) / gap : 0;
    }
}
