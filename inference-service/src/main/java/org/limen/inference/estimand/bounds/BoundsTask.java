package org.limen.inference.estimand.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.limen.core.message.Status;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.estimand.risk.AdjustedRisks;
import org.limen.inference.estimand.risk.AlongWeights;
import org.limen.inference.estimand.risk.Efficacy;
import org.limen.inference.estimand.risk.RowFaults;
import org.limen.inference.estimand.risk.Whole;
import org.limen.inference.sampling.Lift;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Key;
import org.limen.inference.stats.Scale;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.study.Direction;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Baselines;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Estimates;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Fits;

/**
 * Bounds one cohort's curve. μ is taken as the overall risk times the share of it that lies at or above v. The overall risk has
 * the curve's own targeted weights, so the bounds close where everyone reaches v.
 */
final class BoundsTask extends AdjustedRisks implements Estimand.Task<List<HiddenConfounding.Answer>> {
    private final HiddenConfounding asked;

    /** Oriented. */
    private final double[] thresholds;

    /** By endpoint and threshold, as the caller would write it; from the first split. */
    private final Map<List<Number>, Optional<MeasuredConfounder>> measured = new HashMap<>();

    /** The share of the risk that belongs to those who reach a threshold. */
    private record Share(double place) implements Key {}

    /** What one threshold's bounds are made of; all but the last are on the outcome's scale, less its low end. */
    private record Parts(Estimate curve, Estimate own, Estimate overall, double shareBelow) {

        boolean areOpen() {
            return shareBelow > 0
                    && curve.status().hasInfluence()
                    && overall.status().hasInfluence()
                    && counterfactual() > 0;
        }

        double counterfactual() {
            return curve.value() - curve.scale().low() - own.value();
        }
    }

    BoundsTask(HiddenConfounding asked, double[] thresholds) {
        super(RowFaults.Wording.THRESHOLDS);
        this.asked = asked;
        this.thresholds = thresholds;
    }

    @Override
    public int size() {
        return thresholds.length * asked.strengths().length;
    }

    @Override
    public boolean growsWithHorizon() {
        return false;
    }

    @Override
    public List<Cell> estimate(Fits fits) {
        Weighting weighting = fits.split.weighting;
        Direction direction = fits.job.direction();
        AlongWeights means = new AlongWeights(fits, faults);
        List<Outcome> endpoints = weighting.sample().outcome().endpoints();
        List<Cell> cells = new ArrayList<>();
        for (int h = 0; h < endpoints.size(); h++) {
            cells.add(means.target(h, means.own(), new Whole(0, direction.orient(weighting.lowestMarker()))));
            double[] outcomes = means.pseudoOutcomes(h).orElseGet(() -> Rows.filled(weighting.weights().length, 1));
            double total = Stats.dot(weighting.weights(), outcomes);
            List<MeasuredConfounder.Half> halves = MeasuredConfounder.halves(weighting, endpoints.get(h));
            for (double threshold : thresholds) {
                double[] above = Rows.compute(
                        outcomes.length, s -> weighting.sample().marker()[s] >= threshold ? outcomes[s] : 0);
                double share = Stats.dot(weighting.weights(), above) / total;
                Lift lift = new Lift(weighting);
                cells.add(new Cell(
                        h,
                        Estimator.UNADJUSTED,
                        lift.estimate(
                                new Share(direction.orient(threshold)),
                                Scale.REAL,
                                share,
                                lift.of(
                                        Rows.compute(outcomes.length, s -> (above[s] - share * outcomes[s]) / total),
                                        0))));
                measured.computeIfAbsent(
                        List.of(h, direction.orient(threshold)),
                        key -> MeasuredConfounder.strongest(halves, weighting, outcomes, threshold));
            }
        }
        return cells;
    }

    @Override
    public List<HiddenConfounding.Answer> infer(Estimates estimates, Baselines baselines) {
        Confidence confidence = estimates.job().question().confidence();
        return IntStream.range(
                        0,
                        estimates
                                .cohort()
                                .weighting()
                                .sample()
                                .outcome()
                                .endpoints()
                                .size())
                .mapToObj(h -> {
                    List<Parts> parts = baselines.curve().curve(h, Estimator.SRTMLE).stream()
                            .map(point -> parts(point, estimates, h))
                            .toList();
                    DoubleFunction<Efficacy.Curve> bounded = factor -> Efficacy.curve(
                            parts.stream().map(each -> bound(each, factor)).toList(),
                            h,
                            baselines,
                            asked.targets(),
                            confidence);
                    return new HiddenConfounding.Answer(
                            Arrays.stream(asked.strengths())
                                    .mapToObj(strength -> {
                                        double bias = HiddenConfounding.bias(strength, strength);
                                        return new HiddenConfounding.Bounded(
                                                strength, bounded.apply(1 / bias), bounded.apply(bias));
                                    })
                                    .toList(),
                            parts.stream()
                                    .map(each -> robustness(
                                            each,
                                            measured.getOrDefault(List.of(h, each.curve.place()), Optional.empty()),
                                            confidence))
                                    .toList());
                })
                .toList();
    }

    private static Parts parts(Estimate point, Estimates estimates, int h) {
        Estimate overall = estimates.curve(h, Estimator.SRTMLE).get(0);
        Estimate share = estimates.curve(h, Estimator.UNADJUSTED).stream()
                .filter(each -> each.place() == point.place())
                .findFirst()
                .orElseThrow();
        double risk = overall.value() - overall.scale().low();
        Weighting weighting = estimates.cohort().weighting();
        double threshold = estimates.job().direction().orient(point.place());
        return new Parts(
                point,
                new Estimate(
                        point.key(),
                        Scale.REAL,
                        Statuses.of(Status.OK),
                        risk * Math.max(0, Math.min(1, share.value())),
                        overall.influence().times(share.value()).plus(risk, share.influence()),
                        point.widening(),
                        Estimate.Counts.UNKNOWN),
                overall.withValue(risk),
                1 - new Distribution(weighting.sample().marker(), weighting.weights()).shareAtLeast(threshold));
    }

    /** With the counterfactual part multiplied by a factor. The people under v cannot have more than the worst outcome. */
    private static Estimate bound(Parts parts, double factor) {
        Estimate curve = parts.curve;
        if (curve.status() == Status.NO_EVENTS) {
            Estimate.Counts counts = curve.counts();
            return new Estimate(
                    curve.key(),
                    curve.scale(),
                    curve.statuses(),
                    curve.value(),
                    curve.influence(),
                    curve.widening(),
                    new Estimate.Counts(counts.effectiveSize(), 0, counts.peoplePerRow() / factor));
        }
        if (!parts.areOpen()) {
            return curve.status().hasInfluence() || parts.shareBelow == 0
                    ? curve
                    : Estimate.without(curve.key(), curve.scale(), Status.NOT_ESTIMABLE)
                            .and(curve.statuses());
        }
        double most = Math.max(
                parts.counterfactual(), parts.shareBelow * curve.scale().width());
        double value = curve.scale().low() + parts.own.value() + Math.min(most, factor * parts.counterfactual());
        return Estimate.of(
                curve.key(),
                curve.scale(),
                Math.min(curve.scale().high(), value),
                factor,
                curve,
                1 - factor,
                parts.own);
    }

    /** The factor that takes the bound to the overall risk is (r − μ) / (Ψ − μ). */
    private static HiddenConfounding.Robustness robustness(
            Parts parts, Optional<MeasuredConfounder> measured, Confidence confidence) {
        Key key = parts.curve.key();
        Estimate seen = Estimate.of(
                key, Scale.POSITIVE, parts.overall.value() - parts.own.value(), 1, parts.overall, -1, parts.own);
        if (!parts.areOpen() || !seen.status().hasInfluence()) {
            return new HiddenConfounding.Robustness(key.place(), Double.NaN, Double.NaN, Double.NaN, measured);
        }
        Uncertain factor = confidence.interval(
                seen.over(Estimate.of(key, Scale.POSITIVE, parts.counterfactual(), 1, parts.curve, -1, parts.own)));
        return new HiddenConfounding.Robustness(
                key.place(),
                Comparison.eValue(factor.estimate()),
                Comparison.eValue(factor.lower() > 1 ? factor.lower() : Math.min(1, factor.upper())),
                Comparison.eValue((parts.curve.value() - parts.curve.scale().low()) / parts.overall.value()),
                measured);
    }
}
