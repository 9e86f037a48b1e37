package org.limen.report.figure;

import com.google.common.primitives.Doubles;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.limen.core.message.Text;
import org.limen.v1.Plot;
import org.limen.v1.PlotAxis;
import org.limen.v1.PlotShape;

/** Charts as the contract's plots, for Python and R to draw with their own libraries. */
public final class PlotMessages {
    /** A panel's likely size in points, which sets the number of ticks and the size of the smallest shapes. */
    private static final double WIDTH = 400;

    private static final double HEIGHT = 240;

    private PlotMessages() {}

    public static Plot of(List<Chart> charts) {
        double columns = Math.ceil(Math.sqrt(charts.size()));
        // These axes have no break, so they reach the reference arm however far it is.
        Scale y = Scale.of(
                charts.get(0).y(),
                DoubleStream.concat(
                        charts.stream().flatMapToDouble(Chart::ys),
                        charts.stream().flatMapToDouble(Chart::farRules)),
                HEIGHT / 26,
                true);
        Plot.Builder plot = Plot.newBuilder();
        for (Chart chart : charts) {
            Scale x = Scale.of(chart.x(), chart.xs(), WIDTH / (chart.y().rows().isEmpty() ? columns : 3) / 50, false);
            plot.addPanelsBuilder()
                    .setTitle(Text.printable(chart.title()))
                    .setX(axis(chart.x(), x))
                    .setY(axis(chart.y(), y))
                    .addAllShapes(Shapes.of(chart, x, y, WIDTH / columns, HEIGHT).stream()
                            .map(shape -> look(
                                            shape.form(), shape.style(), shape.opacity(), shape.filled(), shape.text())
                                    .setSymbol(word(
                                            shape.form() == Shape.Form.SYMBOLS
                                                    ? shape.style().symbol()
                                                    : Chart.Symbol.NONE))
                                    .addAllX(natural(x, Doubles.asList(shape.xs())))
                                    .addAllY(natural(y, Doubles.asList(shape.ys())))
                                    .build())
                            .toList());
        }
        Key.of(charts)
                .forEach(key ->
                        plot.addLegend(look(key.swatch(), key.style(), key.opacity(), key.filled(), key.name())));
        return plot.build();
    }

    private static PlotAxis.Builder axis(Chart.Axis axis, Scale scale) {
        PlotAxis.Builder out = PlotAxis.newBuilder()
                .setLabel(Text.printable(axis.label()))
                .addAllLimits(natural(scale, List.of(scale.low(), scale.high())));
        List<Chart.Row> rows = axis.rows();
        if (!rows.isEmpty()) {
            IntStream.range(0, rows.size())
                    .forEach(k -> out.addTicks(-k)
                            .addTickLabels(Text.printable(rows.get(k).name()))
                            .addNotes(rows.get(k).note()));
            return rows.stream().allMatch(row -> row.note().isEmpty())
                    ? out.setScale("rows").clearNotes()
                    : out.setScale("rows");
        }
        return scale.format() == Chart.Format.POWER
                ? out.setScale("log")
                        .addAllTicks(natural(scale, scale.ticks()))
                        .addAllTickLabels(
                                scale.ticks().stream().map(scale::natural).toList())
                : out.setScale(word(scale.format()));
    }

    private static PlotShape.Builder look(
            Enum<?> form, Chart.Style style, double opacity, boolean filled, String text) {
        return PlotShape.newBuilder()
                .setForm(word(form))
                .setColor(style.color() + String.format(Locale.ROOT, "%02X", Math.round(255 * Math.min(1, opacity))))
                .setWidth(style.width())
                .addAllDashes(Doubles.asList(style.dashes()))
                .setSymbol(word(style.symbol()))
                .setHollow(!filled)
                .setText(Text.printable(text));
    }

    private static List<Double> natural(Scale scale, List<Double> places) {
        return scale.format() == Chart.Format.POWER
                ? places.stream().map(place -> Math.pow(10, place)).toList()
                : places;
    }

    private static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
