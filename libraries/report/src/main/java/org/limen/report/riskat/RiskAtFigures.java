package org.limen.report.riskat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.report.CurveRow;
import org.limen.report.Frames;
import org.limen.report.Section;
import org.limen.report.Wording;
import org.limen.report.figure.Chart;
import org.limen.report.figure.Chart.Axis;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;
import org.limen.report.figure.Figure;
import org.limen.report.table.ValuePart;
import org.limen.v1.RiskAtCurve;
import org.limen.v1.Value;

/** The risk and the efficacy at each marker value, with one panel for each estimator. */
record RiskAtFigures(Section section, List<RiskAtCurve> curves) {

    /** Not the threshold curve's colour, so that the two figures are not taken for each other. */
    private static final Style STYLE = new Style("#00785A", "", Chart.Symbol.TRIANGLE, 1.4);

    private static final double HEIGHT = 80;

    List<Figure> all() {
        Wording words = section.words();
        Frames frames = new Frames(section);
        List<Layer> guides = new ArrayList<>(frames.baselines());
        curves.get(0)
                .getInference()
                .getRiskTargetsList()
                .forEach(target -> guides.add(Layer.rule("Target", "1 2", target.getTarget())));
        guides.add(Layer.of(
                Kind.RUG,
                "Cases",
                new Style("#444444", "", Chart.Symbol.NONE, 0.4),
                1,
                section.sample().getCaseMarkersList().stream().map(marker -> Mark.at(marker, 0))));

        Figure risk = figure(
                "risk-at",
                frames.riskAxis(words.outcome(section.main())),
                CurveRow::risk,
                guides,
                "The " + words.outcome(section.main()));
        if (!curves.get(0).hasAgainstReference()) {
            return List.of(risk);
        }
        double lowest = curves.stream()
                .flatMap(curve -> CurveRow.of(curve).stream())
                .mapToDouble(row -> row.efficacy().getEstimate())
                .min()
                .orElse(0);
        return List.of(
                risk,
                figure(
                        "efficacy-at",
                        Frames.efficacyAxis(lowest),
                        CurveRow::efficacy,
                        curves.get(0).getAgainstReference().getEfficacyTargetsList().stream()
                                .map(target -> Layer.rule("Target", "1 2", target.getTarget()))
                                .toList(),
                        "Efficacy against the reference arm ("
                                + curves.get(0).getAgainstReference().getBaseline() + ")"));
    }

    private Figure figure(String name, Axis y, Function<CurveRow, Value> value, List<Layer> guides, String subject) {
        Frames frames = new Frames(section);
        Wording words = section.words();
        return new Figure(
                name,
                curves.stream()
                        .map(curve -> new Chart(
                                RiskAtWords.name(curve),
                                frames.markerAxis("Exact value of "),
                                y,
                                Stream.of(layers(curve, value), guides, frames.assayLimits())
                                        .flatMap(List::stream)
                                        .toList(),
                                Optional.empty()))
                        .toList(),
                subject + " if everyone's " + section.marker() + " were exactly the value shown, not " + words.side()
                        + " that value. The darker area is the pointwise " + words.level()
                        + " interval and the lighter one the simultaneous band. The first panel assumes no model of the risk, and the second a straight line."
                        + (curves.stream()
                                        .flatMap(curve -> CurveRow.of(curve).stream())
                                        .allMatch(row -> Frames.isOk(row.point()))
                                ? ""
                                : " Hollow points have a status other than OK."),
                frames.width(),
                HEIGHT);
    }

    /** Ties, and a few values with no grid between them, stand alone: a line would claim the values in between. */
    private List<Layer> layers(RiskAtCurve curve, Function<CurveRow, Value> value) {

        Map<Boolean, List<CurveRow>> alone = CurveRow.of(curve).stream()
                .filter(row -> value.apply(row).hasBandUpper())
                .collect(Collectors.partitioningBy(row -> curve.getTiesList().contains(row.place())
                        || !section.words().options().getRiskAtGrid()));
        BiFunction<ValuePart, ValuePart, Stream<Mark>> joined =
                (low, high) -> marks(alone.getOrDefault(false, List.of()), value, low, high);
        BiFunction<ValuePart, ValuePart, Stream<Mark>> apart =
                (low, high) -> marks(alone.getOrDefault(true, List.of()), value, low, high);
        return Stream.concat(
                        CurveRow.layers(section.words(), STYLE, joined).stream(),
                        Stream.of(
                                Layer.of(
                                        Kind.BOX,
                                        "",
                                        STYLE,
                                        0.13,
                                        apart.apply(ValuePart.BAND_LOWER, ValuePart.BAND_UPPER)),
                                Layer.of(
                                        Kind.BOX,
                                        "At one value",
                                        STYLE,
                                        0.22,
                                        apart.apply(ValuePart.LOWER, ValuePart.UPPER))))
                .toList();
    }

    private static Stream<Mark> marks(
            List<CurveRow> rows, Function<CurveRow, Value> value, ValuePart low, ValuePart high) {
        return rows.stream().map(row -> row.mark(row.place(), value.apply(row), low, high));
    }
}
