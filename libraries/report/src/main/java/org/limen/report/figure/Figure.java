package org.limen.report.figure;

import java.util.ArrayList;
import java.util.List;

/**
 * One or more panels on one vertical scale, under one legend. It is drawn at its true size, so that its type is too.
 *
 * @param name the end of its file's name
 * @param width in millimetres, as is {@code height}, which is that of one row of panels
 */
public record Figure(String name, List<Chart> panels, String caption, double width, double height) {
    /** One column of a journal, and about a phone's screen. */
    public static final double NARROW = 85;

    private static final double LEAST_PANEL = 54;
    private static final double SWATCH = 18;
    private static final double ROW = 12;

    /** An entry of the legend, at its place. */
    private record Placed(Key key, List<String> lines, double x, int row) {}

    /** A figure of one chart that lists rows, as tall as they need. */
    public static Figure ofRows(String name, Chart chart, String caption, double width) {
        return new Figure(
                name,
                List.of(chart),
                caption,
                width,
                24 + 6.5 * chart.y().rows().size());
    }

    public boolean isEmpty() {
        return panels.stream().allMatch(Chart::isEmpty);
    }

    public Figure narrow() {
        return new Figure(
                name,
                panels,
                caption,
                NARROW,
                panels.size() > 1 || !panels.get(0).y().rows().isEmpty() ? height : Math.min(height, 95));
    }

    public String svg() {
        Svg svg = new Svg(wide(), tall());
        draw(svg);
        return svg.finish();
    }

    /** Of the whole figure in points, as is {@link #tall}. */
    public double wide() {
        return width * Canvas.POINTS_A_MILLIMETRE;
    }

    public double tall() {
        return head() + rows() * rowHeight();
    }

    void draw(Canvas canvas) {
        canvas.rectangle(0, 0, wide(), tall(), "#ffffff", 1);
        legend().forEach(placed -> draw(canvas, placed));
        int columns = (panels.size() + rows() - 1) / rows();
        double head = head();
        double tall = rowHeight();
        for (int p = 0; p < panels.size(); p++) {
            int row = p / columns;
            Panel.draw(
                    canvas,
                    panels.get(p),
                    panels,
                    new Panel.Box(wide() / columns * (p % columns), head + tall * row, wide() / columns, tall));
        }
    }

    private int rows() {
        int most = Math.max(1, (int) (width / LEAST_PANEL));
        return (panels.size() + most - 1) / most;
    }

    private double head() {
        return legend().stream()
                .mapToDouble(placed -> 6 + ROW * (placed.row + placed.lines.size()))
                .max()
                .orElse(2);
    }

    /** A lone panel keeps to the stated height, legend and all, unless that would leave it no room. */
    private double rowHeight() {
        return Math.max(120, height * Canvas.POINTS_A_MILLIMETRE - (panels.size() == 1 ? head() : 0));
    }

    private List<Placed> legend() {
        List<Placed> placed = new ArrayList<>();
        double x = 4;
        int row = 0;
        for (Key key : Key.of(panels)) {
            double needed = SWATCH + 4 + Type.width(key.name());
            if (x > 4 && x + needed > wide() - 2) {
                x = 4;
                row += placed.get(placed.size() - 1).lines.size();
            }
            placed.add(new Placed(key, Type.wrap(key.name(), wide() - SWATCH - 10), x, row));
            x += needed + 10;
        }
        return placed;
    }

    private static void draw(Canvas canvas, Placed placed) {
        Chart.Style style = placed.key.style();
        double x = placed.x;
        double y = 2 + ROW * (placed.row + 0.5);
        switch (placed.key.swatch()) {
            case AREA -> canvas.rectangle(x, y - 4, SWATCH, 8, style.color(), placed.key.opacity());
            case TICK -> canvas.line(style, x + SWATCH - 3, y - 4, x + SWATCH - 3, y + 4);
            case LINE -> canvas.line(style, x, y, x + SWATCH, y);
            case SYMBOLS -> {}
        }
        canvas.symbol(style, x + SWATCH / 2, y, placed.key.filled());
        for (int k = 0; k < placed.lines.size(); k++) {
            canvas.text(x + SWATCH + 4, y + ROW * k, Canvas.Anchor.START, placed.lines.get(k));
        }
    }
}
