package org.limen.inference.estimand.threshold;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.CurveAnswers;
import org.limen.inference.stats.EfficacyAnswers;
import org.limen.inference.stats.FamilyTest;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.workflow.Cell;

/**
 * One cohort's threshold-response curves, for each endpoint and within it each estimator.
 *
 * @param family each curve's flat test, adjusted for the other markers'
 * @param propensity absent if no estimator needs g_v
 */
public record Curves(List<Curve> curves, List<FamilyTest> family, Optional<Propensity> propensity) {
    /**
     * One curve.
     *
     * @param covariance the rows of its lower triangle; empty for a very long curve
     * @param details one for each point
     * @param againstOverall given unasked beside a reference arm, for its E-values
     */
    public record Curve(
            CurveAnswers answers,
            List<Double> covariance,
            List<PointDetail> details,
            List<Contrast> contrasts,
            Optional<Contrast> againstOverall) {}

    /**
     * What goes with one point.
     *
     * @param jumpAt the tie that it is just past
     */
    public record PointDetail(Cell.Diagnostics diagnostics, OptionalDouble jumpAt, Optional<Uncertain> bootstrap) {}

    /** A curve against a baseline, whose {@code risk} is given where it is one number. */
    public record Contrast(
            ThresholdCurve.ContrastKind kind,
            String baseline,
            Optional<Uncertain> risk,
            List<Comparison> points,
            EfficacyAnswers efficacy) {}
}
