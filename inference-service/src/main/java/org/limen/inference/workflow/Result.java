package org.limen.inference.workflow;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.limen.core.estimation.FitReport;
import org.limen.core.estimation.Support;
import org.limen.core.message.Notice;
import org.limen.inference.estimand.bins.MarkerBin;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.CurveAnswers;
import org.limen.inference.stats.EfficacyAnswers;
import org.limen.inference.stats.FamilyTest;
import org.limen.inference.stats.Uncertain;

/** An analysis's answer. Marker values are as the caller would write them, and risks on the outcome's own scale. */
public record Result(List<Part> parts, List<Notice> notices) {
    /** One group's answer for one marker. {@code family} has each curve's flat test, adjusted for the other markers'. */
    public record Part(
            String group, String marker, List<Curve> curves, SampleSummary sample, List<FamilyTest> family) {}

    /**
     * One estimator's curve.
     *
     * @param diagnostics one for each point
     * @param jumps for each point, the tie that it is just past
     * @param bootstrap by position, for the points that have one
     * @param againstOverall given unasked beside a reference arm, for its E-values
     */
    public record Curve(
            Estimator estimator,
            OptionalDouble horizon,
            CurveAnswers answers,
            List<Diagnostics> diagnostics,
            List<OptionalDouble> jumps,
            Map<Integer, Uncertain> bootstrap,
            List<Contrast> contrasts,
            Optional<Contrast> againstOverall,
            List<String> balanceTerms,
            Binned binned) {}

    /** A curve's bins, from low to high, and the p-value of "they have one risk", which may be NaN. */
    public record Binned(List<Bin> bins, double pValue) {}

    /** The risk in one bin. */
    public record Bin(
            MarkerBin range,
            CurveAnswers.Point point,
            Diagnostics diagnostics,
            Comparison againstLowest,
            Optional<Comparison> againstReference) {}

    /** What lies behind one point. {@code balance} has a standardized difference for each of the curve's terms. */
    public record Diagnostics(Support support, double[] balance, List<FitReport> fits) {}

    /** A curve against a baseline, whose {@code risk} is given where it is one number. */
    public record Contrast(
            Question.Baseline kind,
            String baseline,
            Optional<Uncertain> risk,
            List<Comparison> points,
            EfficacyAnswers efficacy) {}
}
