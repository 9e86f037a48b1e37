package org.limen.report.threshold;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.report.Frames;
import org.limen.report.Wording;
import org.limen.report.figure.Chart;
import org.limen.report.figure.Chart.Axis;
import org.limen.report.figure.Chart.Format;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Figure;
import org.limen.report.table.ValuePart;
import org.limen.v1.Curve;
import org.limen.v1.Estimator;
import org.limen.v1.MarkerDistribution;
import org.limen.v1.Point;
import org.limen.v1.Sample;

/** The small figures that show whether a curve can be believed. */
public record Diagnostics(CurveFigures main) {
    private static final double HEIGHT = 68;

    /** The paper's diagnostics (Section 7), then overlap and balance. */
    public List<Figure> all() {
        Wording words = main.words();
        List<Curve> curves = main.curves();
        Curve first = curves.get(0);
        Sample sample = words.sample(first);
        List<Figure> figures = new ArrayList<>();
        sample.getDistributionsList().stream()
                .skip(1)
                .collect(Collectors.groupingBy(
                        MarkerDistribution::getCovariate, LinkedHashMap::new, Collectors.toList()))
                .forEach((covariate, strata) -> figures.add(small(
                        "marker-" + (figures.size() + 1),
                        main.frames().markerAxis("Threshold of "),
                        new Axis(words.isAbove() ? "Share above" : "Share below", Format.PERCENT, 0.0, 1.0),
                        "The marker's " + (words.isAbove() ? "reverse CDF" : "CDF") + " by " + words.label(covariate)
                                + ". Curves that lie apart show a possible confounder.",
                        IntStream.range(0, strata.size())
                                .mapToObj(s -> Layer.line(
                                        words.label(covariate) + ": "
                                                + strata.get(s).getStratum(),
                                        Chart.Style.SERIES.get(s % 4),
                                        CurveFigures.shares(sample, strata.get(s))
                                                .filter(mark -> mark.x()
                                                        == main.frames().nearBulk(mark.x()))))
                                .toArray(Layer[]::new))));
        if (first.getEstimator() == Estimator.ESTIMATOR_UNADJUSTED || first.getBalanceTermsCount() == 0) {
            return figures;
        }
        figures.add(small(
                "propensity",
                new Axis("Chance of reaching the threshold, g", Format.PERCENT),
                new Axis(
                        "Observed " + words.quantity(),
                        words.isRisk() ? Format.PERCENT : Format.NUMBER,
                        words.isRisk() ? new Double[] {0.0} : new Double[0]),
                "Observed " + words.quantity() + " within fifths of the chance of reaching "
                        + words.threshold(sample.getPropensityThreshold())
                        + ". A slope means that the covariates confound.",
                Layer.line(
                        "",
                        Frames.style(first),
                        sample.getPropensityBinsList().stream()
                                .map(bin -> Mark.at(bin.getProbabilityAbove(), bin.getRisk())))));
        Curve last = curves.get(curves.size() - 1);
        boolean both = last.getEstimator() == Estimator.ESTIMATOR_UNADJUSTED;
        if (both) {
            Map<Double, Double> unadjusted = last.getInference().getPointsList().stream()
                    .collect(Collectors.toMap(
                            Point::getThreshold, point -> ValuePart.ESTIMATE.of(point.getRisk()), (a, b) -> a));
            figures.add(small(
                    "ratio",
                    main.frames().markerAxis("Threshold of "),
                    new Axis("Unadjusted / adjusted", Format.NUMBER, 0.9, 1.1),
                    "The ratio of the unadjusted to the adjusted estimate: how much adjusting matters.",
                    Layer.rule("", "3 2", 1),
                    Layer.line(
                            "",
                            Frames.style(first),
                            rows(
                                    first,
                                    point -> unadjusted.getOrDefault(point.getThreshold(), Double.NaN)
                                            / ValuePart.ESTIMATE.of(point.getRisk())))));
        }
        figures.add(small(
                "overlap",
                main.frames().markerAxis("Threshold of "),
                new Axis("Chance of reaching it, g", Format.PERCENT, 0.0, 1.0),
                "Overlap. Where the lowest chance nears zero, some kinds of people hardly ever reach the threshold.",
                Layer.of(
                        Chart.Kind.RIBBON,
                        "Range over people",
                        Frames.style(first),
                        0.19,
                        rows(
                                first,
                                point -> point.getSupport().getMinProbabilityAbove(),
                                point -> point.getSupport().getMaxProbabilityAbove())),
                Layer.line(
                        "Overall share",
                        Frames.style(first),
                        rows(first, point -> point.getSupport().getShareAbove()))));
        figures.add(small(
                "balance",
                main.frames().markerAxis("Threshold of "),
                new Axis("Largest difference, in SDs", Format.NUMBER, 0.0),
                "Balance: how far those who reach the threshold differ from everyone, in their least balanced covariate. Under 0.1 is good.",
                Layer.rule("", "3 2", 0.1),
                Layer.line("Weighted by 1 / g", Frames.style(first), rows(first, Wording::imbalance)),
                Layer.line(
                        "Not weighted", Frames.style(last), both ? rows(last, Wording::imbalance) : Stream.empty())));
        return figures;
    }

    private static Figure small(String name, Axis x, Axis y, String caption, Layer... layers) {
        return new Figure(
                name, List.of(new Chart("", x, y, List.of(layers), Optional.empty())), caption, Figure.NARROW, HEIGHT);
    }

    private static Stream<Mark> rows(Curve curve, ToDoubleFunction<Point> y) {
        return rows(curve, y, y);
    }

    private static Stream<Mark> rows(Curve curve, ToDoubleFunction<Point> low, ToDoubleFunction<Point> high) {
        return curve.getInference().getPointsList().stream()
                .map(point -> Mark.span(point.getThreshold(), low.applyAsDouble(point), high.applyAsDouble(point)));
    }
}
