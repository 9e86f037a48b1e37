package org.limen.report;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;
import org.limen.report.table.Columns;
import org.limen.report.table.Decimals;
import org.limen.report.table.Sheet;
import org.limen.report.table.ValuePart;
import org.limen.v1.Contrast;
import org.limen.v1.CurveInference;
import org.limen.v1.Point;
import org.limen.v1.PointStatus;
import org.limen.v1.RiskAtCurve;
import org.limen.v1.Value;

/**
 * One point of a curve that is not the threshold curve.
 *
 * @param efficacy empty without a reference arm
 */
public record CurveRow(Point point, Value efficacy) {

    public static List<CurveRow> of(CurveInference curve, Contrast reference) {
        return IntStream.range(0, curve.getPointsCount())
                .mapToObj(j -> new CurveRow(
                        curve.getPoints(j),
                        j < reference.getPointsCount()
                                ? reference.getPoints(j).getEfficacy()
                                : Value.getDefaultInstance()))
                .toList();
    }

    public static List<CurveRow> of(RiskAtCurve curve) {
        return of(curve.getInference(), curve.getAgainstReference());
    }

    /** Goes on with the usual columns for programs. */
    public static <R> Columns<R> csv(Columns<R> keys, Wording words, Function<R, CurveRow> row) {
        boolean efficacy = words.options().hasReference();
        return CsvKeys.withStatuses(
                        keys.addValue(true, "", row.andThen(CurveRow::risk), ValuePart.values()),
                        row.andThen(CurveRow::statuses))
                .addValue(efficacy, "efficacy", row.andThen(CurveRow::efficacy), ValuePart.values())
                .addSpread(true, "", row.andThen(CurveRow::risk))
                .addSpread(efficacy, "efficacy_", row.andThen(CurveRow::efficacy));
    }

    /** A table for people, whose first column gives each row's place. */
    public static Sheet table(
            Wording words, CurveInference curve, Contrast reference, String header, DoubleFunction<String> place) {
        DoubleFunction<String> risk = words.riskLike(curve);
        DoubleFunction<String> percent = Decimals.percent(0.5);
        boolean efficacy = words.options().hasReference();
        return new Columns<CurveRow>()
                .add(header, row -> place.apply(row.place()))
                .add(words.quantity(), row -> risk.apply(ValuePart.ESTIMATE.of(row.risk())))
                .add(words.level() + " interval", row -> Wording.limits(row.risk(), false, risk))
                .add(words.level() + " band", row -> Wording.limits(row.risk(), true, risk))
                .addIf(efficacy, "efficacy", row -> percent.apply(ValuePart.ESTIMATE.of(row.efficacy)))
                .addIf(
                        efficacy,
                        "efficacy band",
                        row -> Wording.limits(row.efficacy, row.efficacy.hasBandLower(), percent))
                .add("status", row -> Statuses.cell(row.statuses().stream()))
                .sheet(of(curve, reference));
    }

    /** A line with its interval and band. {@code marks} gives the rows that span two parts of their value. */
    public static List<Layer> layers(Wording words, Style style, BiFunction<ValuePart, ValuePart, Stream<Mark>> marks) {
        return List.of(
                Layer.line("Estimate", style, marks.apply(ValuePart.ESTIMATE, ValuePart.ESTIMATE)),
                Layer.of(
                        Kind.RIBBON,
                        words.level() + " interval",
                        style,
                        0.22,
                        marks.apply(ValuePart.LOWER, ValuePart.UPPER)),
                Layer.of(
                        Kind.RIBBON,
                        words.level() + " band",
                        style,
                        0.13,
                        marks.apply(ValuePart.BAND_LOWER, ValuePart.BAND_UPPER)));
    }

    /** Its marker value, threshold or shift. */
    public double place() {
        return point.getThreshold();
    }

    public Value risk() {
        return point.getRisk();
    }

    public List<PointStatus> statuses() {
        return Statuses.of(point);
    }

    public Mark mark(double x, Value value, ValuePart low, ValuePart high) {
        return new Mark(x, x, value.getEstimate(), low.of(value), high.of(value), Frames.isOk(point));
    }
}
