package org.limen.report.figure;

import org.limen.report.figure.Chart.Style;

/**
 * A piece of a chart, in the units of its axes, that takes no more rules to draw.
 *
 * @param filled for symbols: whether they are solid
 * @param text for a label, which reads upwards and ends at its place
 */
record Shape(Form form, Style style, double opacity, boolean filled, String text, double[] xs, double[] ys) {
    enum Form {
        LINE,
        AREA,
        SYMBOLS,
        LABEL
    }
}
