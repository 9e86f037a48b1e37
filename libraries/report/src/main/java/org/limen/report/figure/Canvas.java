package org.limen.report.figure;

import org.limen.report.figure.Chart.Style;

/** What a figure is drawn on. Places are in points from the top left, and lists of them run x, y, x, y and so on. */
interface Canvas {
    String INK = "#1a1a1a";
    double POINTS_A_MILLIMETRE = 72 / 25.4;

    /** Which part of a text lies at its place. */
    enum Anchor {
        START,
        MIDDLE,
        END
    }

    /** {@code TURNED} reads upwards. */
    enum Setting {
        PLAIN,
        BOLD,
        TURNED
    }

    /** The place is half way up the letters. */
    void text(double x, double y, Anchor anchor, Setting setting, String text);

    void rectangle(double x, double y, double width, double height, String fill, double opacity);

    void line(Style style, double... points);

    void area(String fill, double opacity, double... points);

    void symbol(Style style, double x, double y, boolean filled);

    /** What {@code drawing} adds is cut off outside the box. */
    void clipped(double x, double y, double width, double height, Runnable drawing);

    default void text(double x, double y, Anchor anchor, String text) {
        text(x, y, anchor, Setting.PLAIN, text);
    }
}
