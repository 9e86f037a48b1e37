package org.limen.inference.stats;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * What is asked of a curve's efficacy against the reference arm.
 *
 * @param monotone one for each threshold, or none if it was not asked for
 */
public record EfficacyAnswers(List<Target> targets, List<Uncertain> monotone) {
    public static final EfficacyAnswers NONE = new EfficacyAnswers(List.of(), List.of());

    /** Where efficacy reaches a level. */
    public record Target(double efficacy, Crossing crossing) {}

    public static EfficacyAnswers of(List<Comparison> points, List<Double> targets, CurveQuestions asked) {
        List<CurveAnswers.Point> ratios = points.stream()
                .map(point ->
                        new CurveAnswers.Point(point.threshold(), point.statuses(), point.ratio(), Optional.empty()))
                .toList();
        return new EfficacyAnswers(
                targets.stream()
                        .map(level -> new Target(level, Crossing.of(ratios, 1 - level, asked.above())))
                        .toList(),
                asked.monotone().stream()
                        .flatMap(trend -> Arrays.stream(Isotonic.project(
                                points.stream().map(Comparison::ratio).toArray(Uncertain[]::new),
                                trend == CurveQuestions.Trend.INCREASING)))
                        .map(Uncertain::complement)
                        .toList());
    }
}
