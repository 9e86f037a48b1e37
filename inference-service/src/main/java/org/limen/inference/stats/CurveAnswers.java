package org.limen.inference.stats;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A curve's band and tests. It keeps no whole influence functions, so it is small.
 *
 * @param criticalValue NaN if no point has a standard error
 */
public record CurveAnswers(
        List<Point> points, List<Point> interpolated, List<Target> targets, double criticalValue, FlatTest flat) {
    /** The risk at one threshold. */
    public record Point(double threshold, Statuses statuses, Uncertain risk, Optional<Uncertain> monotone) {}

    /** Whether, and where, the risk falls to a level. */
    public record Target(double risk, TargetTest test, Crossing crossing) {}

    /** Whether the monotone curve leaves the band somewhere, so that the data speak against it. */
    public boolean contradictsMonotone() {
        return points.stream()
                .anyMatch(point -> point.monotone()
                        .filter(value -> value.estimate() < point.risk().bandLower()
                                || value.estimate() > point.risk().bandUpper())
                        .isPresent());
    }

    /** Answers what is asked; {@code level} is as for {@link BandedCurve#interpolate}. */
    public static CurveAnswers of(BandedCurve curve, CurveQuestions asked, DoubleUnaryOperator level) {
        return of(curve, asked, level, curve.flatTest(asked.above()));
    }

    /** The band and the targets alone. */
    public static CurveAnswers withoutFlatTest(BandedCurve curve, CurveQuestions asked) {
        return of(curve, asked, DoubleUnaryOperator.identity(), FlatTest.NONE);
    }

    private static CurveAnswers of(BandedCurve curve, CurveQuestions asked, DoubleUnaryOperator level, FlatTest flat) {
        Optional<Uncertain[]> monotone =
                asked.monotone().map(trend -> curve.monotone(trend == CurveQuestions.Trend.INCREASING));
        List<Point> points = IntStream.range(0, curve.estimates.size())
                .mapToObj(j -> new Point(
                        curve.estimates.get(j).place(),
                        curve.estimates.get(j).statuses(),
                        curve.value(j),
                        monotone.map(values -> values[j])))
                .toList();
        return new CurveAnswers(
                points,
                Arrays.stream(asked.interpolateAt())
                        .mapToObj(threshold -> {
                            BandedCurve.Interpolated point = curve.interpolate(threshold, level);
                            return new Point(threshold, point.statuses(), point.value(), Optional.empty());
                        })
                        .toList(),
                asked.riskTargets().stream()
                        .map(risk -> new Target(
                                risk,
                                TargetTest.of(curve, risk, asked.testFrom(), asked.testTo(), asked.above()),
                                Crossing.of(points, risk, asked.above())))
                        .toList(),
                curve.criticalValue(),
                flat);
    }
}
