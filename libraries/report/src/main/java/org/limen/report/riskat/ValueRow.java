package org.limen.report.riskat;

import java.util.List;
import java.util.stream.IntStream;
import org.limen.report.Statuses;
import org.limen.v1.Point;
import org.limen.v1.PointStatus;
import org.limen.v1.RiskAtCurve;
import org.limen.v1.Value;

/** One marker value of a curve. */
record ValueRow(RiskAtCurve curve, int position) {

    static List<ValueRow> of(RiskAtCurve curve) {
        return IntStream.range(0, curve.getInference().getPointsCount())
                .mapToObj(position -> new ValueRow(curve, position))
                .toList();
    }

    Point point() {
        return curve.getInference().getPoints(position);
    }

    double value() {
        return point().getThreshold();
    }

    Value risk() {
        return point().getRisk();
    }

    /** Empty without a reference arm. */
    Value efficacy() {
        return position < curve.getAgainstReference().getPointsCount()
                ? curve.getAgainstReference().getPoints(position).getEfficacy()
                : Value.getDefaultInstance();
    }

    List<PointStatus> statuses() {
        return Statuses.of(point());
    }

    boolean isTie() {
        return curve.getTiesList().contains(value());
    }
}
