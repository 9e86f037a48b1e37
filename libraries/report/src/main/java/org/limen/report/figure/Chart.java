package org.limen.report.figure;

import com.google.common.base.Splitter;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * What one panel shows, apart from how it is drawn.
 *
 * @param title empty for none
 * @param strip the marker's distribution, drawn beneath
 */
public record Chart(String title, Axis x, Axis y, List<Layer> layers, Optional<Strip> strip) {
    public enum Format {
        NUMBER,
        PERCENT,
        /** Logarithms, labelled in natural units. */
        POWER
    }

    /**
     * An axis.
     *
     * @param include values that the axis must reach
     * @param from where it starts whatever the data, as does {@code to}; NaN to follow the data
     * @param floor where it is cut off below, if the data go further
     * @param steps the only values that occur, such as dilutions, which then get the ticks
     * @param rows if there are any, the axis lists them from the top down, and row k lies at −k
     */
    public record Axis(
            String label,
            Format format,
            List<Double> include,
            double from,
            double to,
            double floor,
            List<Double> steps,
            List<Row> rows) {

        public Axis(
                String label,
                Format format,
                List<Double> include,
                double from,
                double to,
                double floor,
                List<Double> steps) {
            this(label, format, include, from, to, floor, steps, List.of());
        }

        public static Axis of(List<Row> rows) {
            return new Axis(
                    "", Format.NUMBER, List.of(), 0.4 - rows.size(), 0.6, Double.NEGATIVE_INFINITY, List.of(), rows);
        }

        public Axis(String label, Format format, Double... include) {
            this(label, format, List.of(include), Double.NaN, Double.NaN, Double.NEGATIVE_INFINITY, List.of());
        }

        boolean excludes(double value) {
            return !Double.isNaN(from) && (value < from || value > to);
        }

        public Axis labelled(String other) {
            return new Axis(other, format, include, from, to, floor, steps, rows);
        }

        public Axis between(double low, double high) {
            return new Axis(label, format, include, low, high, floor, steps, rows);
        }
    }

    /** One line of a chart that lists things: its name on the left, and a note on the right. */
    public record Row(String name, String note) {}

    /** Colour never carries a meaning alone: styles differ in lightness, dash and symbol too. The hues are Okabe and Ito's. */
    public record Style(String color, String dash, Symbol symbol, double width) {
        public static final List<Style> SERIES = List.of(
                new Style("#005A8F", "", Symbol.CIRCLE, 1.5),
                new Style("#E08A00", "4 2.5", Symbol.SQUARE, 1.2),
                new Style("#009E73", "1.2 2", Symbol.TRIANGLE, 1.3),
                new Style("#000000", "7 2 1.2 2", Symbol.DIAMOND, 1.1));

        /** The lengths of the dashes and the gaps; none for a solid line. */
        double[] dashes() {
            return Splitter.on(' ')
                    .omitEmptyStrings()
                    .splitToStream(dash)
                    .mapToDouble(Double::parseDouble)
                    .toArray();
        }

        public static Style guide(String dash) {
            return new Style("#222222", dash, Symbol.NONE, 0.7);
        }
    }

    public enum Symbol {
        NONE,
        CIRCLE,
        SQUARE,
        TRIANGLE,
        DIAMOND;

        static final double RADIUS = 2;
        static final double OUTLINE = 0.8;

        /** Around a place, as x, y, x, y and so on; none for a circle. */
        double[] corners(double x, double y) {
            return switch (this) {
                case SQUARE -> new double[] {x - 1.6, y - 1.6, x + 1.6, y - 1.6, x + 1.6, y + 1.6, x - 1.6, y + 1.6};
                case TRIANGLE -> new double[] {x, y - 2.3, x + 2.2, y + 1.5, x - 2.2, y + 1.5};
                case DIAMOND -> new double[] {x, y - 2.3, x + 2.3, y, x, y + 2.3, x - 2.3, y};
                case CIRCLE, NONE -> new double[0];
            };
        }
    }

    /** How a layer's marks are drawn, from the back to the front. */
    public enum Kind {
        /** An area from low to high. */
        RIBBON,
        /** The same from x to end, with a line across it. */
        BOX,
        /** A horizontal line. */
        RULE,
        /** A rule that the axis need not reach: it gets a break instead. */
        FAR_RULE,
        /** A vertical line, named at its top. */
        LIMIT,
        /** Ticks at the foot. */
        RUG,
        WHISKER,
        /** A box from x to end, around a row. */
        BLOCK,
        /** A horizontal line from x to end. */
        BAR,
        /** A symbol alone. */
        POINT,
        LINE
    }

    /** One datum; {@code sound} is false unless its status is OK. A {@code corner} only bends a line. */
    public record Mark(double x, double end, double y, double low, double high, boolean sound, boolean corner) {
        public Mark(double x, double end, double y, double low, double high, boolean sound) {
            this(x, end, y, low, high, sound, false);
        }

        public Mark cornerAt(double place) {
            return new Mark(place, place, y, low, high, sound, true);
        }

        public static Mark at(double x, double y) {
            return new Mark(x, x, y, y, y, true);
        }

        public static Mark span(double x, double low, double high) {
            return new Mark(x, x, low, low, high, true);
        }

        /** From {@code from} to {@code to} in a chart's row. */
        public static Mark inRow(int row, double from, double to) {
            return new Mark(from, to, -row, -row, -row, true);
        }

        public Mark soundIf(boolean ok) {
            return new Mark(x, end, y, low, high, ok);
        }

        boolean isWhole() {
            return Double.isFinite(x + end + y + low + high);
        }
    }

    /** {@code name} is its entry in the legend; empty for none. Marks that lack a value are left out. */
    public record Layer(Kind kind, String name, Style style, double opacity, List<Mark> marks) {
        public static Layer of(Kind kind, String name, Style style, double opacity, Stream<Mark> marks) {
            return new Layer(
                    kind, name, style, opacity, marks.filter(Mark::isWhole).toList());
        }

        public static Layer line(String name, Style style, Stream<Mark> marks) {
            return of(Kind.LINE, name, style, 1, marks);
        }

        public static Layer rule(String name, String dash, double y) {
            return of(Kind.RULE, name, Style.guide(dash), 1, Stream.of(Mark.at(0, y)));
        }

        boolean isRule() {
            return kind == Kind.RULE || kind == Kind.FAR_RULE;
        }

        DoubleStream xs() {
            return isRule()
                    ? DoubleStream.empty()
                    : marks.stream().flatMapToDouble(mark -> DoubleStream.of(mark.x(), mark.end()));
        }

        /** The heights that the axis should reach. Limits that are in doubt may run off it, unless there are no others. */
        public DoubleStream ys(boolean soundOnly) {
            return kind == Kind.FAR_RULE || kind == Kind.LIMIT || kind == Kind.RUG
                    ? DoubleStream.empty()
                    : marks.stream()
                            .filter(mark -> !soundOnly || mark.sound() || kind == Kind.LINE || kind == Kind.BOX)
                            .flatMapToDouble(mark -> soundOnly && !mark.sound()
                                    ? DoubleStream.of(mark.y())
                                    : DoubleStream.of(mark.low(), mark.high()));
        }
    }

    /** The share of people past each value, and the share between each value and the next. */
    public record Strip(String label, List<Mark> shares, List<Mark> bars) {}

    public Chart {
        layers = layers.stream()
                .filter(layer -> layer.marks().stream()
                        .anyMatch(mark -> layer.isRule()
                                ? !y.excludes(mark.y())
                                : layer.kind() != Kind.WHISKER || !x.excludes(mark.x())))
                .toList();
    }

    /** The places that the axis should reach. A rug or a limit far from the rest would squeeze that into a corner, and is left off. */
    DoubleStream xs() {
        Predicate<Layer> isGuide = layer -> layer.kind() == Kind.RUG || layer.kind() == Kind.LIMIT;
        DoubleSummaryStatistics data = layers.stream()
                .filter(isGuide.negate())
                .flatMapToDouble(Layer::xs)
                .summaryStatistics();
        double reach = data.getMax() > data.getMin() ? (data.getMax() - data.getMin()) / 2 : Double.POSITIVE_INFINITY;
        return layers.stream()
                .flatMapToDouble(layer ->
                        layer.xs().filter(place -> !(place < data.getMin() - reach || place > data.getMax() + reach)));
    }

    public DoubleStream ys() {
        boolean anySound = layers.stream()
                .anyMatch(layer ->
                        layer.kind() == Kind.RIBBON && layer.marks().stream().anyMatch(Mark::sound));
        return layers.stream().flatMapToDouble(layer -> layer.ys(anySound));
    }

    DoubleStream farRules() {
        return layers.stream()
                .filter(layer -> layer.kind() == Kind.FAR_RULE)
                .mapToDouble(layer -> layer.marks().get(0).y());
    }

    boolean isEmpty() {
        return layers.stream().allMatch(layer -> layer.isRule() || layer.kind() == Kind.LIMIT);
    }
}
