package org.limen.report.figure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;

/** Puts the like charts of several markers or groups into one. */
public final class Combined {
    /** The report's four, and two more of Okabe and Ito's hues. */
    public static final List<Style> SERIES = Stream.concat(
                    Style.SERIES.stream(),
                    Stream.of(
                            new Style("#CC79A7", "", Chart.Symbol.SQUARE, 1.3),
                            new Style("#56B4E9", "4 2.5", Chart.Symbol.CIRCLE, 1.3)))
            .toList();

    private Combined() {}

    /** A chart, and what tells it from the others. */
    public record Named(String name, Chart chart) {}

    /** The charts, for panels under one legend. Lines that only some of them have, such as a marker's bins, say whose they are. */
    public static List<Named> sideBySide(List<Named> parts) {
        Function<Named, List<Layer>> lines = part -> part.chart.layers().stream()
                .filter(layer -> layer.kind() == Kind.LINE && !layer.name().isEmpty())
                .toList();
        Predicate<Layer> isAmbiguous = line -> line.kind() == Kind.LINE
                && !line.name().isEmpty()
                && parts.stream()
                        .flatMap(part -> lines.apply(part).stream())
                        .anyMatch(other -> other.style().equals(line.style())
                                && !other.name().equals(line.name()));
        return parts.stream()
                .map(part -> new Named(
                        part.name,
                        new Chart(
                                part.chart.title(),
                                part.chart.x(),
                                part.chart.y(),
                                part.chart.layers().stream()
                                        .map(layer -> isAmbiguous.test(layer)
                                                ? new Layer(
                                                        Kind.LINE,
                                                        part.name + ": " + layer.name(),
                                                        layer.style(),
                                                        1,
                                                        layer.marks())
                                                : layer)
                                        .toList(),
                                Optional.empty())))
                .toList();
    }

    /** The rows of each, one under another. */
    public static Chart stacked(List<Named> parts) {
        List<Chart.Row> rows = new ArrayList<>();
        List<Layer> layers = new ArrayList<>();
        for (Named part : parts) {
            int above = rows.size();
            part.chart.y().rows().forEach(row -> rows.add(new Chart.Row(part.name + ": " + row.name(), row.note())));
            for (Layer layer : part.chart.layers()) {
                // One marker's limit must not cross another's rows.
                layers.add(
                        layer.kind() == Kind.LIMIT
                                ? Layer.line(
                                        "",
                                        layer.style(),
                                        Stream.of(above, rows.size())
                                                .map(row -> Mark.at(
                                                        layer.marks().get(0).x(), 0.5 - row)))
                                : Layer.of(
                                        layer.kind(),
                                        layer.name(),
                                        layer.style(),
                                        layer.opacity(),
                                        layer.marks().stream()
                                                .map(mark -> new Mark(
                                                        mark.x(),
                                                        mark.end(),
                                                        mark.y() - above,
                                                        mark.low() - above,
                                                        mark.high() - above,
                                                        mark.sound()))));
            }
        }
        return new Chart("", parts.get(0).chart.x(), Chart.Axis.of(rows), layers, Optional.empty());
    }

    /** Each one's main curve, its widest limits and its reference arm, in a style of its own. More would be a tangle. */
    public static Chart overlaid(List<Named> parts) {
        boolean oneReference = parts.stream()
                        .flatMapToDouble(part -> part.chart.farRules())
                        .distinct()
                        .count()
                < 2;
        List<Layer> layers = new ArrayList<>();
        for (int k = 0; k < parts.size(); k++) {
            Named part = parts.get(k);
            Style style = SERIES.get(k);
            Function<Kind, Stream<Layer>> own =
                    kind -> part.chart.layers().stream().filter(layer -> layer.kind() == kind);
            own.apply(Kind.LINE)
                    .limit(1)
                    .forEach(line -> layers.add(new Layer(Kind.LINE, part.name, style, 1, line.marks())));
            for (Kind kind : List.of(Kind.RIBBON, Kind.BOX)) {
                own.apply(kind)
                        .min(Comparator.comparingDouble(Layer::opacity))
                        .ifPresent(widest -> layers.add(new Layer(
                                kind,
                                kind == Kind.RIBBON ? widest.name() : part.name,
                                style,
                                widest.opacity(),
                                widest.marks())));
            }
            own.apply(Kind.WHISKER)
                    .forEach(limits -> layers.add(new Layer(Kind.WHISKER, limits.name(), style, 1, limits.marks())));
            own.apply(Kind.FAR_RULE)
                    .forEach(rule -> layers.add(
                            oneReference
                                    ? rule
                                    : new Layer(
                                            Kind.FAR_RULE,
                                            rule.name() + ", " + part.name,
                                            new Style(
                                                    style.color(),
                                                    rule.style().dash(),
                                                    Chart.Symbol.NONE,
                                                    rule.style().width()),
                                            1,
                                            rule.marks())));
        }
        Chart first = parts.get(0).chart;
        return new Chart(first.title(), first.x(), first.y(), layers, Optional.empty());
    }
}
