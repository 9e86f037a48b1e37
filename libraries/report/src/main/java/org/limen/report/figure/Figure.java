package org.limen.report.figure;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;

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
    private static final String IN_DOUBT = "Status not OK";

    /** An entry of the legend, at its place. */
    private record Key(Layer layer, double x, int row) {}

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
        double wide = width * Svg.POINTS_A_MILLIMETRE;
        int most = Math.max(1, (int) (width / LEAST_PANEL));
        int rows = (panels.size() + most - 1) / most;
        int columns = (panels.size() + rows - 1) / rows;
        List<Key> keys = legend(wide);
        double head = keys.isEmpty() ? 2 : 6 + ROW * (keys.get(keys.size() - 1).row() + 1);
        // A lone panel keeps to the stated height, legend and all, unless that would leave it no room.
        double tall = Math.max(120, height * Svg.POINTS_A_MILLIMETRE - (panels.size() == 1 ? head : 0));
        Svg svg = new Svg(wide, head + rows * tall);
        keys.forEach(key -> draw(svg, key, wide));
        for (int p = 0; p < panels.size(); p++) {
            int row = p / columns;
            Panel.draw(
                    svg,
                    panels.get(p),
                    panels,
                    new Panel.Box(wide / columns * (p % columns), head + tall * row, wide / columns, tall));
        }
        return svg.finish();
    }

    private List<Key> legend(double wide) {
        Map<String, Layer> named = new LinkedHashMap<>();
        List<Layer> layers =
                panels.stream().flatMap(panel -> panel.layers().stream()).toList();
        layers.stream()
                .filter(layer -> !layer.name().isEmpty() && layer.kind() != Kind.LIMIT)
                .forEach(layer -> named.putIfAbsent(layer.name(), layer));
        layers.stream()
                .filter(layer -> layer.kind() == Kind.LINE || layer.kind() == Kind.BOX || layer.kind() == Kind.POINT)
                .filter(layer -> !layer.marks().stream().allMatch(Chart.Mark::sound))
                .findFirst()
                .ifPresent(layer -> named.put(
                        IN_DOUBT,
                        new Layer(
                                Kind.LINE,
                                IN_DOUBT,
                                new Chart.Style(layer.style().color(), "", Chart.Symbol.CIRCLE, 0.5),
                                1,
                                List.of())));
        List<Key> keys = new ArrayList<>();
        double x = 4;
        int row = 0;
        for (Layer layer : named.values()) {
            double needed = SWATCH + 4 + Svg.width(layer.name());
            if (x > 4 && x + needed > wide - 2) {
                x = 4;
                row++;
            }
            keys.add(new Key(layer, x, row));
            x += needed + 10;
        }
        return keys;
    }

    private static void draw(Svg svg, Key key, double wide) {
        Layer layer = key.layer();
        double x = key.x();
        double y = 2 + ROW * (key.row() + 0.5);
        switch (layer.kind()) {
            case POINT -> svg.symbol(layer.style(), x + SWATCH / 2, y, true);
            // The interval lies on the band, so its swatch is darker than its own fill.
            case RIBBON, BOX, BLOCK ->
                svg.rectangle(
                        x,
                        y - 4,
                        SWATCH,
                        8,
                        layer.style().color(),
                        layer.opacity() * (layer.kind() == Kind.RIBBON && layer.opacity() >= 0.2 ? 1.45 : 1));
            case RUG, WHISKER -> svg.line(layer.style(), x + SWATCH - 3, y - 4, x + SWATCH - 3, y + 4);
            default -> svg.line(layer.style(), x, y, x + SWATCH, y);
        }
        if (layer.kind() == Kind.LINE || layer.kind() == Kind.BOX) {
            svg.symbol(layer.style(), x + SWATCH / 2, y, !layer.marks().isEmpty());
        }
        svg.text(x + SWATCH + 4, y, "start", Svg.fit(layer.name(), wide - x - SWATCH - 6));
    }
}
