package org.limen.inference.estimand.riskat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Strategy;
import org.limen.core.estimation.Support;
import org.limen.core.message.Enough;
import org.limen.core.message.Status;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.regression.Linear;
import org.limen.core.regression.NaturalSpline;
import org.limen.inference.estimand.marker.MarkerShape;
import org.limen.inference.estimand.model.MarkerModel;
import org.limen.inference.sampling.Lift;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Key;
import org.limen.inference.stats.Normal;
import org.limen.inference.stats.Scale;
import org.limen.inference.stats.Wald;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Nuisances;
import org.limen.inference.workflow.Targeting;

/**
 * One endpoint's targeted spline, on the marker values that are not ties. All values here are oriented.
 *
 * <p>The number of knots grows with the events. Where a spline with twice as many contradicts that one, it takes its place.
 */
final class SplineCurve {

    /** Q is predicted at these quantiles of the marker. It is only where targeting starts from, so a few will do. */
    private static final double[] ANCHORS = {0, 0.05, 0.25, 0.5, 0.75, 0.95, 1};

    private static final int BINS = 10;
    private static final int CANDIDATES = 3;

    /** A logit with a larger standard error than this says nothing. */
    private static final double MOST_ERROR = 3;

    private final Lift lift;
    private final Scale scale;
    private final MarkerShape shape;
    private final List<Targeting.Interval> windows;
    private final List<NaturalSpline> bases;
    private final Targeting.Splines targeted;

    private final boolean contradicted;
    private int chosen;

    static List<double[]> anchors(MarkerShape shape) {
        return Arrays.stream(ANCHORS)
                .map(shape::quantile)
                .distinct()
                .mapToObj(value -> new double[] {value})
                .toList();
    }

    /** Each row's probability of each tenth of the marker, from one model of its hazard, so that none is negative. */
    static List<Targeting.Interval> bins(Fits fits, MarkerShape shape) {
        double[] edges = Stats.distinct(Rows.compute(
                BINS + 1, k -> k < BINS ? shape.quantile((double) k / BINS) : Math.nextUp(shape.quantile(1))));
        List<Nuisances.Fitted> above = fits.fitter.fitAt(
                NuisanceKind.ABOVE,
                Arrays.stream(edges)
                        .mapToObj(edge -> new Nuisances.At(edge, Optional.empty()))
                        .toList(),
                Strategy.HAZARD,
                fits.progress.begin("probability of each marker value", 1));
        return IntStream.range(1, edges.length)
                .mapToObj(k -> {
                    double[] from = above.get(k - 1).values();
                    double[] to = above.get(k).values();
                    return new Targeting.Interval(
                            edges[k - 1], edges[k], Rows.compute(from.length, i -> Math.max(0, from[i] - to[i])));
                })
                .toList();
    }

    SplineCurve(Fits fits, MarkerShape shape, List<double[]> anchors, List<Targeting.Interval> bins, Outcome endpoint) {
        this.shape = shape;
        lift = new Lift(fits.split.weighting);
        scale = fits.job.question().scale();

        windows = IntStream.rangeClosed(0, bins.size())
                .mapToObj(k -> joined(bins.subList(Math.max(0, k - 1), Math.min(bins.size(), k + 1))))
                .toList();
        int usual = shape.usualKnots(endpoint);
        bases = IntStream.iterate(usual, count -> 2 * count - 1)
                .limit(CANDIDATES)
                .filter(count -> count == usual || count * Enough.EVENTS_TO_FIT <= shape.events(endpoint))
                .mapToObj(count -> new NaturalSpline(shape.knots(count, endpoint)))
                .toList();
        targeted = fits.job
                .targeting()
                .on(lift.weighting(), fits.outcome, fits.timeGrid)
                .splines(
                        endpoint,
                        new Targeting.SplineEntry(
                                anchors.stream()
                                        .mapToDouble(anchor -> anchor[0])
                                        .toArray(),
                                anchors.stream()
                                        .map(anchor -> fits.riskElsewhere(anchor, endpoint))
                                        .toList(),
                                bins,
                                windows,
                                bases.stream().map(NaturalSpline::knots).toList()));
        Confidence confidence = fits.job.question().confidence();
        while (chosen + 1 < bases.size()
                && differ(
                        Arrays.stream(checkpoints(chosen + 1))
                                .mapToObj(v -> at(chosen, v, () -> v))
                                .toList(),
                        chosen + 1,
                        confidence)) {
            chosen++;
        }
        contradicted = chosen == CANDIDATES - 1;
    }

    double[] knots() {
        return bases.get(chosen).knots();
    }

    /** Whether each spline was contradicted by a finer one, so that the finest may still be too smooth. */
    boolean isTooSmooth() {
        return contradicted;
    }

    /** For a value that is not a tie. */
    Estimate at(double value, Key key) {
        return shape.spans(value) ? at(chosen, value, key) : Estimate.without(key, scale, Status.NO_ROWS);
    }

    /** Whether another estimator's curve, given as a function of the value, differs from this one by more than chance. */
    boolean contradicts(DoubleFunction<Estimate> other, Confidence confidence) {
        return differ(Arrays.stream(checkpoints(chosen)).mapToObj(other).toList(), chosen, confidence);
    }

    /** The people who hardly ever have a marker near a value, or who are then hardly ever observed, if they matter. */
    Optional<IntPredicate> unreached(double value) {
        int k = IntStream.range(0, windows.size())
                .boxed()
                .min(Comparator.comparingDouble(w -> Math.abs(middle(w) - value)))
                .orElseThrow();
        Support.Overlap overlap = targeted.windows().get(k).support().overlap();
        return overlap.weak()
                ? Optional.of(i -> windows.get(k).probability()[i] < overlap.unreachedBelow())
                : Optional.empty();
    }

    /** The edge of the bins that a window lies around. */
    private double middle(int window) {
        return window + 1 < windows.size()
                ? windows.get(window + 1).from()
                : windows.get(window).to();
    }

    /** The knots, and the places half way between them. */
    private double[] checkpoints(int spline) {
        double[] knots = bases.get(spline).knots();
        return Rows.compute(2 * knots.length - 1, k -> (knots[k / 2] + knots[(k + 1) / 2]) / 2);
    }

    /** By the largest difference at a spline's checkpoints, with Bonferroni's allowance for their number. */
    private boolean differ(List<Estimate> others, int spline, Confidence confidence) {
        List<Estimate> own = Arrays.stream(checkpoints(spline))
                .mapToObj(v -> at(spline, v, () -> v))
                .toList();
        return 2 * own.size() * Normal.tail(Wald.largestDifference(others, own, confidence)) < MarkerModel.MISFIT_LEVEL;
    }

    private Estimate at(int spline, double value, Key key) {
        Targeting.Spline fitted = targeted.splines().get(spline);
        double[] basis = bases.get(spline).at(value);
        double[] weights = lift.weighting().weights();
        double total = Stats.sum(weights);
        double[] effects =
                Linear.predictor(fitted.influence(), Rows.compute(basis.length, k -> basis[k] / total), weights.length);
        Lift.Errors ofLogit = lift.of(effects, Linear.quadratic(fitted.modelExcess(), basis));
        double variance = ofLogit.variance() + Math.max(0, ofLogit.excess());
        if (!(variance < MOST_ERROR * MOST_ERROR)) {
            return Estimate.without(key, scale, Status.NOT_ESTIMABLE);
        }
        double risk = Logistic.expit(Stats.dot(basis, fitted.logits()));
        // The logit of a share of k events has a variance of about 1 / k, and by the jackknife 1 / (k − 1).
        double events = 1 / variance;
        return lift.estimate(
                        key,
                        scale,
                        scale.low() + scale.width() * risk,
                        ofLogit.atLeast(variance * (1 + 1 / Math.max(1, events - 1)))
                                .times(scale.width() * risk * (1 - risk)))
                .and(events < Enough.FOR_A_VARIANCE ? Status.FEW_EVENTS : Status.OK);
    }

    private static Targeting.Interval joined(List<Targeting.Interval> bins) {
        return new Targeting.Interval(
                bins.get(0).from(),
                bins.get(bins.size() - 1).to(),
                Rows.compute(
                        bins.get(0).probability().length,
                        i -> Math.min(
                                1,
                                bins.get(0).probability()[i]
                                        + (bins.size() > 1 ? bins.get(1).probability()[i] : 0))));
    }
}
