package org.limen.cli.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.cli.output.ValuePart;
import org.limen.cli.output.Wording;
import org.limen.v1.ContrastPoint;
import org.limen.v1.Curve;
import org.limen.v1.Estimator;
import org.limen.v1.MarkerDistribution;
import org.limen.v1.Point;
import org.limen.v1.PointStatus;
import org.limen.v1.Sample;
import org.limen.v1.Value;

/**
 * The figures of one group, marker and horizon.
 *
 * @param curves one for each estimator, the adjusted ones first
 */
record Figures(Wording words, List<Curve> curves) {
    private static final int WIDE = 760;
    private static final int NARROW = 400;
    private static final int SHORT = 310;

    /** A chart, the end of its file's name, and its caption. */
    record Figure(String name, Chart chart, String caption) {}

    Figure risk() {
        Curve main = curves.get(0);
        Sample sample = words.sample(main);
        List<Chart.Layer> layers = curveLayers(curve -> curve.getInference().getPointsList().stream()
                .map(Point::getRisk)
                .toList());
        layers.add(Chart.Layer.of(
                "line",
                "Monotone",
                new Chart.Style("#000000", "solid", "none"),
                1,
                rows(main, point -> ValuePart.ESTIMATE.of(point.getMonotone()))));
        layers.add(Chart.Layer.of(
                "whisker",
                "No events: exact limits",
                style(main),
                1,
                main.getInference().getPointsList().stream()
                        .filter(point -> point.getStatus() == PointStatus.POINT_STATUS_NO_EVENTS)
                        .map(point -> new double[] {
                            point.getThreshold(),
                            point.getRisk().getLower(),
                            point.getRisk().getUpper()
                        })));
        main.getInference()
                .getRiskTargetsList()
                .forEach(target ->
                        layers.add(Chart.Layer.rule("Target " + words.risk(target.getTarget()), target.getTarget())));
        layers.add(Chart.Layer.of(
                "rug",
                "Cases",
                Chart.Style.GUIDE,
                0.7,
                sample.getCaseMarkersList().stream().map(marker -> new double[] {marker})));
        String quantity = words.outcome(main);
        Chart.Axis y = words.isRisk()
                ? new Chart.Axis("R" + quantity.substring(1), "percent", 0.0)
                : new Chart.Axis("M" + quantity.substring(1), "number");
        return new Figure(
                "risk",
                new Chart(
                        WIDE,
                        500,
                        thresholdAxis(),
                        y,
                        layers,
                        words.isAbove() ? "Share above" : "Share below",
                        shares(sample, sample.getDistributions(0)).toList()),
                "The " + quantity + " if everyone's marker were " + words.side()
                        + " the threshold. The darker area is the pointwise " + words.level()
                        + " interval and the lighter one the simultaneous band. "
                        + (sample.getCaseMarkersCount() > 0 ? "Ticks mark the cases' markers. " : "")
                        + "The lower panel is the weighted share of people who reach each threshold.");
    }

    Optional<Figure> efficacy() {
        return Wording.reference(curves.get(0)).map(reference -> {
            List<Chart.Layer> layers =
                    curveLayers(curve -> Wording.reference(curve).orElse(reference).getPointsList().stream()
                            .map(ContrastPoint::getEfficacy)
                            .toList());
            layers.add(Chart.Layer.rule("No effect", 0));
            double lowest = reference.getPointsList().stream()
                    .mapToDouble(point -> point.getEfficacy().getEstimate())
                    .min()
                    .orElse(0);
            return new Figure(
                    "efficacy",
                    new Chart(
                            WIDE,
                            400,
                            thresholdAxis(),
                            new Chart.Axis(
                                    "Efficacy", "percent", List.of(0.0, 1.0), Math.min(-1, Math.floor(lowest) - 1)),
                            layers,
                            "",
                            List.of()),
                    "Efficacy by threshold: one minus the ratio of the " + words.quantity()
                            + " to that of the reference arm (" + reference.getBaseline()
                            + "). Limits far below zero run off the axis.");
        });
    }

    /** The paper's diagnostics (Section 7), then overlap and balance. */
    List<Figure> diagnostics() {
        Curve main = curves.get(0);
        Sample sample = words.sample(main);
        List<Figure> figures = new ArrayList<>();
        sample.getDistributionsList().stream()
                .skip(1)
                .collect(Collectors.groupingBy(
                        MarkerDistribution::getCovariate, LinkedHashMap::new, Collectors.toList()))
                .forEach((covariate, strata) -> figures.add(small(
                        "marker-" + (figures.size() + 1),
                        thresholdAxis(),
                        new Chart.Axis(words.isAbove() ? "Share above" : "Share below", "percent", 0.0, 1.0),
                        "The marker's " + (words.isAbove() ? "reverse CDF" : "CDF") + " by " + words.label(covariate)
                                + ". Curves that lie apart show a possible confounder.",
                        IntStream.range(0, strata.size())
                                .mapToObj(s -> Chart.Layer.of(
                                        "line",
                                        strata.get(s).getStratum(),
                                        Chart.Style.SERIES.get(s % 4),
                                        1,
                                        shares(sample, strata.get(s))))
                                .toArray(Chart.Layer[]::new))));
        if (main.getEstimator() == Estimator.ESTIMATOR_UNADJUSTED || main.getBalanceTermsCount() == 0) {
            return figures;
        }
        figures.add(small(
                "propensity",
                new Chart.Axis("Chance of reaching the threshold, g", "percent"),
                new Chart.Axis(
                        "Observed " + words.quantity(),
                        words.isRisk() ? "percent" : "number",
                        words.isRisk() ? new Double[] {0.0} : new Double[0]),
                "Observed " + words.quantity() + " within fifths of the chance of reaching "
                        + words.threshold(sample.getPropensityThreshold())
                        + ". A slope means that the covariates confound.",
                Chart.Layer.of(
                        "line",
                        "",
                        style(main),
                        1,
                        sample.getPropensityBinsList().stream()
                                .map(bin -> new double[] {bin.getProbabilityAbove(), bin.getRisk()}))));
        Curve last = curves.get(curves.size() - 1);
        boolean both = last.getEstimator() == Estimator.ESTIMATOR_UNADJUSTED;
        if (both) {
            Map<Double, Double> unadjusted = last.getInference().getPointsList().stream()
                    .collect(Collectors.toMap(
                            Point::getThreshold, point -> ValuePart.ESTIMATE.of(point.getRisk()), (a, b) -> a));
            figures.add(small(
                    "ratio",
                    thresholdAxis(),
                    new Chart.Axis("Unadjusted / adjusted", "number", 0.9, 1.1),
                    "The ratio of the unadjusted to the adjusted estimate: how much adjusting matters.",
                    Chart.Layer.rule("", 1),
                    Chart.Layer.of(
                            "line",
                            "",
                            style(main),
                            1,
                            rows(
                                    main,
                                    point -> unadjusted.getOrDefault(point.getThreshold(), Double.NaN)
                                            / ValuePart.ESTIMATE.of(point.getRisk())))));
        }
        figures.add(small(
                "overlap",
                thresholdAxis(),
                new Chart.Axis("Chance of reaching it, g", "percent", 0.0, 1.0),
                "Overlap. Where the lowest chance nears zero, some kinds of people hardly ever reach the threshold.",
                Chart.Layer.of(
                        "ribbon",
                        "Range over people",
                        style(main),
                        0.25,
                        rows(
                                main,
                                point -> point.getSupport().getMinProbabilityAbove(),
                                point -> point.getSupport().getMaxProbabilityAbove())),
                Chart.Layer.of(
                        "line",
                        "Overall share",
                        style(main),
                        1,
                        rows(main, point -> point.getSupport().getShareAbove()))));
        figures.add(small(
                "balance",
                thresholdAxis(),
                new Chart.Axis("Largest difference, in SDs", "number", 0.0),
                "Balance: how far those who reach the threshold differ from everyone, in their least balanced covariate. Under 0.1 is good.",
                Chart.Layer.rule("", 0.1),
                Chart.Layer.of("line", "Weighted by 1 / g", style(main), 1, rows(main, Wording::imbalance)),
                Chart.Layer.of(
                        "line",
                        "Not weighted",
                        style(last),
                        1,
                        both ? rows(last, Wording::imbalance) : Stream.empty())));
        return figures;
    }

    /** The first curve's band and interval, then every curve's line. */
    private List<Chart.Layer> curveLayers(Function<Curve, List<Value>> values) {
        Curve main = curves.get(0);
        BiFunction<Curve, List<ValuePart>, Stream<double[]>> rows = (curve, parts) -> IntStream.range(
                        0, curve.getInference().getPointsCount())
                .filter(j -> values.apply(curve).get(j).hasStandardError())
                .mapToObj(j -> DoubleStream.concat(
                                DoubleStream.of(
                                        curve.getInference().getPoints(j).getThreshold()),
                                parts.stream()
                                        .mapToDouble(part ->
                                                part.of(values.apply(curve).get(j))))
                        .toArray());
        List<Chart.Layer> layers = new ArrayList<>();
        curves.forEach(curve -> layers.add(Chart.Layer.of(
                "line",
                Wording.estimator(curve.getEstimator()),
                style(curve),
                1,
                rows.apply(curve, List.of(ValuePart.ESTIMATE)))));
        layers.add(Chart.Layer.of(
                "ribbon",
                words.level() + " interval",
                style(main),
                0.24,
                rows.apply(main, List.of(ValuePart.LOWER, ValuePart.UPPER))));
        layers.add(Chart.Layer.of(
                "ribbon",
                words.level() + " band",
                style(main),
                0.13,
                rows.apply(main, List.of(ValuePart.BAND_LOWER, ValuePart.BAND_UPPER))));
        return layers;
    }

    private static Figure small(String name, Chart.Axis x, Chart.Axis y, String caption, Chart.Layer... layers) {
        return new Figure(name, new Chart(NARROW, SHORT, x, y, List.of(layers), "", List.of()), caption);
    }

    private Chart.Axis thresholdAxis() {
        boolean logarithmic = words.file().getLog10Markers();
        return new Chart.Axis(
                "Threshold of " + words.label(curves.get(0).getMarker())
                        + (logarithmic ? " (natural units, log scale)" : ""),
                logarithmic ? "power" : "number");
    }

    private static Chart.Style style(Curve curve) {
        return Chart.Style.SERIES.get(
                curve.getEstimator() == Estimator.ESTIMATOR_SRTMLE
                        ? 0
                        : curve.getEstimator() == Estimator.ESTIMATOR_BINTMLE ? 2 : 1);
    }

    private static Stream<double[]> rows(Curve curve, ToDoubleFunction<Point> y) {
        return curve.getInference().getPointsList().stream()
                .map(point -> new double[] {point.getThreshold(), y.applyAsDouble(point)});
    }

    private static Stream<double[]> rows(Curve curve, ToDoubleFunction<Point> low, ToDoubleFunction<Point> high) {
        return curve.getInference().getPointsList().stream()
                .map(point -> new double[] {point.getThreshold(), low.applyAsDouble(point), high.applyAsDouble(point)});
    }

    private static Stream<double[]> shares(Sample sample, MarkerDistribution distribution) {
        return IntStream.range(0, sample.getDistributionGridCount())
                .mapToObj(k -> new double[] {sample.getDistributionGrid(k), distribution.getShareAbove(k)});
    }
}
