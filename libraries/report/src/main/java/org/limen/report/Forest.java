package org.limen.report;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.report.figure.Chart;
import org.limen.report.figure.Chart.Axis;
import org.limen.report.figure.Chart.Format;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;
import org.limen.report.figure.Figure;
import org.limen.report.table.ValuePart;
import org.limen.v1.PointStatus;
import org.limen.v1.Value;

/** A plot of estimates with their intervals, one to a row. */
public record Forest(Wording words, List<Line> lines) {

    /** One row. Its note gives the same numbers as text. */
    public record Line(String name, Value value, PointStatus status, String note) {}

    /** Of ratios, on a logarithmic axis with a line at 1. */
    public Figure ofRatios(String name, String label, String caption, double width) {
        return Figure.ofRows(
                name,
                chart(new Axis(label + ", on a logarithmic scale", Format.POWER, -0.21, 0.21), Math::log10),
                caption,
                width);
    }

    /** Of risks or efficacies, with a line at 0. */
    public Figure ofShares(String name, Axis axis, String caption, double width) {
        return Figure.ofRows(name, chart(axis, value -> value), caption, width);
    }

    private Chart chart(Axis axis, DoubleUnaryOperator place) {
        Style style = Style.SERIES.get(0);
        BiFunction<ValuePart, ValuePart, Stream<Mark>> marks = (from, to) -> IntStream.range(0, lines.size())
                .mapToObj(k -> Mark.inRow(
                                k,
                                place.applyAsDouble(from.of(lines.get(k).value)),
                                place.applyAsDouble(to.of(lines.get(k).value)))
                        .soundIf(lines.get(k).status == PointStatus.POINT_STATUS_OK));
        return new Chart(
                "",
                axis,
                Axis.of(lines.stream()
                        .map(line -> new Chart.Row(line.name, line.value.hasEstimate() ? line.note : "no estimate"))
                        .toList()),
                List.of(
                        Layer.of(
                                Kind.LIMIT,
                                "",
                                Style.guide("3 2"),
                                1,
                                axis.format() == Format.NUMBER ? Stream.empty() : Stream.of(Mark.at(0, 0))),
                        Layer.of(Kind.POINT, "Estimate", style, 1, marks.apply(ValuePart.ESTIMATE, ValuePart.ESTIMATE)),
                        Layer.of(
                                Kind.BAR,
                                words.level() + " interval",
                                new Style(style.color(), "", Chart.Symbol.NONE, 1),
                                1,
                                marks.apply(ValuePart.LOWER, ValuePart.UPPER))),
                Optional.empty());
    }
}
