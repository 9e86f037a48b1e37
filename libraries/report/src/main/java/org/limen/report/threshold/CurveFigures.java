package org.limen.report.threshold;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
import org.limen.v1.ContrastPoint;
import org.limen.v1.Curve;
import org.limen.v1.MarkerDistribution;
import org.limen.v1.Point;
import org.limen.v1.PointStatus;
import org.limen.v1.RiskTargetResult;
import org.limen.v1.Sample;
import org.limen.v1.Value;

/**
 * The main figures of one group, marker and horizon.
 *
 * @param curves one for each estimator, the adjusted ones first
 */
public record CurveFigures(Wording words, List<Curve> curves) {
    private static final int MOST_PANELS = 24;
    private static final int BARS = 25;
    private static final String HOLLOW = " Hollow points, with dotted limits, have a status other than OK.";

    /** One small panel for each section. */
    public static Figure overview(List<Section> all) {
        List<CurveFigures> sections = all.stream()
                .map(section -> new CurveFigures(section.words(), section.curves()))
                .toList();
        CurveFigures first = sections.get(0);
        Wording words = first.words;
        return new Figure(
                "overview",
                sections.stream().limit(MOST_PANELS).map(CurveFigures::panel).toList(),
                "The " + words.quantity() + first.frames().whose("were", "is") + words.side()
                        + " the threshold, with its pointwise "
                        + words.level()
                        + " interval (darker) and its band (lighter), which covers all of one panel's thresholds at once."
                        + (sections.stream().anyMatch(CurveFigures::hasDoubts) ? HOLLOW : "")
                        + (sections.size() > MOST_PANELS
                                ? " Only the first " + MOST_PANELS + " curves are shown."
                                : ""),
                first.frames().width(),
                62);
    }

    /** Risk and, with a reference arm, efficacy. */
    public List<Figure> main() {
        return Stream.of(Optional.of(risk()), efficacy())
                .flatMap(Optional::stream)
                .toList();
    }

    private Figure risk() {
        Curve main = curves.get(0);
        Sample sample = words.sample(main);
        List<Layer> layers = riskLayers(curves);
        layers.add(Layer.of(
                Kind.RUG,
                "Cases",
                new Style("#444444", "", Chart.Symbol.NONE, 0.4),
                1,
                sample.getCaseMarkersList().stream().map(marker -> Mark.at(marker, 0))));
        return frames().large(
                        "risk",
                        new Chart(
                                "",
                                frames().markerAxis("Threshold of "),
                                frames().riskAxis(words.outcome(main)),
                                layers,
                                Optional.of(strip(sample))),
                        "The " + words.outcome(main) + frames().whose("were", "is") + words.side()
                                + " the threshold. The darker area is the pointwise " + words.level()
                                + " interval and the lighter one the simultaneous band."
                                + (hasDoubts() ? HOLLOW : "")
                                + (sample.getCaseMarkersCount() > 0
                                        ? " Ticks mark the cases' markers, as far as the axis reaches."
                                        : "")
                                + " Beneath are the share of people who reach each threshold (line, left axis) and the marker's weighted histogram (bars, right axis).");
    }

    private Chart panel() {
        Curve main = curves.get(0);
        Axis x = frames().markerAxis("");
        return new Chart(
                words.brief(main),
                new Axis("Threshold", x.format(), x.include(), x.from(), x.to(), x.floor(), x.steps()),
                frames().riskAxis(words.quantity()),
                riskLayers(List.of(main)),
                Optional.empty());
    }

    private Optional<Figure> efficacy() {
        Curve main = curves.get(0);
        return Wording.reference(main).map(reference -> {
            List<Layer> layers = curveLayers(
                    curves,
                    curve -> Lists.transform(
                            Wording.reference(curve).orElse(reference).getPointsList(), ContrastPoint::getEfficacy));
            layers.add(monotone(reference.getMonotoneEfficacyList()));
            reference
                    .getEfficacyTargetsList()
                    .forEach(target -> layers.add(Layer.rule("Target", "1 2", target.getTarget())));
            double lowest = reference.getPointsList().stream()
                    .mapToDouble(point -> point.getEfficacy().getEstimate())
                    .min()
                    .orElse(0);
            if (layers.stream().flatMapToDouble(layer -> layer.ys(true)).anyMatch(efficacy -> efficacy < 0)) {
                layers.add(Layer.rule("No effect", "", 0));
            }
            layers.addAll(frames().assayLimits());
            return frames().large(
                            "efficacy",
                            new Chart(
                                    "",
                                    frames().markerAxis("Threshold of "),
                                    Frames.efficacyAxis(lowest),
                                    layers,
                                    Optional.of(strip(words.sample(main)))),
                            "Efficacy by threshold: one minus the ratio of the " + words.quantity()
                                    + " to that of the reference arm (" + reference.getBaseline()
                                    + "). The limits carry both arms' uncertainty." + (hasDoubts() ? HOLLOW : ""));
        });
    }

    private List<Layer> riskLayers(List<Curve> shown) {
        Curve main = curves.get(0);
        List<Point> points = main.getInference().getPointsList();
        List<Layer> layers =
                curveLayers(shown, curve -> Lists.transform(curve.getInference().getPointsList(), Point::getRisk));
        layers.add(monotone(Lists.transform(points, Point::getMonotone)));
        layers.add(Layer.of(
                Kind.WHISKER,
                "No events: exact limit",
                Frames.style(main),
                1,
                points.stream()
                        .filter(point -> point.getStatus() == PointStatus.POINT_STATUS_NO_EVENTS)
                        .map(point -> Mark.span(
                                        point.getThreshold(),
                                        point.getRisk().getLower(),
                                        point.getRisk().getUpper())
                                .soundIf(false))));
        layers.addAll(frames().baselines());
        List<RiskTargetResult> targets = main.getInference().getRiskTargetsList();
        String name = "Target "
                + targets.stream().map(target -> words.risk(target.getTarget())).collect(Collectors.joining(", "));
        targets.forEach(target -> layers.add(Layer.rule(name, "1 2", target.getTarget())));
        layers.addAll(frames().assayLimits());
        return layers;
    }

    /** Every curve's line, then the first one's interval and band. */
    private List<Layer> curveLayers(List<Curve> shown, Function<Curve, List<Value>> values) {
        Curve main = curves.get(0);
        List<Layer> layers = new ArrayList<>();
        shown.forEach(curve -> layers.add(Layer.line(
                Wording.estimator(curve.getEstimator()),
                Frames.style(curve),
                marks(curve, values.apply(curve), ValuePart.ESTIMATE, ValuePart.ESTIMATE))));
        layers.add(Layer.of(
                Kind.RIBBON,
                words.level() + " interval",
                Frames.style(main),
                0.22,
                marks(main, values.apply(main), ValuePart.LOWER, ValuePart.UPPER)));
        layers.add(Layer.of(
                Kind.RIBBON,
                words.level() + " band",
                Frames.style(main),
                0.13,
                marks(main, values.apply(main), ValuePart.BAND_LOWER, ValuePart.BAND_UPPER)));
        return layers;
    }

    private Layer monotone(List<Value> values) {
        return Layer.line(
                "Monotone",
                new Style("#000000", "", Chart.Symbol.NONE, 1),
                marks(curves.get(0), values, ValuePart.ESTIMATE, ValuePart.ESTIMATE));
    }

    /** Of the values that have a band, with a corner wherever the curve jumps at a tie. */
    private Stream<Mark> marks(Curve curve, List<Value> values, ValuePart low, ValuePart high) {
        List<Point> points = curve.getInference().getPointsList();
        IntPredicate drawn = j -> j >= 0 && j < values.size() && values.get(j).hasBandUpper();
        return IntStream.range(0, values.size()).filter(drawn).boxed().flatMap(j -> {
            Point point = points.get(j);
            Mark mark = Mark.span(point.getThreshold(), low.of(values.get(j)), high.of(values.get(j)))
                    .soundIf(Frames.isOk(point));
            int looser = words.isAbove() ? j - 1 : j + 1;
            if (!point.hasJumpAt() || !drawn.test(looser) || points.get(looser).getThreshold() != point.getJumpAt()) {
                return Stream.of(mark);
            }
            Mark corner = mark.cornerAt(point.getJumpAt());
            return words.isAbove() ? Stream.of(corner, mark) : Stream.of(mark, corner);
        });
    }

    private Chart.Strip strip(Sample sample) {
        List<Mark> shares = shares(sample, sample.getDistributions(0)).toList();
        List<Double> steps = frames().markerAxis("").steps();
        return new Chart.Strip(
                words.isAbove() ? "Share above" : "Share below",
                shares,
                steps.isEmpty()
                        ? even(bars(shares, Math.max(1, shares.size() / BARS)))
                        : barsAt(steps, bars(shares, 1)));
    }

    /** The share between every {@code stride}th value and the next. */
    private static List<Mark> bars(List<Mark> shares, int stride) {
        List<Mark> bars = new ArrayList<>();
        for (int k = 0; k + 1 < shares.size(); k += stride) {
            Mark from = shares.get(k);
            boolean last = k + stride + 1 >= shares.size();
            Mark to = shares.get(Math.min(shares.size() - 1, k + stride));
            double share = from.y() - (last ? 0 : to.y());
            bars.add(new Mark(Math.min(from.x(), to.x()), Math.max(from.x(), to.x()), share, 0, share, true));
        }
        return bars;
    }

    /** Without the wider bar that may reach a few far values, whose area would overstate them. */
    private static List<Mark> even(List<Mark> bars) {
        Mark usual = bars.isEmpty() ? Mark.at(0, 0) : bars.get(bars.size() / 2);
        return bars.stream()
                .filter(bar -> bar.end() - bar.x() < 1.5 * (usual.end() - usual.x()))
                .toList();
    }

    /** Gathers fine bars on the dilution steps. */
    private static List<Mark> barsAt(List<Double> steps, List<Mark> fine) {
        double half = (steps.get(1) - steps.get(0)) / 2;
        return steps.stream()
                .map(step -> {
                    double share = fine.stream()
                            .filter(bar -> Math.abs((bar.x() + bar.end()) / 2 - step) < half)
                            .mapToDouble(Mark::y)
                            .sum();
                    return new Mark(step - half / 2, step + half / 2, share, 0, share, true);
                })
                .filter(bar -> bar.y() > 0)
                .toList();
    }

    static Stream<Mark> shares(Sample sample, MarkerDistribution distribution) {
        return IntStream.range(0, sample.getDistributionGridCount())
                .mapToObj(k -> Mark.at(sample.getDistributionGrid(k), distribution.getShareAbove(k)));
    }

    private boolean hasDoubts() {
        return !curves.get(0).getInference().getPointsList().stream().allMatch(Frames::isOk);
    }

    Frames frames() {
        return new Frames(new Section(words, curves));
    }
}
