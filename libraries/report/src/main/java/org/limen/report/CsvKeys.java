package org.limen.report;

import java.util.List;
import java.util.function.Function;
import org.limen.core.message.Text;
import org.limen.report.table.Columns;
import org.limen.support.Enums;
import org.limen.v1.Curve;
import org.limen.v1.Heading;
import org.limen.v1.PointStatus;

/** The columns that say which curve a row of a {@link CsvTable} belongs to. */
public final class CsvKeys {
    private CsvKeys() {}

    public static <R> Columns<R> of(Wording words, Function<R, Curve> curve) {
        return new Columns<R>()
                .addIf(
                        !words.options().getBy().isEmpty(),
                        "group",
                        row -> curve.apply(row).getGroup())
                .add("marker", row -> curve.apply(row).getMarker())
                .add("estimator", row -> Enums.word(curve.apply(row).getEstimator()));
    }

    /** For the parts of a result that have a heading. */
    public static <R> Columns<R> ofHeading(Wording words, Function<R, Heading> heading) {
        return new Columns<R>()
                .addIf(
                        !words.options().getBy().isEmpty(),
                        "group",
                        row -> heading.apply(row).getGroup())
                .add("marker", row -> heading.apply(row).getMarker())
                .addIf(
                        words.options().getHorizonsCount() > 0,
                        "horizon",
                        row -> heading.apply(row).getHorizon());
    }

    /** Ends a table with its statuses. */
    public static <R> Columns<R> withStatuses(Columns<R> columns, Function<R, List<PointStatus>> statuses) {
        return columns.add(
                        "status",
                        row -> Statuses.join(
                                statuses.apply(row).stream().limit(1).toList(), ""))
                .add("all_statuses", row -> Statuses.join(statuses.apply(row), ";"));
    }

    /** A marker value in natural units, without the rounding error of its logarithm. */
    public static double natural(double log10) {
        return Double.isNaN(log10) ? log10 : Double.parseDouble(Text.rounded(Math.pow(10, log10), 12));
    }
}
