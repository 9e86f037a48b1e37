package org.limen.report.figure;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;
import org.limen.report.figure.Shape.Form;

/** Turns a chart's layers into shapes, from the back to the front. The report and the packages' plots both draw these. */
final class Shapes {
    private final Scale x;
    private final Scale y;

    /** A printer's point, in the units of each axis. */
    private final double across;

    private final double up;
    private final List<Shape> shapes = new ArrayList<>();

    private Shapes(Scale x, Scale y, double width, double height) {
        this.x = x;
        this.y = y;
        across = (x.high() - x.low()) / width;
        up = (y.high() - y.low()) / height;
    }

    /** For a plot of this size in points. The first line comes last, so that it lies on top. */
    static List<Shape> of(Chart chart, Scale x, Scale y, double width, double height) {
        Shapes all = new Shapes(x, y, width, height);
        chart.layers().stream()
                .sorted(Comparator.comparing(Layer::kind)
                        .thenComparingInt(layer ->
                                layer.kind() == Kind.LINE ? -chart.layers().indexOf(layer) : 0))
                .forEach(all::add);
        return all.shapes;
    }

    private void add(Layer layer) {
        Style style = layer.style();
        List<Mark> marks = layer.marks();
        switch (layer.kind()) {
            case RIBBON -> addRibbon(layer);
            case BOX -> marks.forEach(mark -> addBox(layer, mark));
            case RULE, FAR_RULE ->
                marks.stream()
                        .filter(mark -> y.holds(mark.y()))
                        .forEach(mark -> segment(style, x.low(), mark.y(), x.high(), mark.y()));
            case LIMIT -> marks.stream().filter(mark -> x.holds(mark.x())).forEach(mark -> addLimit(layer, mark.x()));
            case RUG ->
                marks.stream()
                        .filter(mark -> x.holds(mark.x()))
                        .forEach(mark -> segment(style, mark.x(), y.low(), mark.x(), y.low() + 5 * up));
            case WHISKER -> marks.forEach(mark -> addWhisker(style, mark));
            case BLOCK ->
                marks.forEach(mark -> rectangle(
                        style,
                        layer.opacity(),
                        mark.x(),
                        Math.max(mark.end(), mark.x() + across),
                        mark.y() - 0.28,
                        mark.y() + 0.28));
            case BAR -> marks.forEach(mark -> segment(style, mark.x(), mark.y(), mark.end(), mark.y()));
            case POINT -> symbols(style, marks);
            case LINE -> addLine(layer);
        }
    }

    private void addLimit(Layer layer, double place) {
        segment(layer.style(), place, y.low(), place, y.high());
        if (!layer.name().isEmpty()) {
            shapes.add(new Shape(
                    Form.LABEL,
                    layer.style(),
                    1,
                    true,
                    layer.name(),
                    new double[] {place + (x.share(place) > 0.5 ? -6 : 6) * across},
                    new double[] {y.high() - 3 * up}));
        }
    }

    /** One that runs off the axis ends in an arrow. */
    private void addWhisker(Style style, Mark mark) {
        double foot = Math.max(y.low(), mark.low());
        segment(style, mark.x(), foot, mark.x(), Math.min(y.high(), mark.high()));
        symbols(style, List.of(Mark.at(mark.x(), foot).soundIf(false)));
        if (mark.high() > y.high()) {
            segment(style, mark.x() - 2.5 * across, y.high() - 4 * up, mark.x(), y.high());
            segment(style, mark.x() + 2.5 * across, y.high() - 4 * up, mark.x(), y.high());
        }
    }

    /** Filled between points that are OK, and only outlined beside the others. */
    private void addRibbon(Layer layer) {
        Style style = layer.style();
        List<Mark> marks = layer.marks();
        for (List<Mark> run : runs(marks)) {
            if (run.size() == 1) {
                addBar(layer, run.get(0), 5);
            } else if (run.stream().allMatch(Mark::sound)) {
                List<Mark> back = Lists.reverse(run);
                shapes.add(new Shape(
                        Form.AREA,
                        style,
                        layer.opacity(),
                        true,
                        "",
                        Doubles.concat(each(run, Mark::x), each(back, Mark::x)),
                        Doubles.concat(each(run, Mark::low), each(back, Mark::high))));
            } else if (layer.opacity() < 0.2) {
                Style outline = new Style(style.color(), "1 1.5", Chart.Symbol.NONE, 0.5);
                line(outline, each(run, Mark::x), each(run, Mark::low));
                line(outline, each(run, Mark::x), each(run, Mark::high));
            }
        }
        // At a tie that ends the curve the ribbon has no width, so the tie's own limits get a bar.
        List<Double> ties = marks.stream().filter(Mark::corner).map(Mark::x).toList();
        for (Mark mark : List.of(marks.get(0), marks.get(marks.size() - 1))) {
            if (!mark.corner() && mark.sound() && ties.contains(mark.x()) && x.holds(mark.x())) {
                addBar(layer, mark, 3);
            }
        }
    }

    private void addBar(Layer layer, Mark mark, double reach) {
        rectangle(
                layer.style(),
                layer.opacity(),
                mark.x() - reach * across,
                mark.x() + reach * across,
                mark.low(),
                mark.high());
    }

    private void addLine(Layer layer) {
        for (List<Mark> run : runs(layer.marks())) {
            line(
                    run.stream().allMatch(Mark::sound) ? layer.style() : thin(layer.style()),
                    each(run, Mark::x),
                    each(run, Mark::y));
        }
        List<Mark> points =
                layer.marks().stream().filter(mark -> !mark.corner()).toList();
        int every = points.size() > 25 ? points.size() / 8 : 1;
        symbols(
                layer.style(),
                IntStream.range(0, points.size())
                        .filter(k -> k % every == 0 || !points.get(k).sound())
                        .mapToObj(points::get)
                        .toList());
    }

    private void addBox(Layer layer, Mark mark) {
        double middle = (mark.x() + mark.end()) / 2;
        double reach = Math.max(4 * across, mark.end() - middle - across);
        Style style = layer.style();
        rectangle(
                style,
                layer.opacity() / (mark.sound() ? 1 : 3),
                middle - reach,
                middle + reach,
                mark.low(),
                mark.high());
        segment(mark.sound() ? style : thin(style), middle - reach, mark.y(), middle + reach, mark.y());
        symbols(style, List.of(Mark.at(middle, mark.y()).soundIf(mark.sound())));
    }

    private void symbols(Style style, List<Mark> marks) {
        for (boolean sound : new boolean[] {true, false}) {
            List<Mark> alike =
                    marks.stream().filter(mark -> mark.sound() == sound).toList();
            if (style.symbol() != Chart.Symbol.NONE && !alike.isEmpty()) {
                shapes.add(new Shape(Form.SYMBOLS, style, 1, sound, "", each(alike, Mark::x), each(alike, Mark::y)));
            }
        }
    }

    private void rectangle(Style style, double opacity, double left, double right, double low, double high) {
        shapes.add(
                new Shape(Form.AREA, style, opacity, true, "", new double[] {left, right, right, left}, new double[] {
                    low, low, high, high
                }));
    }

    private void segment(Style style, double fromX, double fromY, double toX, double toY) {
        line(style, new double[] {fromX, toX}, new double[] {fromY, toY});
    }

    private void line(Style style, double[] xs, double[] ys) {
        if (xs.length > 1) {
            shapes.add(new Shape(Form.LINE, style, 1, true, "", xs, ys));
        }
    }

    private static Style thin(Style style) {
        return new Style(style.color(), style.dash(), style.symbol(), 0.5);
    }

    private static double[] each(List<Mark> marks, ToDoubleFunction<Mark> part) {
        return marks.stream().mapToDouble(part).toArray();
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
}
