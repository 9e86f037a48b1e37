package org.limen.report.threshold;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.report.CsvKeys;
import org.limen.report.Wording;
import org.limen.report.table.Sheet;
import org.limen.v1.Curve;

/** The covariance of each threshold curve's estimates, one pair of thresholds a line. */
public final class Covariances {
    private record Pair(Curve curve, int row, int column) {}

    private Covariances() {}

    public static Sheet of(Wording words) {
        List<Pair> pairs = new ArrayList<>();
        for (Curve curve : words.result().getCurvesList()) {
            int count = curve.getInference().getPointsCount();
            if (curve.getCovarianceCount() != count * (count + 1) / 2) {
                throw InvalidInput.of(
                        InvalidInput.Reason.NO_ROWS,
                        "this result holds no covariance, as it is very large or from an earlier release; run it with {run.details}, which gives one");
            }
            IntStream.range(0, count)
                    .forEach(row ->
                            IntStream.rangeClosed(0, row).forEach(column -> pairs.add(new Pair(curve, row, column))));
        }
        return CsvKeys.of(words, Pair::curve)
                .addIf(words.options().getHorizonsCount() > 0, "horizon", pair -> pair.curve.getHorizon())
                .add(
                        "threshold",
                        pair -> pair.curve.getInference().getPoints(pair.row).getThreshold())
                .add(
                        "other_threshold",
                        pair -> pair.curve.getInference().getPoints(pair.column).getThreshold())
                .add("covariance", pair -> pair.curve.getCovariance(pair.row * (pair.row + 1) / 2 + pair.column))
                .sheet(pairs);
    }
}
