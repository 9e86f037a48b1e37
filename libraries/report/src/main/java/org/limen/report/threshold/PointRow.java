package org.limen.report.threshold;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.report.Wording;
import org.limen.v1.Contrast;
import org.limen.v1.Curve;
import org.limen.v1.Point;
import org.limen.v1.Support;
import org.limen.v1.Value;

/**
 * One line of a curve's table.
 *
 * @param efficacy empty without a reference arm
 */
public record PointRow(Curve curve, Point point, boolean interpolated, Value efficacy) {
    /** The estimated and the interpolated points, in increasing order of threshold. */
    public static List<PointRow> of(Curve curve) {
        List<Point> points = curve.getInference().getPointsList();
        Optional<Contrast> reference = Wording.reference(curve);
        return Stream.concat(
                        IntStream.range(0, points.size())
                                .mapToObj(j -> new PointRow(
                                        curve,
                                        points.get(j),
                                        false,
                                        reference
                                                .map(contrast ->
                                                        contrast.getPoints(j).getEfficacy())
                                                .orElse(Value.getDefaultInstance()))),
                        curve.getInference().getInterpolatedList().stream()
                                .map(point -> new PointRow(curve, point, true, Value.getDefaultInstance())))
                .sorted(Comparator.comparingDouble(row -> row.point().getThreshold()))
                .toList();
    }

    /** NaN for an interpolated point, which has no rows of its own. */
    double support(ToDoubleFunction<Support> field) {
        return interpolated ? Double.NaN : field.applyAsDouble(point.getSupport());
    }

    /** Empty without a reference arm and a monotone curve. */
    Value monotoneEfficacy() {
        int position = curve.getInference().getPointsList().indexOf(point);
        return Wording.reference(curve)
                .filter(arm -> !interpolated && position < arm.getMonotoneEfficacyCount())
                .map(arm -> arm.getMonotoneEfficacy(position))
                .orElse(Value.getDefaultInstance());
    }
}
