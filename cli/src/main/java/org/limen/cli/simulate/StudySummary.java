package org.limen.cli.simulate;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import org.limen.core.message.Text;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.report.table.Sheet;
import org.limen.support.Enums;
import org.limen.v1.ContrastPoint;
import org.limen.v1.Curve;
import org.limen.v1.CurveInference;
import org.limen.v1.Estimator;
import org.limen.v1.Point;
import org.limen.v1.PointStatus;
import org.limen.v1.RiskTargetResult;
import org.limen.v1.Value;

/** Bias, spread, coverage and rejection rates over a study's runs, each with its Monte Carlo error. */
public final class StudySummary {
    /**
     * One figure.
     *
     * @param threshold NaN for a figure about the whole curve
     * @param error its Monte Carlo standard error, or NaN
     */
    public record Measure(String estimator, double threshold, String name, double value, double error) {

        /** Of one value for each run, where it has one. */
        static Measure mean(String estimator, String name, DoubleStream runs) {
            double[] values = runs.filter(value -> !Double.isNaN(value)).toArray();
            return new Measure(
                    estimator,
                    Double.NaN,
                    name,
                    StudySummary.mean(values),
                    deviation(values) / Math.sqrt(values.length));
        }

        static <T> Measure rate(String estimator, double threshold, String name, List<T> runs, Predicate<T> happened) {
            double rate = (double) runs.stream().filter(happened).count() / runs.size();
            return new Measure(estimator, threshold, name, rate, Math.sqrt(rate * (1 - rate) / runs.size()));
        }
    }

    private final List<Measure> measures = new ArrayList<>();
    private final DoubleUnaryOperator truth;

    /** @param truth of any threshold that a run used */
    StudySummary(List<List<Curve>> runs, DoubleUnaryOperator truth, double[] inBins, double placeboRisk) {
        this.truth = truth;
        // The curves of the first marker come first, and the truth is theirs.
        for (int c = 0; c < runs.get(0).size() && runs.get(0).get(c).getMarker().equals("A"); c++) {
            int position = c;
            List<Curve> curves = runs.stream().map(run -> run.get(position)).toList();
            String estimator = Enums.word(curves.get(0).getEstimator());
            int places = curves.stream()
                    .mapToInt(curve -> curve.getInference().getPointsCount())
                    .min()
                    .orElseThrow();
            for (int j = 0; j < places; j++) {
                int place = j;
                addThreshold(
                        estimator,
                        curves,
                        curve -> Rows.spread(curve.getInference().getPointsCount(), places)[place],
                        placeboRisk);
            }
            addCurve(estimator, curves, placeboRisk);
            addBins(estimator, curves, inBins);
            if (runs.get(0).stream().anyMatch(curve -> !curve.getMarker().equals("A"))) {
                addFamily(curves.get(0).getEstimator(), runs);
            }
        }
    }

    StudySummary with(List<Measure> more) {
        measures.addAll(more);
        return this;
    }

    /** The figures with this estimator and name, in order of threshold. */
    public List<Measure> find(String estimator, String name) {
        return measures.stream()
                .filter(measure ->
                        measure.estimator().equals(estimator) && measure.name().equals(name))
                .toList();
    }

    public Sheet longSheet() {
        Sheet sheet = Sheet.withHeaders("estimator", "threshold", "measure", "value", "monte_carlo_se");
        measures.forEach(measure ->
                sheet.add(measure.estimator(), measure.threshold(), measure.name(), measure.value(), measure.error()));
        return sheet;
    }

    public void writeText(Writer out) throws IOException {
        Map<List<Object>, List<Object>> rows = new LinkedHashMap<>();
        Set<String> headers = new LinkedHashSet<>(List.of("estimator", "threshold"));
        Sheet whole = Sheet.withHeaders("estimator", "measure", "value");
        for (Measure measure : measures) {
            String cell = Sheet.shown(measure.value())
                    + (Double.isNaN(measure.error()) ? "" : " (" + Text.rounded(measure.error(), 2) + ")");
            if (Double.isNaN(measure.threshold())) {
                whole.add(measure.estimator(), measure.name(), cell);
            } else {
                headers.add(measure.name());
                rows.computeIfAbsent(
                                List.of(measure.estimator(), Text.number(measure.threshold())),
                                key -> new ArrayList<>(key))
                        .add(cell);
            }
        }
        new Sheet(List.copyOf(headers), List.copyOf(rows.values())).writeText(out);
        out.write("\n");
        whole.writeText(out);
        out.write("\nMonte Carlo standard errors are in brackets.\n");
    }

    /** Default grids differ from run to run, so points at the same {@code place} along them are summarized together. */
    private void addThreshold(String estimator, List<Curve> curves, ToIntFunction<Curve> place, double placeboRisk) {
        List<Point> points = curves.stream()
                .map(curve -> curve.getInference().getPoints(place.applyAsInt(curve)))
                .toList();
        double[] used =
                points.stream().mapToDouble(Point::getThreshold).sorted().toArray();
        double median = used[used.length / 2];
        double threshold = Stats.isConstant(used) ? median : Double.parseDouble(Text.rounded(median, 4));
        double typical = truth.applyAsDouble(median);
        List<Value> values = points.stream().map(Point::getRisk).toList();
        double[] errors = points.stream()
                .filter(point -> point.getRisk().hasEstimate())
                .mapToDouble(point -> point.getRisk().getEstimate() - truth(point))
                .toArray();
        double[] ses = values.stream()
                .filter(Value::hasStandardError)
                .mapToDouble(Value::getStandardError)
                .toArray();
        double[] squares = Arrays.stream(errors).map(error -> error * error).toArray();
        double root = Math.sqrt(errors.length);
        double rmse = Math.sqrt(mean(squares));
        measures.add(new Measure(estimator, threshold, "truth", typical, Double.NaN));
        measures.add(new Measure(
                estimator,
                threshold,
                "bias_percent",
                100 * mean(errors) / typical,
                100 * deviation(errors) / root / typical));
        measures.add(
                new Measure(estimator, threshold, "sd", deviation(errors), deviation(errors) / root / Math.sqrt(2)));
        measures.add(new Measure(estimator, threshold, "mean_se", mean(ses), deviation(ses) / Math.sqrt(ses.length)));
        measures.add(new Measure(estimator, threshold, "rmse", rmse, deviation(squares) / root / (2 * rmse)));
        addRate(estimator, threshold, "coverage", points, point -> covers(point.getRisk(), truth(point)));
        measures.add(new Measure(estimator, threshold, "runs_without_se", values.size() - ses.length, Double.NaN));
        addRate(estimator, threshold, "share_ok", points, point -> point.getStatus() == PointStatus.POINT_STATUS_OK);
        if (!Double.isNaN(placeboRisk)) {
            addRate(estimator, threshold, "efficacy_coverage", curves, curve -> {
                ContrastPoint point = curve.getContrasts(0).getPoints(place.applyAsInt(curve));
                return covers(point.getEfficacy(), efficacy(point, placeboRisk));
            });
        }
    }

    private void addCurve(String estimator, List<Curve> curves, double placeboRisk) {
        List<CurveInference> runs = curves.stream().map(Curve::getInference).toList();
        addRate(
                estimator,
                Double.NaN,
                "band_coverage",
                runs,
                run -> run.getPointsList().stream().allMatch(point -> bandCovers(point.getRisk(), truth(point))));
        addStatuses(estimator, runs);
        if (!Double.isNaN(placeboRisk)) {
            addRate(
                    estimator,
                    Double.NaN,
                    "efficacy_band_coverage",
                    curves,
                    curve -> curve.getContrasts(0).getPointsList().stream()
                            .allMatch(point -> bandCovers(point.getEfficacy(), efficacy(point, placeboRisk))));
        }
        if (runs.get(0).getPointsCount() > 1) {
            addRate(
                    estimator,
                    Double.NaN,
                    "flat_rejected_at_0.05",
                    runs,
                    run -> run.hasFlatPValue() && run.getFlatPValue() <= 0.05);
        }
        for (int t = 0; t < runs.get(0).getRiskTargetsCount(); t++) {
            int position = t;
            List<RiskTargetResult> tests =
                    runs.stream().map(run -> run.getRiskTargets(position)).toList();
            double target = tests.get(0).getTarget();
            String prefix = "target_" + Text.number(target) + "_";
            addRate(estimator, Double.NaN, prefix + "max_t_rejected_at_0.05", tests, test -> test.getPValue() <= 0.05);
            addRate(
                    estimator,
                    Double.NaN,
                    prefix + "fixed_sequence_rejected_at_0.05",
                    tests,
                    test -> test.getTestsList().stream().anyMatch(row -> row.getFixedSequencePValue() <= 0.05));
            addRate(
                    estimator,
                    Double.NaN,
                    prefix + "fdr_rejected_at_0.05",
                    tests,
                    test -> test.getTestsList().stream().anyMatch(row -> row.getFdrPValue() <= 0.05));
            addRate(estimator, Double.NaN, prefix + "threshold_coverage", runs, run -> {
                RiskTargetResult test = run.getRiskTargets(position);
                double crossing = run.getPointsList().stream()
                        .filter(point -> truth(point) <= target)
                        .mapToDouble(Point::getThreshold)
                        .findFirst()
                        .orElse(Double.POSITIVE_INFINITY);
                return (test.hasFirstPlausible() ? test.getFirstPlausible() : Double.POSITIVE_INFINITY) <= crossing
                        && (!test.hasFirstCertain() || crossing <= test.getFirstCertain());
            });
        }
    }

    private void addFamily(Estimator estimator, List<List<Curve>> runs) {
        BiConsumer<String, ToDoubleFunction<Curve>> add = (name, p) -> addRate(
                Enums.word(estimator),
                Double.NaN,
                "any_marker_" + name + "_rejected_at_0.05",
                runs,
                run -> run.stream()
                        .anyMatch(curve -> curve.getEstimator() == estimator
                                && curve.hasFlatFamilyPValue()
                                && p.applyAsDouble(curve) <= 0.05));
        add.accept("raw", curve -> curve.getInference().getFlatPValue());
        add.accept("step_down", Curve::getFlatFamilyPValue);
        add.accept("fdr", Curve::getFlatFdrPValue);
    }

    private void addBins(String estimator, List<Curve> curves, double[] inBins) {
        for (int position = 0; position < inBins.length; position++) {
            int b = position;
            String name = "bin_" + (b + 1) + "_";
            addMean(
                    estimator,
                    name + "bias_percent",
                    curves.stream()
                            .mapToDouble(curve ->
                                    100 * (curve.getBins(b).getPoint().getRisk().getEstimate() / inBins[b] - 1)));
            addRate(
                    estimator,
                    Double.NaN,
                    name + "coverage",
                    curves,
                    curve -> covers(curve.getBins(b).getPoint().getRisk(), inBins[b]));
            if (b > 0) {
                addRate(
                        estimator,
                        Double.NaN,
                        name + "ratio_coverage",
                        curves,
                        curve -> covers(curve.getBins(b).getAgainstLowest().getRatio(), inBins[b] / inBins[0]));
            }
        }
        if (inBins.length > 0) {
            addRate(
                    estimator,
                    Double.NaN,
                    "bins_rejected_at_0.05",
                    curves,
                    curve -> curve.hasBinsPValue() && curve.getBinsPValue() <= 0.05);
        }
    }

    private void addStatuses(String estimator, List<CurveInference> runs) {
        Predicate<Point> ok = point -> point.getStatus() == PointStatus.POINT_STATUS_OK;
        addRate(
                estimator,
                Double.NaN,
                "band_misses_where_ok",
                runs,
                run -> run.getPointsList().stream()
                        .anyMatch(ok.and(point -> !bandCovers(point.getRisk(), truth(point)))));
        addRate(
                estimator,
                Double.NaN,
                "sampling_alarm",
                runs,
                run -> run.getPointsList().stream()
                        .flatMap(point -> point.getAllStatusesList().stream())
                        .anyMatch(status -> status == PointStatus.POINT_STATUS_SAMPLING_MISMATCH
                                || status == PointStatus.POINT_STATUS_UNSAMPLED_GROUP));
        addRate(
                estimator,
                Double.NaN,
                "unbalanced",
                runs,
                run -> run.getPointsList().stream()
                        .anyMatch(point -> point.getAllStatusesList().contains(PointStatus.POINT_STATUS_UNBALANCED)));
        addMean(
                estimator,
                "band_widening",
                runs.stream()
                        .filter(run -> run.getPointsList().stream()
                                .allMatch(point -> point.getRisk().getBandUpper() <= 1))
                        .flatMapToDouble(run -> run.getPointsList().stream()
                                .filter(ok)
                                .mapToDouble(point -> widening(point.getRisk(), run.getCriticalValue()))));
        addMean(
                estimator,
                "coverage_with_no_events",
                runs.stream()
                        .flatMap(run -> run.getPointsList().stream())
                        .filter(point -> point.getStatus() == PointStatus.POINT_STATUS_NO_EVENTS)
                        .mapToDouble(point -> covers(point.getRisk(), truth(point)) ? 1 : 0));
        addMean(
                estimator,
                "rows_ok",
                runs.stream()
                        .flatMap(run -> run.getPointsList().stream())
                        .mapToDouble(point -> ok.test(point) ? 1 : 0));
        addMean(
                estimator,
                "rows_ok_with_10_events",
                runs.stream()
                        .flatMap(run -> run.getPointsList().stream())
                        .filter(point -> point.getSupport().getEventsAbove() >= 10)
                        .mapToDouble(point -> ok.test(point) ? 1 : 0));
    }

    /** A risk's band's width, over what the influence function's variance gives with the logit scale. */
    private static double widening(Value risk, double critical) {
        double p = risk.getEstimate();
        double reach = critical * risk.getStandardError() / (p * (1 - p));
        return (risk.getBandUpper() - risk.getBandLower())
                / (Logistic.shift(p, Math.exp(reach)) - Logistic.shift(p, Math.exp(-reach)));
    }

    /** A run's rows are not independent, so this has no Monte Carlo error. */
    private void addMean(String estimator, String name, DoubleStream values) {
        measures.add(new Measure(estimator, Double.NaN, name, values.average().orElse(Double.NaN), Double.NaN));
    }

    private <T> void addRate(String estimator, double threshold, String name, List<T> runs, Predicate<T> happened) {
        measures.add(Measure.rate(estimator, threshold, name, runs, happened));
    }

    private double truth(Point point) {
        return truth.applyAsDouble(point.getThreshold());
    }

    private double efficacy(ContrastPoint point, double placeboRisk) {
        return 1 - truth.applyAsDouble(point.getThreshold()) / placeboRisk;
    }

    /** A run with no interval counts as a miss. */
    private static boolean covers(Value value, double truth) {
        return value.hasLower() && value.getLower() <= truth && (!value.hasUpper() || truth <= value.getUpper());
    }

    /** A point that stays out of the band must cover with its exact interval. */
    private static boolean bandCovers(Value value, double truth) {
        return value.hasBandLower()
                ? value.getBandLower() <= truth && truth <= value.getBandUpper()
                : covers(value, truth);
    }

    private static double mean(double[] values) {
        return Stats.sum(values) / values.length;
    }

    private static double deviation(double[] values) {
        return Math.sqrt(Stats.variance(values, Rows.filled(values.length, 1)) * values.length / (values.length - 1));
    }
}
