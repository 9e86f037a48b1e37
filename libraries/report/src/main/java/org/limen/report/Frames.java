package org.limen.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.core.numeric.Stats;
import org.limen.report.figure.Chart;
import org.limen.report.figure.Chart.Axis;
import org.limen.report.figure.Chart.Format;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;
import org.limen.report.figure.Figure;
import org.limen.report.table.ValuePart;
import org.limen.support.Vectors;
import org.limen.v1.Curve;
import org.limen.v1.Estimator;
import org.limen.v1.FigureStyle;
import org.limen.v1.Point;
import org.limen.v1.PointStatus;
import org.limen.v1.Range;
import org.limen.v1.Sample;

/** What a section's figures share, whatever their estimand: axes, guide lines, styles and sizes. */
public record Frames(Section section) {
    private static final double WIDTH = 170;
    private static final double HEIGHT = 110;

    /** The share of people at either end of a marker that is not its bulk. */
    private static final double TAIL = 0.025;

    public List<Layer> baselines() {
        Curve main = section.main();
        return List.of(
                Layer.rule("Overall", "3 2", words().overall(main)),
                Layer.of(
                        Kind.FAR_RULE,
                        "Reference arm",
                        Style.guide("8 3"),
                        1,
                        Wording.reference(main).stream()
                                .map(arm -> Mark.at(0, ValuePart.ESTIMATE.of(arm.getBaselineRisk())))));
    }

    public List<Layer> assayLimits() {
        String marker = section.main().getMarker();
        BiFunction<String, Map<String, Double>, Layer> limit = (name, limits) -> Layer.of(
                Kind.LIMIT,
                name,
                new Style("#666666", "1.5 1.5", Chart.Symbol.NONE, 0.6),
                1,
                Stream.of(Mark.at(onAxis(limits.getOrDefault(marker, Double.NaN)), 0)));
        return List.of(
                limit.apply("Lower limit", look().getLowerLimitsMap()),
                limit.apply("Upper limit", look().getUpperLimitsMap()));
    }

    public Axis markerAxis(String prefix) {
        boolean logarithmic = words().file().getLog10Markers();
        Range limits = look().getXLimits();
        return new Axis(
                prefix + words().label(section.main().getMarker()),
                logarithmic ? Format.POWER : Format.NUMBER,
                List.of(),
                look().hasXLimits() ? onAxis(limits.getLow()) : Double.NaN,
                onAxis(limits.getHigh()),
                Double.NEGATIVE_INFINITY,
                logarithmic ? dilutions() : List.of());
    }

    /** The steps of a two-fold or three-fold series that holds all the cases' markers; none if there is no such series. */
    private List<Double> dilutions() {
        Sample sample = words().sample(section.main());
        double[] levels = Stats.distinct(Vectors.array(sample.getCaseMarkersList()));
        for (double fold : levels.length < 2 || levels.length * 2 > sample.getCaseMarkersCount() + 6
                ? new double[0]
                : new double[] {2, 3}) {
            double step = Math.log10(fold);
            if (Arrays.stream(levels)
                    .allMatch(level -> Math.abs(Math.IEEEremainder(level - levels[0], step)) < 0.006)) {
                double base = Math.log10(Double.parseDouble(Text.rounded(Math.pow(10, levels[0]), 3)));
                return IntStream.range(-12, 28).mapToObj(k -> base + k * step).toList();
            }
        }
        return List.of();
    }

    /** A marker value, or the nearest to it that would not stretch an axis far beyond where nearly everyone lies. */
    public double nearBulk(double value) {
        Sample sample = section.sample();
        List<Float> shares = sample.getDistributions(0).getShareAboveList();
        DoubleSummaryStatistics bulk = IntStream.range(0, shares.size())
                .filter(k -> shares.get(k) > TAIL && shares.get(k) < 1 - TAIL)
                .mapToDouble(sample::getDistributionGrid)
                .summaryStatistics();
        double reach = (bulk.getMax() - bulk.getMin()) / 2;
        return reach > 0 && !look().hasXLimits()
                ? Math.max(bulk.getMin() - reach, Math.min(bulk.getMax() + reach, value))
                : value;
    }

    public Axis riskAxis(String name) {
        String label = Character.toUpperCase(name.charAt(0)) + name.substring(1);
        Axis axis = words().isRisk() ? new Axis(label, Format.PERCENT, 0.0) : new Axis(label, Format.NUMBER);
        return look().hasYLimits()
                ? axis.between(look().getYLimits().getLow(), look().getYLimits().getHigh())
                : axis;
    }

    /** It is cut off a little under {@code lowest}, the least estimate, since limits can run far below 0. */
    public static Axis efficacyAxis(double lowest) {
        return new Axis(
                "Efficacy",
                Format.PERCENT,
                List.of(1.0),
                Double.NaN,
                Double.NaN,
                Math.min(0, Math.floor(lowest)) - 0.5,
                List.of());
    }

    public Figure large(String name, Chart chart, String caption) {
        return new Figure(name, List.of(chart), caption, width(), look().hasHeight() ? look().getHeight() : HEIGHT);
    }

    public double width() {
        return look().hasWidth() ? look().getWidth() : WIDTH;
    }

    private double onAxis(double shown) {
        return words().file().getLog10Markers() ? Math.log10(shown) : shown;
    }

    private FigureStyle look() {
        return words().file().getStyle();
    }

    /** An unadjusted curve describes the people who were seen, and supposes nothing. */
    public String whose(String supposed, String seen) {
        return words().isAdjusted()
                ? " if everyone's marker " + supposed + " "
                : ", unadjusted, among those whose marker " + seen + " ";
    }

    public static boolean isOk(Point point) {
        return point.getStatus() == PointStatus.POINT_STATUS_OK;
    }

    public static Style style(Curve curve) {
        return Style.SERIES.get(
                curve.getEstimator() == Estimator.ESTIMATOR_SRTMLE
                        ? 0
                        : curve.getEstimator() == Estimator.ESTIMATOR_BINTMLE ? 2 : 1);
    }

    private Wording words() {
        return section.words();
    }
}
