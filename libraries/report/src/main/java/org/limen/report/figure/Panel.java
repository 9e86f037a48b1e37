package org.limen.report.figure;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.limen.core.message.Text;
import org.limen.report.figure.Canvas.Anchor;
import org.limen.report.figure.Canvas.Setting;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;

/** Draws one chart in a box of a figure. */
final class Panel {
    private static final double LINE = Type.SIZE + 2;
    private static final double TICK = 3;
    /** The height above an axis's break. */
    private static final double BREAK = 16;
    /** A line further above the rest than this would flatten the curve. */
    private static final double FAR = 2.2;

    /** The room for the histogram's own axis. */
    private static final double BAR_AXIS = 40;

    private static final Style AXIS = new Style(Canvas.INK, "", Chart.Symbol.NONE, 0.6);
    private static final Style BARS = new Style("#8c8c8c", "", Chart.Symbol.NONE, 0.6);
    private static final Style GRID = new Style("#e8e8e8", "", Chart.Symbol.NONE, 0.5);

    private final Canvas canvas;
    private final Chart chart;
    private final Scale x;
    private final Scale y;
    private final double left;
    private final double right;
    private final double top;
    private final double bottom;

    /** Where a panel goes, in points. */
    record Box(double x, double y, double width, double height) {}

    /** @param sharing the charts whose vertical scale this one shares, itself among them */
    static void draw(Canvas canvas, Chart chart, List<Chart> sharing, Box box) {
        new Panel(canvas, chart, sharing, box).drawShapes();
    }

    private Panel(Canvas canvas, Chart chart, List<Chart> sharing, Box box) {
        this.canvas = canvas;
        this.chart = chart;
        List<String> title = chart.title().isEmpty() ? List.of() : Type.wrap(chart.title(), 0.9 * (box.width() - 8));
        int titleLines = sharing.stream()
                .mapToInt(other -> other.title().isEmpty()
                        ? 0
                        : Type.wrap(other.title(), 0.9 * (box.width() - 8)).size())
                .max()
                .orElse(0);
        List<String> xLabel = Type.wrap(chart.x().label(), box.width() - 56);
        double foot = box.y() + box.height() - LINE * (1 + xLabel.size()) - TICK - 5;
        double stripHeight = chart.strip().isPresent() ? Math.max(26, 0.16 * box.height()) : 0;
        bottom = foot - (stripHeight > 0 ? stripHeight + 11 : 0);
        double head = box.y() + 6 + LINE * titleLines;
        y = vertical(sharing, (bottom - head) / 26);
        OptionalDouble far = chart.farRules()
                .filter(value -> value > y.high() && Double.isNaN(chart.y().from()))
                .max();
        top = head + (far.isPresent() ? BREAK : 0);
        List<String> yLabel = Type.wrap(chart.y().label(), bottom - head + 6);
        double labels = DoubleStream.concat(
                        y.ticks().stream().mapToDouble(tick -> Type.width(y.label(tick))),
                        DoubleStream.of(stripHeight > 0 || far.isPresent() ? 25 : 0))
                .max()
                .orElse(0);
        List<Chart.Row> rows = chart.y().rows();
        double names = Math.min(0.42 * box.width(), widest(rows, Chart.Row::name));
        // The notes give way where they would leave the data too little room.
        double notes = names + widest(rows, Chart.Row::note) > 0.65 * box.width() ? 0 : widest(rows, Chart.Row::note);
        left = box.x()
                + (rows.isEmpty() ? LINE * Math.max(yLabel.size(), stripHeight > 0 ? 2 : 1) + labels : names)
                + TICK
                + 7;
        right = box.x() + box.width() - (stripHeight > 0 ? BAR_AXIS : 15) - notes;
        for (int k = 0; k < rows.size(); k++) {
            canvas.line(GRID, left, at(-k), right, at(-k));
            canvas.text(box.x() + 3, at(-k), Anchor.START, Type.fit(rows.get(k).name(), names));
            canvas.text(
                    box.x() + box.width() - 3,
                    at(-k),
                    Anchor.END,
                    notes > 0 ? rows.get(k).note() : "");
        }
        x = Scale.of(chart.x(), chart.xs(), (right - left) / 44, false);
        for (int k = 0; k < title.size(); k++) {
            canvas.text(box.x() + 4, box.y() + LINE * (k + 0.5), Anchor.START, Setting.BOLD, title.get(k));
        }
        for (int k = 0; k < xLabel.size(); k++) {
            canvas.text((left + right) / 2, foot + TICK + 3 + LINE * (k + 1.5), Anchor.MIDDLE, xLabel.get(k));
        }
        turned(yLabel, box.x(), (head + bottom) / 2);
        drawAxes(foot);
        far.ifPresent(this::drawBreak);
        chart.strip().ifPresent(strip -> drawStrip(strip, box.x(), foot - stripHeight, foot));
    }

    private static Scale vertical(List<Chart> charts, double room) {
        double[] values = charts.stream().flatMapToDouble(Chart::ys).toArray();
        double highest = Arrays.stream(values).max().orElse(0);
        return Scale.of(
                charts.get(0).y(),
                DoubleStream.concat(
                        Arrays.stream(values),
                        charts.stream().flatMapToDouble(Chart::farRules).filter(value -> value <= FAR * highest)),
                room,
                true);
    }

    private static double widest(List<Chart.Row> rows, Function<Chart.Row, String> text) {
        return rows.stream().map(text).mapToDouble(Type::width).max().orElse(0);
    }

    private void turned(List<String> lines, double edge, double middle) {
        for (int k = 0; k < lines.size(); k++) {
            canvas.text(edge + 1 + LINE * (k + 0.5), middle, Anchor.MIDDLE, Setting.TURNED, lines.get(k));
        }
    }

    private void drawAxes(double foot) {
        for (double tick : y.ticks()) {
            canvas.line(GRID, left, at(tick), right, at(tick));
            canvas.line(AXIS, left - TICK, at(tick), left, at(tick));
            canvas.text(left - TICK - 2, at(tick), Anchor.END, y.label(tick));
        }
        canvas.line(AXIS, left, top, left, bottom, right, bottom);
        for (double base : DoubleStream.of(bottom, foot).distinct().toArray()) {
            x.minorTicks().forEach(tick -> canvas.line(AXIS, along(tick), base, along(tick), base + TICK / 2));
            x.ticks().forEach(tick -> canvas.line(AXIS, along(tick), base, along(tick), base + TICK));
        }
        x.ticks().forEach(tick -> canvas.text(along(tick), foot + TICK + 1 + LINE / 2, Anchor.MIDDLE, x.label(tick)));
    }

    private void drawBreak(double value) {
        double height = top - BREAK;
        canvas.line(AXIS, left - TICK, height, left, height, left, top - 9.5);
        canvas.line(AXIS, left, top - 6.5, left, top);
        for (double slash : new double[] {top - 9.5, top - 6.5}) {
            canvas.line(AXIS, left - 2.5, slash + 1.2, left + 2.5, slash - 1.2);
        }
        canvas.text(left - TICK - 2, height, Anchor.END, y.label(Double.parseDouble(Text.rounded(value, 2))));
        chart.layers().stream()
                .filter(layer -> layer.kind() == Kind.FAR_RULE)
                .forEach(layer -> canvas.line(layer.style(), left, height, right, height));
    }

    private void drawStrip(Chart.Strip strip, double edge, double head, double foot) {
        DoubleUnaryOperator height = share -> foot - share * (foot - head);
        double tallest = Math.min(
                1,
                Scale.step(strip.bars().stream()
                        .filter(bar -> bar.end() > x.low() && bar.x() < x.high())
                        .mapToDouble(Mark::y)
                        .filter(share -> share > 0)
                        .max()
                        .orElse(1)));
        canvas.clipped(left, head - 2, right - left, foot - head + 2, () -> {
            for (Mark bar : strip.bars()) {
                double rise = height.applyAsDouble(bar.y() / tallest);
                canvas.rectangle(
                        along(bar.x()),
                        rise,
                        Math.max(0.5, along(bar.end()) - along(bar.x()) - 0.5),
                        foot - rise,
                        "#c4c4c4",
                        1);
            }
            canvas.line(
                    Style.guide(""),
                    strip.shares().stream()
                            .flatMapToDouble(mark -> DoubleStream.of(along(mark.x()), height.applyAsDouble(mark.y())))
                            .toArray());
        });
        canvas.line(AXIS, left - TICK, head, left, head, left, foot, left - TICK, foot, right, foot);
        canvas.text(left - TICK - 2, head, Anchor.END, "100%");
        canvas.text(left - TICK - 2, foot, Anchor.END, "0%");
        turned(Type.wrap(strip.label(), 36), edge, (head + foot) / 2);
        canvas.line(BARS, right + TICK, head, right, head, right, foot, right + TICK, foot);
        canvas.text(right + TICK + 2, head, Anchor.START, Text.rounded(100 * tallest, 3) + "%");
        canvas.text(right + TICK + 2, foot, Anchor.START, "0%");
        turned(List.of("Bars"), right + BAR_AXIS - LINE - 2, (head + foot) / 2);
    }

    private void drawShapes() {
        canvas.clipped(
                left - 0.5,
                top - 3,
                right - left + 3.5,
                bottom - top + 6,
                () -> Shapes.of(chart, x, y, right - left, bottom - top).forEach(this::draw));
    }

    private void draw(Shape shape) {
        double[] points = IntStream.range(0, shape.xs().length)
                .boxed()
                .flatMapToDouble(k -> DoubleStream.of(along(shape.xs()[k]), at(shape.ys()[k])))
                .toArray();
        switch (shape.form()) {
            case LINE -> canvas.line(shape.style(), points);
            // Lines and symbols may overhang the axes a little, but no area may.
            case AREA ->
                canvas.clipped(
                        left,
                        top,
                        right - left + 3,
                        bottom - top,
                        () -> canvas.area(shape.style().color(), shape.opacity(), points));
            case LABEL -> canvas.text(points[0], points[1], Anchor.END, Setting.TURNED, shape.text());
            case SYMBOLS ->
                IntStream.range(0, shape.xs().length)
                        .forEach(k -> canvas.symbol(shape.style(), points[2 * k], points[2 * k + 1], shape.filled()));
        }
    }

    private double along(double value) {
        return left + x.share(value) * (right - left);
    }

    private double at(double value) {
        return bottom - y.share(value) * (bottom - top);
    }
}
