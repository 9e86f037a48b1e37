package org.limen.cli.simulate;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.limen.cli.simulate.StudySummary.Measure;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.support.Enums;
import org.limen.v1.AnalysisResult;
import org.limen.v1.Judged;
import org.limen.v1.Point;
import org.limen.v1.PointStatus;
import org.limen.v1.RatioBin;
import org.limen.v1.Ratios;
import org.limen.v1.RiskAtCurve;

/** A study's figures for the summaries, the ratios and the risk at a value, where its runs have them. All are of the first marker. */
final class CorrelatesSummary {
    private static final double LEVEL = 0.05;

    /** Between this many values, the true risk at a value is taken to be linear on the log scale. */
    private static final int KNOTS = 80;

    private final List<Measure> measures = new ArrayList<>();
    private final List<AnalysisResult> runs;

    private CorrelatesSummary(List<AnalysisResult> runs) {
        this.runs = runs;
    }

    static List<Measure> of(List<AnalysisResult> runs, Model model, double horizon) {
        CorrelatesSummary summary = new CorrelatesSummary(runs);
        if (runs.get(0).getSummariesCount() > 0) {
            summary.addMeans(Truth.markerMeans(model, horizon));
        }
        if (runs.get(0).getRatiosCount() > 0) {
            summary.addRatios(Truth.ratio(model));
        }
        if (runs.get(0).getRiskAtCount() > 0) {
            DoubleUnaryOperator truth = summary.riskAt(model, horizon);
            double placebo = Truth.placeboRisk(model, 0);
            IntStream.range(0, 2)
                    .forEach(position -> summary.addRiskAt(
                            runs.stream().map(run -> run.getRiskAt(position)).toList(), truth, placebo));
        }
        return summary.measures;
    }

    private void addMeans(double[] truth) {
        for (int p = 0; p < Math.min(truth.length, runs.get(0).getSummaries(0).getPeopleCount()); p++) {
            int people = p;
            addRate(
                    "summaries",
                    Enums.word(runs.get(0).getSummaries(0).getPeople(p).getPeople()) + "_misses_where_ok",
                    runs,
                    run -> {
                        Judged mean = run.getSummaries(0)
                                .getPeople(people)
                                .getStatistics(0)
                                .getEstimate();
                        return new Scored(mean, truth[people]).misses();
                    });
        }
    }

    private void addRatios(double truth) {
        List<Ratios> first = runs.stream().map(run -> run.getRatios(0)).toList();
        String name = Enums.word(first.get(0).getEstimator());
        List<Scored> perUnit = first.stream()
                .map(ratios -> ratios.getRatios(0).getRatio())
                .map(ratio -> new Scored(ratio, truth))
                .toList();
        addMean(
                name,
                "cases",
                first.stream()
                        .mapToDouble(ratios -> ratios.getBinsList().stream()
                                .mapToInt(RatioBin::getEvents)
                                .sum()));
        if (!Double.isNaN(truth)) {
            addMean(
                    name,
                    "ratio_bias_percent",
                    perUnit.stream().mapToDouble(ratio -> 100 * Math.log1p(ratio.error() / 100)));
            addRate(name, "ratio_misses_where_ok", perUnit, Scored::misses);
        }
        addRate(name, "ratio_ok", perUnit, Scored::isOk);
        addRate(
                name,
                "ratio_rejected_at_0.05",
                first,
                ratios -> ratios.getRatios(0).hasPValue() && ratios.getRatios(0).getPValue() <= LEVEL);
        addRate(
                name,
                "bins_rejected_at_0.05",
                first,
                ratios -> ratios.hasBinsPValue() && ratios.getBinsPValue() <= LEVEL);
        addRate(
                name,
                "linearity_rejected_at_0.05",
                first,
                ratios -> ratios.hasLinearityPValue() && ratios.getLinearityPValue() <= LEVEL);
        addRate(
                name,
                "proportional_hazards_rejected_at_0.05",
                first,
                ratios -> ratios.hasProportionalHazards()
                        && ratios.getProportionalHazards().getPValue() <= LEVEL);
        if (runs.get(0).getRatiosCount() > 1) {
            addRate(
                    name,
                    "any_marker_step_down_rejected_at_0.05",
                    runs,
                    run -> run.getRatiosList().stream()
                            .map(ratios -> ratios.getRatios(0))
                            .anyMatch(ratio -> ratio.hasFamilyPValue() && ratio.getFamilyPValue() <= LEVEL));
        }
    }

    private void addRiskAt(List<RiskAtCurve> curves, DoubleUnaryOperator truth, double placebo) {
        String name = Enums.word(curves.get(0).getEstimator());
        List<List<Scored>> risks = curves.stream()
                .map(curve -> curve.getInference().getPointsList().stream()
                        .map(point -> new Scored(
                                point.getRisk(), point.getStatus(), truth.applyAsDouble(point.getThreshold())))
                        .toList())
                .toList();
        addCurve(name, "risk_at_", risks);
        if (!Double.isNaN(placebo)) {
            addCurve(
                    name,
                    "efficacy_at_",
                    curves.stream()
                            .map(curve -> curve.getAgainstReference().getPointsList().stream()
                                    .map(point -> new Scored(
                                            point.getEfficacy(),
                                            point.getStatus(),
                                            1 - truth.applyAsDouble(point.getThreshold()) / placebo))
                                    .toList())
                            .toList());
        }
        for (int quarter = 0; quarter <= 4; quarter++) {
            double share = quarter / 4.0;
            addMean(
                    name,
                    "risk_at_bias_percent_" + quarter + "_quarters_along",
                    risks.stream().map(run -> along(run, share)).mapToDouble(Scored::error));
        }
        addMean(
                name,
                "risk_at_rows_ok",
                risks.stream()
                        .mapToDouble(run ->
                                (double) run.stream().filter(Scored::isOk).count() / run.size()));
        addRate(
                name,
                "risk_at_misfit",
                curves,
                curve -> curve.getInference()
                        .getPoints(0)
                        .getAllStatusesList()
                        .contains(PointStatus.POINT_STATUS_MODEL_MISFIT));
    }

    /** Grids differ from run to run, so rows at the same place along them are taken together. */
    private void addCurve(String name, String prefix, List<List<Scored>> scored) {
        int places = scored.stream().mapToInt(List::size).min().orElseThrow();
        addRate(
                name,
                prefix + "band_misses_where_ok",
                scored,
                run -> run.stream().anyMatch(Scored::bandMisses));
        addMean(
                name,
                prefix + "interval_misses_where_ok",
                scored.stream()
                        .mapToDouble(run ->
                                (double) run.stream().filter(Scored::misses).count() / run.size()));
        IntStream.range(0, places)
                .mapToObj(place -> Measure.rate(
                        name,
                        Double.NaN,
                        prefix + "interval_misses_at_worst_place",
                        scored,
                        run -> along(run, place / Math.max(1.0, places - 1)).misses()))
                .max(Comparator.comparingDouble(Measure::value))
                .ifPresent(measures::add);
    }

    private DoubleUnaryOperator riskAt(Model model, double horizon) {
        List<RiskAtCurve> splines = runs.stream().map(run -> run.getRiskAt(1)).toList();
        double[] used = Stats.distinct(splines.stream()
                .flatMap(curve -> curve.getInference().getPointsList().stream())
                .mapToDouble(Point::getThreshold)
                .toArray());
        // The risk may jump just past the lowest value.
        double[] knots = Stats.distinct(Doubles.concat(
                Rows.pick(used, Rows.spread(used.length, KNOTS)), Arrays.copyOf(used, Math.min(2, used.length))));
        double[] logs = Arrays.stream(knots)
                .parallel()
                .map(value -> Math.log(Truth.riskAt(model, value, horizon)))
                .toArray();
        return value -> Math.exp(SimulationStudy.between(knots, logs, value));
    }

    private static Scored along(List<Scored> run, double share) {
        return run.get((int) Math.round(share * (run.size() - 1)));
    }

    private <T> void addRate(String estimator, String name, List<T> each, Predicate<T> happened) {
        measures.add(Measure.rate(estimator, Double.NaN, name, each, happened));
    }

    private void addMean(String estimator, String name, DoubleStream values) {
        measures.add(Measure.mean(estimator, name, values));
    }
}
