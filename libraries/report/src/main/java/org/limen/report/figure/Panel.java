package org.limen.report.figure;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.limen.core.message.Text;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;

/** Draws one chart in a box of a figure. */
final class Panel {
    private static final double LINE = Svg.FONT + 2;
    private static final double TICK = 3;
    /** The height above an axis's break. */
    private static final double BREAK = 16;
    /** A line further above the rest than this would flatten the curve. */
    private static final double FAR = 2.2;

    private static final Style AXIS = new Style(Svg.INK, "", Chart.Symbol.NONE, 0.6);
    private static final Style GRID = new Style("#e8e8e8", "", Chart.Symbol.NONE, 0.5);

    private final Svg svg;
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
    static void draw(Svg svg, Chart chart, List<Chart> sharing, Box box) {
        new Panel(svg, chart, sharing, box).drawLayers();
    }

    private Panel(Svg svg, Chart chart, List<Chart> sharing, Box box) {
        this.svg = svg;
        this.chart = chart;
        List<String> title = chart.title().isEmpty() ? List.of() : Svg.wrap(chart.title(), 0.9 * (box.width() - 8));
        int titleLines = sharing.stream()
                .mapToInt(other -> other.title().isEmpty()
                        ? 0
                        : Svg.wrap(other.title(), 0.9 * (box.width() - 8)).size())
                .max()
                .orElse(0);
        List<String> xLabel = Svg.wrap(chart.x().label(), box.width() - 56);
        double foot = box.y() + box.height() - LINE * (1 + xLabel.size()) - TICK - 5;
        double stripHeight = chart.strip().isPresent() ? Math.max(26, 0.16 * box.height()) : 0;
        bottom = foot - (stripHeight > 0 ? stripHeight + 11 : 0);
        double head = box.y() + 6 + LINE * titleLines;
        y = vertical(sharing, (bottom - head) / 26);
        OptionalDouble far = farRules(List.of(chart))
                .filter(value -> value > y.high() && Double.isNaN(chart.y().from()))
                .max();
        top = head + (far.isPresent() ? BREAK : 0);
        List<String> yLabel = Svg.wrap(chart.y().label(), bottom - head + 6);
        double labels = DoubleStream.concat(
                        y.ticks().stream().mapToDouble(tick -> Svg.width(y.label(tick))),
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
        right = box.x() + box.width() - 15 - notes;
        for (int k = 0; k < rows.size(); k++) {
            svg.line(GRID, left, at(-k), right, at(-k));
            svg.text(box.x() + 3, at(-k), "start", Svg.fit(rows.get(k).name(), names));
            svg.text(
                    box.x() + box.width() - 3,
                    at(-k),
                    "end",
                    notes > 0 ? rows.get(k).note() : "");
        }
        x = Scale.of(chart.x(), chart.layers().stream().flatMapToDouble(Layer::xs), (right - left) / 44, false);
        for (int k = 0; k < title.size(); k++) {
            svg.heading(box.x() + 4, box.y() + LINE * (k + 0.5), title.get(k));
        }
        for (int k = 0; k < xLabel.size(); k++) {
            svg.text((left + right) / 2, foot + TICK + 3 + LINE * (k + 1.5), "middle", xLabel.get(k));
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
                DoubleStream.concat(Arrays.stream(values), farRules(charts).filter(value -> value <= FAR * highest)),
                room,
                true);
    }

    private static double widest(List<Chart.Row> rows, Function<Chart.Row, String> text) {
        return rows.stream().map(text).mapToDouble(Svg::width).max().orElse(0);
    }

    private static DoubleStream farRules(List<Chart> charts) {
        return charts.stream()
                .flatMap(chart -> chart.layers().stream())
                .filter(layer -> layer.kind() == Kind.FAR_RULE)
                .mapToDouble(layer -> layer.marks().get(0).y());
    }

    private void turned(List<String> lines, double edge, double middle) {
        for (int k = 0; k < lines.size(); k++) {
            svg.turnedText(edge + 1 + LINE * (k + 0.5), middle, "middle", lines.get(k));
        }
    }

    private void drawAxes(double foot) {
        for (double tick : y.ticks()) {
            svg.line(GRID, left, at(tick), right, at(tick));
            svg.line(AXIS, left - TICK, at(tick), left, at(tick));
            svg.text(left - TICK - 2, at(tick), "end", y.label(tick));
        }
        svg.line(AXIS, left, top, left, bottom, right, bottom);
        for (double base : DoubleStream.of(bottom, foot).distinct().toArray()) {
            x.minorTicks().forEach(tick -> svg.line(AXIS, along(tick), base, along(tick), base + TICK / 2));
            x.ticks().forEach(tick -> svg.line(AXIS, along(tick), base, along(tick), base + TICK));
        }
        x.ticks().forEach(tick -> svg.text(along(tick), foot + TICK + 1 + LINE / 2, "middle", x.label(tick)));
    }

    private void drawBreak(double value) {
        double height = top - BREAK;
        svg.line(AXIS, left - TICK, height, left, height, left, top - 9.5);
        svg.line(AXIS, left, top - 6.5, left, top);
        for (double slash : new double[] {top - 9.5, top - 6.5}) {
            svg.line(AXIS, left - 2.5, slash + 1.2, left + 2.5, slash - 1.2);
        }
        svg.text(left - TICK - 2, height, "end", y.label(Double.parseDouble(Text.rounded(value, 2))));
        chart.layers().stream()
                .filter(layer -> layer.kind() == Kind.FAR_RULE)
                .forEach(layer -> svg.line(layer.style(), left, height, right, height));
    }

    private void drawStrip(Chart.Strip strip, double edge, double head, double foot) {
        DoubleUnaryOperator height = share -> foot - share * (foot - head);
        double tallest = strip.bars().stream().mapToDouble(Mark::y).max().orElse(1);
        svg.clipped(left, head - 2, right - left, foot - head + 2, () -> {
            for (Mark bar : strip.bars()) {
                double rise = height.applyAsDouble(bar.y() / tallest);
                svg.rectangle(
                        along(bar.x()),
                        rise,
                        Math.max(0.5, along(bar.end()) - along(bar.x()) - 0.5),
                        foot - rise,
                        "#c4c4c4",
                        1);
            }
            svg.line(
                    Style.guide(""),
                    strip.shares().stream()
                            .flatMapToDouble(mark -> DoubleStream.of(along(mark.x()), height.applyAsDouble(mark.y())))
                            .toArray());
        });
        svg.line(AXIS, left - TICK, head, left, head, left, foot, left - TICK, foot, right, foot);
        svg.text(left - TICK - 2, head, "end", "100%");
        svg.text(left - TICK - 2, foot, "end", "0%");
        turned(Svg.wrap(strip.label(), 36), edge, (head + foot) / 2);
    }

    /** The first line is drawn last, so that it lies on top. */
    private void drawLayers() {
        List<Layer> layers = new ArrayList<>(chart.layers());
        layers.sort(Comparator.comparing(Layer::kind)
                .thenComparingInt(
                        layer -> layer.kind() == Kind.LINE ? -chart.layers().indexOf(layer) : 0));
        svg.clipped(left - 0.5, top - 3, right - left + 3.5, bottom - top + 6, () -> layers.forEach(this::draw));
    }

    private void draw(Layer layer) {
        Style style = layer.style();
        List<Mark> marks = layer.marks();
        switch (layer.kind()) {
            case RIBBON -> drawRibbon(layer);
            case BOX -> marks.forEach(mark -> drawBox(layer, mark));
            case RULE, FAR_RULE ->
                marks.stream()
                        .filter(mark -> y.holds(mark.y()))
                        .forEach(mark -> svg.line(style, left, at(mark.y()), right, at(mark.y())));
            case LIMIT ->
                marks.stream().filter(mark -> x.holds(mark.x())).forEach(mark -> {
                    double place = along(mark.x());
                    svg.line(style, place, top, place, bottom);
                    svg.turnedText(place + (x.share(mark.x()) > 0.5 ? -6 : 6), top + 3, "end", layer.name());
                });
            case RUG -> marks.forEach(mark -> svg.line(style, along(mark.x()), bottom, along(mark.x()), bottom - 5));
            case WHISKER ->
                marks.forEach(mark -> {
                    svg.line(style, along(mark.x()), within(mark.low()), along(mark.x()), within(mark.high()));
                    svg.symbol(style, along(mark.x()), within(mark.low()), false);
                    if (mark.high() > y.high()) {
                        svg.line(
                                style,
                                along(mark.x()) - 2.5,
                                top + 3,
                                along(mark.x()),
                                top - 1,
                                along(mark.x()) + 2.5,
                                top + 3);
                    }
                });
            case BLOCK ->
                marks.forEach(mark -> svg.rectangle(
                        along(mark.x()),
                        at(mark.y() + 0.28),
                        Math.max(1, along(mark.end()) - along(mark.x())),
                        at(-0.56) - at(0),
                        style.color(),
                        layer.opacity()));
            case BAR ->
                marks.forEach(mark -> svg.line(style, along(mark.x()), at(mark.y()), along(mark.end()), at(mark.y())));
            case POINT -> marks.forEach(mark -> svg.symbol(style, along(mark.x()), at(mark.y()), mark.sound()));
            case LINE -> drawLine(layer);
        }
    }

    /** Filled between points that are OK, and only outlined beside the others. */
    private void drawRibbon(Layer layer) {
        Style outline = new Style(layer.style().color(), "1 1.5", Chart.Symbol.NONE, 0.5);
        for (List<Mark> run : runs(layer.marks())) {
            double[] lower = path(run, mark -> within(mark.low()));
            double[] upper = path(Lists.reverse(run), mark -> within(mark.high()));
            if (run.size() == 1) {
                svg.rectangle(
                        lower[0] - 5,
                        upper[1],
                        10,
                        lower[1] - upper[1],
                        layer.style().color(),
                        layer.opacity());
            } else if (run.stream().allMatch(Mark::sound)) {
                svg.area(layer.style().color(), layer.opacity(), Doubles.concat(lower, upper));
            } else if (layer.opacity() < 0.2) {
                svg.line(outline, lower);
                svg.line(outline, path(run, mark -> at(mark.high())));
            }
        }
        // At a tie that ends the curve the ribbon has no width, so the tie's own limits get a bar.
        List<Mark> marks = layer.marks();
        List<Double> ties = marks.stream().filter(Mark::corner).map(Mark::x).toList();
        for (Mark mark : ties.isEmpty() ? List.<Mark>of() : List.of(marks.get(0), marks.get(marks.size() - 1))) {
            if (!mark.corner() && mark.sound() && ties.contains(mark.x()) && x.holds(mark.x())) {
                svg.rectangle(
                        along(mark.x()) - 3,
                        within(mark.high()),
                        6,
                        within(mark.low()) - within(mark.high()),
                        layer.style().color(),
                        layer.opacity());
            }
        }
    }

    private void drawLine(Layer layer) {
        Style style = layer.style();
        for (List<Mark> run : runs(layer.marks())) {
            svg.line(
                    run.stream().allMatch(Mark::sound)
                            ? style
                            : new Style(style.color(), style.dash(), style.symbol(), 0.5),
                    path(run, mark -> at(mark.y())));
        }
        List<Mark> points =
                layer.marks().stream().filter(mark -> !mark.corner()).toList();
        int every = points.size() > 25 ? points.size() / 8 : 1;
        for (int k = 0; k < points.size(); k++) {
            Mark mark = points.get(k);
            if (k % every == 0 || !mark.sound()) {
                svg.symbol(style, along(mark.x()), at(mark.y()), mark.sound());
            }
        }
    }

    private void drawBox(Layer layer, Mark mark) {
        double middle = (along(mark.x()) + along(mark.end())) / 2;
        double reach = Math.max(4, along(mark.end()) - middle - 1);
        Style style = layer.style();
        svg.rectangle(
                middle - reach,
                within(mark.high()),
                2 * reach,
                within(mark.low()) - within(mark.high()),
                style.color(),
                layer.opacity() / (mark.sound() ? 1 : 3));
        svg.line(
                mark.sound() ? style : new Style(style.color(), "", style.symbol(), 0.5),
                middle - reach,
                at(mark.y()),
                middle + reach,
                at(mark.y()));
        svg.symbol(style, middle, at(mark.y()), mark.sound());
    }

    /** Stretches whose segments all have two sound ends, or all lack one. Neighbours share a mark. */
    private static List<List<Mark>> runs(List<Mark> marks) {
        IntPredicate sound = k -> marks.get(k - 1).sound() && marks.get(k).sound();
        List<List<Mark>> runs = new ArrayList<>();
        int start = 0;
        for (int k = 1; k < marks.size() - 1; k++) {
            if (sound.test(k) != sound.test(k + 1)) {
                runs.add(marks.subList(start, k + 1));
                start = k;
            }
        }
        runs.add(marks.subList(start, marks.size()));
        return runs;
    }

    private double[] path(List<Mark> marks, ToDoubleFunction<Mark> height) {
        return marks.stream()
                .flatMapToDouble(mark -> DoubleStream.of(along(mark.x()), height.applyAsDouble(mark)))
                .toArray();
    }

    private double along(double value) {
        return left + x.share(value) * (right - left);
    }

    private double at(double value) {
        return bottom - y.share(value) * (bottom - top);
    }

    private double within(double value) {
        return Math.max(top, Math.min(bottom, at(value)));
    }
}
