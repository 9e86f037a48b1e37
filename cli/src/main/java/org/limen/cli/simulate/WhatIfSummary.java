package org.limen.cli.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.limen.cli.simulate.StudySummary.Measure;
import org.limen.core.message.Text;
import org.limen.v1.AnalysisResult;
import org.limen.v1.BoundedCurve;
import org.limen.v1.Point;
import org.limen.v1.ShiftCurve;

/** A study's figures for the bounds, the mediation, the shifts and the bridge, where its runs have them. */
final class WhatIfSummary {

    /** The other study is the design's people with this much more of the first covariate, and the markers that they had without it. */
    static final double OTHER_STUDY = 0.4;

    private final List<Measure> measures = new ArrayList<>();
    private final List<AnalysisResult> runs;
    private final Model model;
    private final double horizon;
    private final double placebo;

    /** The assay's lower limit; −∞ for none. */
    private final double limit;

    private WhatIfSummary(List<AnalysisResult> runs, Model model, double horizon) {
        this.runs = runs;
        this.model = model;
        this.horizon = horizon;
        placebo = Truth.placeboRisk(model, 0);
        limit = runs.get(0).getProvenance().getOptions().getLowerLimitsOrDefault("A", Double.NEGATIVE_INFINITY);
    }

    static List<Measure> of(List<AnalysisResult> runs, Model model, double horizon) {
        WhatIfSummary summary = new WhatIfSummary(runs, model, horizon);
        runs.get(0).getBoundsList().stream().limit(1).forEach(bounds -> summary.addBounds(bounds.getCurves(0)));
        runs.get(0).getMediationList().stream().limit(1).forEach(any -> summary.addMediation());
        runs.get(0).getShiftsList().stream().limit(1).forEach(summary::addShifts);
        runs.get(0).getBridgesList().stream().limit(1).forEach(any -> summary.addBridge());
        return summary.measures;
    }

    /** At the first strength. Every run must have the same thresholds. */
    private void addBounds(BoundedCurve first) {
        double bias = Math.pow(first.getStrength(), 2) / (2 * first.getStrength() - 1);
        List<List<Scored>> lowest = new ArrayList<>();
        List<List<Scored>> highest = new ArrayList<>();
        for (int j = 0; j < first.getUpper().getPointsCount(); j++) {
            int place = j;
            double threshold = first.getUpper().getPoints(j).getThreshold();
            double own = Truth.riskOf(model, horizon, person -> person[0] >= threshold);
            double rest = Truth.risk(model, threshold, horizon) - own;
            lowest.add(add(
                    "bounds",
                    "lower_at_" + Text.number(threshold),
                    run -> scored(run.getBounds(0).getCurves(0).getLower().getPoints(place), own + rest / bias)));
            highest.add(add(
                    "bounds",
                    "upper_at_" + Text.number(threshold),
                    run -> scored(run.getBounds(0).getCurves(0).getUpper().getPoints(place), own + rest * bias)));
        }
        addBand(
                "bounds",
                run -> lowest.stream()
                                .map(row -> row.get(run))
                                .anyMatch(bound -> bound.isOk()
                                        && bound.truth() < bound.value().getBandLower())
                        || highest.stream()
                                .map(row -> row.get(run))
                                .anyMatch(bound -> bound.isOk()
                                        && bound.truth() > bound.value().getBandUpper()));
    }

    private void addMediation() {
        double total = Truth.riskOf(model, horizon, person -> true) / placebo;
        double direct = Truth.risk(model, Double.NEGATIVE_INFINITY, limit, horizon) / placebo;
        double[] truth = {total, direct, total / direct, 1 - Math.log(direct) / Math.log(total)};
        IntStream.range(0, truth.length)
                .forEach(k -> add(
                        "mediation",
                        runs.get(0).getMediation(0).getEffects(k).getEffect(),
                        run -> new Scored(run.getMediation(0).getEffects(k).getEstimate(), truth[k])));
    }

    private void addShifts(ShiftCurve first) {
        SplittableRandom random = new SplittableRandom(0);
        double floor = DoubleStream.generate(
                        () -> model.marker().draw(model.baseline().draw(random), random, random))
                .limit(10_000)
                .min()
                .orElseThrow();
        List<List<Scored>> rows = new ArrayList<>();
        for (int j = 0; j < first.getInference().getPointsCount(); j++) {
            int place = j;
            double shift = first.getInference().getPoints(j).getThreshold();
            double truth = Truth.riskOf(model, horizon, person -> {
                person[0] = Math.min(person[0], person[0] + shift) < limit ? floor : person[0] + shift;
                return true;
            });
            rows.add(add(
                    "shift",
                    "risk_at_" + Text.number(shift),
                    run -> scored(run.getShifts(0).getInference().getPoints(place), truth)));
        }
        addBand("shift", run -> rows.stream().anyMatch(row -> row.get(run).bandMisses()));
    }

    private void addBridge() {
        double truth = Truth.riskOf(model, horizon, person -> {
            person[1] += OTHER_STUDY;
            return true;
        });
        add("bridge", "risk", run -> new Scored(run.getBridges(0).getRisk(), truth));
        if (!Double.isNaN(placebo)) {
            double efficacy = 1 - truth / Truth.placeboRisk(model, OTHER_STUDY);
            add(
                    "bridge",
                    "efficacy",
                    run -> new Scored(
                            run.getBridges(0).getAgainstReference().getEfficacy(),
                            run.getBridges(0).getRisk().getStatus(),
                            efficacy));
        }
    }

    private static Scored scored(Point point, double truth) {
        return new Scored(point.getRisk(), point.getStatus(), truth);
    }

    private List<Scored> add(String estimand, String name, Function<AnalysisResult, Scored> number) {
        List<Scored> scored = runs.stream().map(number).toList();
        measures.add(
                Measure.mean(estimand, name + "_bias_percent", scored.stream().mapToDouble(Scored::error)));
        measures.add(Measure.rate(estimand, Double.NaN, name + "_misses_where_ok", scored, Scored::misses));
        measures.add(Measure.rate(estimand, Double.NaN, name + "_ok", scored, Scored::isOk));
        return scored;
    }

    private void addBand(String estimand, Predicate<Integer> misses) {
        measures.add(Measure.rate(
                estimand,
                Double.NaN,
                "band_misses_where_ok",
                IntStream.range(0, runs.size()).boxed().toList(),
                misses));
    }
}
