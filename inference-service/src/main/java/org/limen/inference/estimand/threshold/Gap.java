package org.limen.inference.estimand.threshold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/**
 * The rows whose markers lie between two anchors. Interpolating g_v says how they are spread there, which is false if some
 * group has a ceiling, a detection limit or a tight cluster of its own. So it is tested against where they do lie.
 */
final class Gap {
    /** A false alarm costs only time. */
    private static final double LEAST_Z = 3.5;
    /** Someone whose probability falls by more than this factor across the gap may have none at all in part of it. */
    private static final double STEEP = 12;

    private static final double MOST_STEEP_SHARE = 0.02;
    private static final double LEAST_VARIANCE = 0.01;

    private final double[] marker;
    private final double[] weights;
    private final double[] from;
    private final double[] to;
    private final double[] probabilityFrom;
    private final double[] probabilityTo;
    private final List<double[]> features = new ArrayList<>();
    private final double limit;
    private final Patches patches;

    /** An anchor, with the logits of its g_v. */
    record End(double threshold, double[] logits) {}

    /** @param columns what could tell the rows apart: the covariates, and the logits of the lower anchor's regressions */
    Gap(double[] marker, double[] weights, End low, End high, List<double[]> columns) {
        int[] rows = Rows.where(
                marker.length, i -> weights[i] > 0 && marker[i] >= low.threshold && marker[i] < high.threshold);
        this.marker = Rows.pick(marker, rows);
        this.weights = Rows.pick(weights, rows);
        from = Rows.pick(low.logits, rows);
        to = Rows.pick(high.logits, rows);
        probabilityFrom = Arrays.stream(from).map(Logistic::expit).toArray();
        probabilityTo = Arrays.stream(to).map(Logistic::expit).toArray();
        columns.forEach(column -> features.add(Rows.pick(column, rows)));
        features.addAll(List.of(to, Rows.compute(rows.length, i -> from[i] - to[i])));
        // The bias is of the order of the misfit's square, so z² / √n compares it with the standard error.
        limit = Math.max(LEAST_Z, Math.pow(marker.length, 0.25) / 2);
        patches = new Patches(features, this.weights, LEAST_Z);
    }

    /** Whether g_v may be interpolated at a threshold that lies {@code share} of the way across. */
    boolean allows(double threshold, double share) {
        double[] residual = new double[marker.length];
        double[] information = new double[marker.length];
        double steep = 0;
        for (int i = 0; i < marker.length; i++) {
            double fall = probabilityFrom[i] - probabilityTo[i];
            double above = Math.abs(fall) < 1e-12
                    ? 1 - share
                    : (Logistic.expit(from[i] + share * (to[i] - from[i])) - probabilityTo[i]) / fall;
            residual[i] = weights[i] * ((marker[i] >= threshold ? 1 : 0) - above);
            information[i] = weights[i] * Math.max(LEAST_VARIANCE, above * (1 - above));
            steep += probabilityFrom[i] > STEEP * probabilityTo[i] ? weights[i] : 0;
        }
        return steep <= MOST_STEEP_SHARE * Stats.sum(weights)
                && features.stream().noneMatch(feature -> explains(feature, residual, information))
                && !patches.differ(residual, information);
    }

    /** A score test. The feature is centred, since targeting mends an error that everyone shares. */
    private boolean explains(double[] feature, double[] residual, double[] information) {
        if (feature.length == 0 || Stats.isConstant(feature)) {
            return false;
        }
        double centre = Stats.mean(feature, information);
        double score = 0;
        double variance = 0;
        for (int i = 0; i < feature.length; i++) {
            double centred = feature[i] - centre;
            score += residual[i] * centred;
            variance += weights[i] * information[i] * centred * centred;
        }
        return score * score > limit * limit * variance;
    }
}
