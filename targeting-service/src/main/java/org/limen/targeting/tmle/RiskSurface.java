package org.limen.targeting.tmle;

import java.util.function.IntToDoubleFunction;
import org.limen.core.numeric.Stats;

/**
 * The logit of Q(a, W) for any marker a, from its values at a few anchors.
 *
 * @param anchors increasing
 * @param logits by anchor, and then by row
 */
public record RiskSurface(double[] anchors, double[][] logits) {

    double logit(double marker, int row) {
        return at(marker).applyAsDouble(row);
    }

    /** Each row's, with its marker set to one value. */
    IntToDoubleFunction at(double marker) {
        int right = Math.min(anchors.length - 1, Stats.firstAtLeast(anchors, marker));
        int left = Math.max(0, right - 1);
        double share = left == right ? 0 : Math.min(1, (marker - anchors[left]) / (anchors[right] - anchors[left]));
        return row -> logits[left][row] + share * (logits[right][row] - logits[left][row]);
    }
}
