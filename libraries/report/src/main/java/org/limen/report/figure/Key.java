package org.limen.report.figure;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Style;

/**
 * An entry of a legend.
 *
 * @param filled whether its symbol is solid
 */
record Key(String name, Swatch swatch, Style style, double opacity, boolean filled) {
    private static final String IN_DOUBT = "Status not OK";

    /** A line carries its style's symbol, if that has one. */
    enum Swatch {
        LINE,
        AREA,
        SYMBOLS,
        TICK
    }

    static List<Key> of(List<Chart> charts) {
        Map<String, Key> named = new LinkedHashMap<>();
        List<Layer> layers =
                charts.stream().flatMap(chart -> chart.layers().stream()).toList();
        layers.stream()
                .filter(layer -> !layer.name().isEmpty() && layer.kind() != Kind.LIMIT)
                .forEach(layer -> named.putIfAbsent(layer.name(), of(layer)));
        layers.stream()
                .filter(layer -> layer.kind() == Kind.LINE || layer.kind() == Kind.BOX || layer.kind() == Kind.POINT)
                .filter(layer -> !layer.marks().stream().allMatch(Chart.Mark::sound))
                .findFirst()
                .ifPresent(layer -> named.put(
                        IN_DOUBT,
                        new Key(
                                IN_DOUBT,
                                Swatch.LINE,
                                new Style(
                                        layer.style().color(), "", layer.style().symbol(), 0.5),
                                1,
                                false)));
        return List.copyOf(named.values());
    }

    private static Key of(Layer layer) {
        Swatch swatch = switch (layer.kind()) {
            case POINT -> Swatch.SYMBOLS;
            case RIBBON, BOX, BLOCK -> Swatch.AREA;
            case RUG, WHISKER -> Swatch.TICK;
            default -> Swatch.LINE;
        };
        Style style = layer.style();
        boolean marked = layer.kind() == Kind.POINT || layer.kind() == Kind.LINE || layer.kind() == Kind.BOX;
        // The interval lies on the band, so its swatch is darker than its own fill.
        return new Key(
                layer.name(),
                swatch,
                new Style(style.color(), style.dash(), marked ? style.symbol() : Chart.Symbol.NONE, style.width()),
                layer.opacity() * (layer.kind() == Kind.RIBBON && layer.opacity() >= 0.2 ? 1.45 : 1),
                true);
    }
}
