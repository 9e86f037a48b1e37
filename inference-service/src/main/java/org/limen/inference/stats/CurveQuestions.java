package org.limen.inference.stats;

import java.util.List;
import java.util.Optional;

/**
 * What is asked of a curve besides its band.
 *
 * @param above whether higher thresholds are stricter
 * @param testFrom with {@code testTo}, the thresholds that the targets' tests may use
 * @param interpolateAt increasing
 */
public record CurveQuestions(
        boolean above,
        Optional<Trend> monotone,
        List<Double> riskTargets,
        double testFrom,
        double testTo,
        double[] interpolateAt) {
    /** The way in which the curve is assumed to move. */
    public enum Trend {
        DECREASING,
        INCREASING
    }
}
