package org.limen.cli.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a figure shows, apart from how it is drawn. It reaches {@code chart.js} as JSON.
 *
 * @param strip the share of people past each threshold, drawn under the main panel; empty for none
 */
record Chart(int width, int height, Axis x, Axis y, List<Layer> layers, String stripLabel, List<double[]> strip) {
    /**
     * @param format "number", "percent", or "power" for a log10 axis labelled in natural units
     * @param include values that the axis must reach
     * @param floor where the axis is cut off below, if the data go further; null for nowhere
     */
    record Axis(
            String label,
            String format,
            List<Double> include,
            @Nullable Double floor) {
        Axis(String label, String format, Double... include) {
            this(label, format, List.of(include), null);
        }
    }

    /** Colour never carries a meaning alone: each style has its own dash and symbol too. The colours are Okabe and Ito's. */
    record Style(String color, String dash, String symbol) {
        static final List<Style> SERIES = List.of(
                new Style("#0072B2", "solid", "circle"),
                new Style("#D55E00", "dashed", "rect"),
                new Style("#009E73", "dotted", "triangle"),
                new Style("#000000", "solid", "diamond"));
        static final Style GUIDE = new Style("#333333", "dashed", "none");
    }

    /**
     * @param kind "line" and "points" take (x, y); "ribbon" and "whisker" take (x, low, high); "rug" takes x; "rule" takes y
     * @param name its entry in the legend; empty for none
     */
    record Layer(String kind, String name, Style style, double opacity, List<double[]> data) {
        /** Leaves out the rows that lack a value. */
        static Layer of(String kind, String name, Style style, double opacity, Stream<double[]> data) {
            return new Layer(
                    kind,
                    name,
                    style,
                    opacity,
                    data.filter(row -> Arrays.stream(row).allMatch(Double::isFinite))
                            .toList());
        }

        static Layer rule(String name, double y) {
            return new Layer("rule", name, Style.GUIDE, 1, List.of(new double[] {y}));
        }
    }

    Chart {
        layers = layers.stream().filter(layer -> !layer.data().isEmpty()).toList();
    }

    boolean isEmpty() {
        return layers.stream().allMatch(layer -> layer.kind().equals("rule"));
    }
}
