package org.limen.report.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.report.Block;
import org.limen.report.CsvKeys;
import org.limen.report.CsvTable;
import org.limen.report.CurveRow;
import org.limen.report.Frames;
import org.limen.report.Section;
import org.limen.report.Statuses;
import org.limen.report.Target;
import org.limen.report.TargetWords;
import org.limen.report.View;
import org.limen.report.Wording;
import org.limen.report.figure.Chart;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;
import org.limen.report.figure.Figure;
import org.limen.report.table.Captioned;
import org.limen.report.table.Columns;
import org.limen.report.table.Decimals;
import org.limen.report.table.Sheet;
import org.limen.report.table.ValuePart;
import org.limen.v1.AnalysisResult;
import org.limen.v1.BoundedCurve;
import org.limen.v1.Bounds;
import org.limen.v1.Heading;
import org.limen.v1.PointStatus;
import org.limen.v1.Robustness;
import org.limen.v1.Value;

/** The threshold curve's bounds under hidden confounding. */
public final class BoundsView implements View {

    /** Panels for more strengths than this would be too narrow. */
    private static final int MOST_PANELS = 3;

    /** One threshold at one strength. */
    private record Line(Heading heading, double strength, CurveRow lower, CurveRow upper, Robustness robustness) {

        static List<Line> of(Bounds bounds, BoundedCurve curve) {
            List<CurveRow> lower = CurveRow.of(curve.getLower(), curve.getMostEfficacy());
            List<CurveRow> upper = CurveRow.of(curve.getUpper(), curve.getLeastEfficacy());
            return IntStream.range(0, upper.size())
                    .mapToObj(j -> new Line(
                            bounds.getHeading(),
                            curve.getStrength(),
                            lower.get(j),
                            upper.get(j),
                            bounds.getRobustness(j)))
                    .toList();
        }

        /** Both bounds as one value's limits, with the band around them. */
        Value risk() {
            return span(lower.risk(), upper.risk());
        }

        Value efficacy() {
            return span(upper.efficacy(), lower.efficacy());
        }

        List<PointStatus> statuses() {
            return Frames.isOk(upper.point()) ? lower.statuses() : upper.statuses();
        }

        /** A row without events has an exact limit in place of a band. */
        private static Value span(Value least, Value most) {
            Value.Builder span = Value.newBuilder();
            if (least.hasEstimate() && most.hasEstimate()) {
                span.setLower(least.getEstimate()).setUpper(most.getEstimate());
            }
            if (least.hasLower()) {
                span.setBandLower(least.hasBandLower() ? least.getBandLower() : least.getLower());
            }
            return (most.hasUpper()
                            ? span.setBandUpper(most.hasBandUpper() ? most.getBandUpper() : most.getUpper())
                            : span)
                    .build();
        }
    }

    private record TargetRow(Heading heading, BoundedCurve curve, Target target) {}

    @Override
    public List<CsvTable> tables() {
        return List.of(
                new CsvTable(
                        "bounds",
                        "The threshold curve's bounds under hidden confounding, and the strength that would explain each fall away.",
                        BoundsView::csv),
                new CsvTable(
                        "bounds-targets",
                        "The thresholds that reach the targets despite that confounding.",
                        BoundsView::targets));
    }

    @Override
    public String heading(Wording words) {
        return words.result().getBoundsCount() == 0 ? "" : "If something unmeasured confounds the marker";
    }

    @Override
    public List<String> headline(Section section) {
        Wording words = section.words();
        return quoted(section)
                .map(line -> "Suppose that an unmeasured trait multiplies the " + words.quantity() + " by up to "
                        + Text.number(line.strength) + ", and is up to " + Text.number(line.strength)
                        + " times as common on one side of the threshold. The " + words.quantity()
                        + " if everyone's marker were " + words.side() + " " + words.briefThreshold(line.upper.place())
                        + " would then lie from " + Wording.limits(line.risk(), false, words::risk) + " ("
                        + words.level() + " band " + Wording.limits(line.risk(), true, words::risk) + ")."
                        + explainingAway(words, line.robustness) + Statuses.caveat(line.statuses().stream()))
                .stream()
                .toList();
    }

    @Override
    public List<Block> results(Section section) {
        Wording words = section.words();
        List<Block> blocks = new ArrayList<>();
        for (Bounds bounds : own(section)) {
            for (BoundedCurve curve : bounds.getCurvesList()) {
                List<Line> lines = Line.of(bounds, curve);
                blocks.add(new Block.Shown(table(words, curve, lines)));
                blocks.add(new Block.Sentences(Target.of(curve.getUpper(), curve.getLeastEfficacy()).stream()
                        .map(target -> "Take the worst that this strength allows. "
                                + new TargetWords(words, "threshold").reach(target)
                                + Statuses.caveat(target.statusesIn(curve.getUpper()).stream()))
                        .toList()));
            }
            blocks.add(new Block.Shown(robustness(words, bounds)));
            blocks.add(new Block.Sentences(List.of(
                    "A strength is the largest risk ratio that the hidden trait has, given the covariates, both with the outcome and with missing the threshold. The bounds assume nothing else about it."
                            + (!words.isRisk()
                                    ? " For a score, the ratios are of its mean distance from the low end of its range."
                                    : ""))));
        }
        return blocks;
    }

    @Override
    public List<Figure> figures(Section section) {
        Wording words = section.words();
        Frames frames = new Frames(section);
        return own(section).stream()
                .map(bounds -> new Figure(
                        "bounds",
                        Arrays.stream(Rows.spread(bounds.getCurvesCount(), MOST_PANELS))
                                .mapToObj(k -> panel(section, bounds, bounds.getCurves(k)))
                                .toList(),
                        "The " + words.outcome(section.main()) + " if everyone's marker were " + words.side()
                                + " the threshold, under hidden confounding. The darker area holds every curve that a trait of that strength allows, and the lighter one is a simultaneous "
                                + words.level() + " band around it.",
                        frames.width(),
                        85))
                .toList();
    }

    @Override
    public String figureNames() {
        return "bounds";
    }

    @Override
    public List<String> omissions(Wording words) {
        return words.result().getBoundsCount() > 0
                ? List.of()
                : List.of("bounds under hidden confounding, which need the srTMLE.");
    }

    @Override
    public Stream<PointStatus> statuses(AnalysisResult result) {
        return lines(result).flatMap(line -> line.statuses().stream());
    }

    @Override
    public String ownMethods(Wording words) {
        return words.result().getBoundsCount() == 0
                ? ""
                : "Sensitivity to unmeasured confounding was assessed with the bounding factor of Ding and VanderWeele (2016), for a trait with risk ratios of at most "
                        + words.options().getHiddenConfoundingList().stream()
                                .map(Text::number)
                                .collect(Collectors.joining(" or "))
                        + " both with the outcome and with reaching the threshold. The factor was applied only to the participants who did not reach it, since the others' outcomes were seen."
                        + " A simultaneous band surrounds both bounds. The strength at which a bound meets the overall "
                        + words.quantity() + " was compared with that of the strongest measured covariate, cut in two.";
    }

    private static Sheet csv(Wording words) {
        boolean efficacy = words.options().hasReference();
        Function<ToDoubleFunction<Robustness>, Function<Line, Object>> measured = field -> line ->
                ValuePart.orNaN(!line.robustness.getCovariate().isEmpty(), field.applyAsDouble(line.robustness));
        Columns<Line> columns = CsvKeys.ofHeading(words, Line::heading)
                .add("threshold", line -> line.upper.place())
                .addIf(words.file().getLog10Markers(), "threshold_natural", line -> CsvKeys.natural(line.upper.place()))
                .add("strength", Line::strength)
                .addValue(true, "bound", Line::risk, ValuePart.LOWER, ValuePart.UPPER)
                .add("lower", line -> ValuePart.LOWER.of(line.lower.risk()))
                .add("upper", line -> ValuePart.UPPER.of(line.upper.risk()))
                .addValue(true, "", Line::risk, ValuePart.BAND_LOWER, ValuePart.BAND_UPPER);
        return CsvKeys.withStatuses(columns, Line::statuses)
                .addValue(efficacy, "efficacy_bound", Line::efficacy, ValuePart.LOWER, ValuePart.UPPER)
                .addValue(efficacy, "efficacy", Line::efficacy, ValuePart.BAND_LOWER, ValuePart.BAND_UPPER)
                .add(
                        "explain_away",
                        line -> ValuePart.orNaN(line.robustness.hasStrength(), line.robustness.getStrength()))
                .add(
                        "explain_away_limit",
                        line -> ValuePart.orNaN(line.robustness.hasStrengthLimit(), line.robustness.getStrengthLimit()))
                .add("e_value", line -> ValuePart.orNaN(line.robustness.hasEValue(), line.robustness.getEValue()))
                .add("covariate", line -> line.robustness.getCovariate())
                .add("covariate_strength", measured.apply(Robustness::getCovariateStrength))
                .add("covariate_outcome_ratio", measured.apply(Robustness::getCovariateOutcomeRatio))
                .add("covariate_marker_ratio", measured.apply(Robustness::getCovariateMarkerRatio))
                .sheet(lines(words.result()).toList());
    }

    private static Sheet targets(Wording words) {
        return CsvKeys.withStatuses(
                        Target.csv(
                                CsvKeys.ofHeading(words, TargetRow::heading)
                                        .add("strength", row -> row.curve.getStrength()),
                                words,
                                "threshold",
                                TargetRow::target),
                        row -> row.target.statusesIn(row.curve.getUpper()))
                .sheet(words.result().getBoundsList().stream()
                        .flatMap(bounds -> bounds.getCurvesList().stream()
                                .flatMap(curve -> Target.of(curve.getUpper(), curve.getLeastEfficacy()).stream()
                                        .map(target -> new TargetRow(bounds.getHeading(), curve, target))))
                        .toList());
    }

    private static Captioned table(Wording words, BoundedCurve curve, List<Line> lines) {
        DoubleFunction<String> risk = words.riskLike(curve.getUpper());
        DoubleFunction<String> percent = Decimals.percent(0.5);
        boolean efficacy = words.options().hasReference();
        return new Captioned(
                "Bounds under a hidden trait of strength " + Text.number(curve.getStrength()),
                new Columns<Line>()
                        .add("threshold", line -> words.briefThreshold(line.upper.place()))
                        .add(words.quantity() + " lies in", line -> Wording.limits(line.risk(), false, risk))
                        .add(words.level() + " band", line -> Wording.limits(line.risk(), true, risk))
                        .addIf(efficacy, "efficacy lies in", line -> Wording.limits(line.efficacy(), false, percent))
                        .addIf(efficacy, "efficacy band", line -> Wording.limits(line.efficacy(), true, percent))
                        .add("status", line -> Statuses.cell(line.statuses().stream()))
                        .sheet(lines));
    }

    private static Captioned robustness(Wording words, Bounds bounds) {
        return new Captioned(
                "The strength that would explain away each threshold's difference from the overall " + words.quantity(),
                new Columns<Robustness>()
                        .add("threshold", row -> words.briefThreshold(row.getThreshold()))
                        .add("strength", Robustness::getStrength)
                        .add("for its limit", row -> ValuePart.orNaN(row.hasStrengthLimit(), row.getStrengthLimit()))
                        .add("E-value", Robustness::getEValue)
                        .add("strongest covariate", row -> words.label(row.getCovariate()))
                        .add(
                                "its strength",
                                row -> ValuePart.orNaN(!row.getCovariate().isEmpty(), row.getCovariateStrength()))
                        .sheet(bounds.getRobustnessList().stream()
                                .filter(Robustness::hasStrength)
                                .toList()));
    }

    private static String explainingAway(Wording words, Robustness found) {
        return !found.hasStrength()
                ? ""
                : " To explain away its difference from the overall " + words.quantity() + " would take a strength of "
                        + Text.rounded(found.getStrength(), 2)
                        + (found.getStrengthLimit() > 1
                                ? ", or " + Text.rounded(found.getStrengthLimit(), 2) + " to leave it within chance"
                                : ", but chance alone could explain it")
                        + (found.getCovariate().isEmpty()
                                ? "."
                                : "; the strongest measured covariate, " + words.label(found.getCovariate()) + ", has "
                                        + Text.rounded(found.getCovariateStrength(), 2) + ".");
    }

    private static Chart panel(Section section, Bounds bounds, BoundedCurve curve) {
        Frames frames = new Frames(section);
        Style style = Style.SERIES.get(0);
        List<Line> lines = Line.of(bounds, curve).stream()
                .filter(line -> line.upper.risk().hasBandUpper())
                .toList();
        BiFunction<ValuePart, ValuePart, Stream<Mark>> marks =
                (low, high) -> lines.stream().map(line -> line.upper.mark(line.upper.place(), line.risk(), low, high));
        List<Layer> layers = new ArrayList<>(List.of(
                Layer.line(
                        "Without hidden confounding",
                        style,
                        section.main().getInference().getPointsList().stream()
                                .filter(point -> point.getRisk().hasBandUpper())
                                .map(point -> Mark.at(
                                                point.getThreshold(),
                                                point.getRisk().getEstimate())
                                        .soundIf(Frames.isOk(point)))),
                Layer.of(Kind.RIBBON, "Bounds", style, 0.3, marks.apply(ValuePart.LOWER, ValuePart.UPPER)),
                Layer.of(
                        Kind.RIBBON,
                        section.words().level() + " band",
                        style,
                        0.13,
                        marks.apply(ValuePart.BAND_LOWER, ValuePart.BAND_UPPER))));
        layers.addAll(frames.baselines());
        return new Chart(
                "Strength " + Text.number(curve.getStrength()),
                frames.markerAxis("Threshold of "),
                frames.riskAxis(section.words().outcome(section.main())),
                layers,
                Optional.empty());
    }

    /** At the first strength, the threshold that the curve's own headline quotes. */
    private static Optional<Line> quoted(Section section) {
        List<Line> lines = own(section).stream()
                .flatMap(bounds -> Line.of(bounds, bounds.getCurves(0)).stream())
                .toList();
        return section.quotedPoint().stream()
                .filter(j -> j < lines.size())
                .mapToObj(lines::get)
                .filter(line -> line.upper.risk().hasBandUpper())
                .findFirst();
    }

    private static Stream<Line> lines(AnalysisResult result) {
        return result.getBoundsList().stream()
                .flatMap(bounds -> bounds.getCurvesList().stream().flatMap(curve -> Line.of(bounds, curve).stream()));
    }

    private static List<Bounds> own(Section section) {
        return section.own(section.words().result().getBoundsList(), Bounds::getHeading);
    }
}
