package org.limen.inference.estimand.model;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.message.Enough;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.regression.CoxLikelihood;
import org.limen.core.regression.Likelihood;
import org.limen.core.regression.Linear;
import org.limen.core.regression.LogisticLikelihood;
import org.limen.core.regression.Maximum;
import org.limen.core.regression.NaturalSpline;
import org.limen.core.regression.RiskSets;
import org.limen.core.survival.Ending;
import org.limen.inference.estimand.marker.MarkerShape;
import org.limen.inference.sampling.Lift;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Key;
import org.limen.inference.stats.LeastSquares;
import org.limen.inference.stats.Scale;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Wald;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Nuisances;

/**
 * The whole cohort's Cox model, or without times its logistic one, on some terms of the marker and the covariates. It is
 * fitted to the weighted sample. The marker's terms come first among the coefficients.
 */
public final class MarkerModel {

    /** A check of a model raises its alarm at this level, so that a right model seldom gets one. */
    public static final double MISFIT_LEVEL = 0.01;

    /** The covariates must leave this share of the marker's variance unexplained. */
    private static final double LEAST_OWN_VARIANCE = 0.05;

    /** The floor on the probability of having an outcome. */
    private static final double LEAST_OBSERVED = 0.01;

    private static final Key COEFFICIENT = () -> 0;

    public final Outcome endpoint;
    public final Adjustment adjustment;
    public final Lift lift;

    /** On the rows with a marker. */
    public final double[] marker;

    public final double mean;
    public final double deviation;

    /** Δ / G: what each row's sampling weight is multiplied by. */
    private final double[] observed;

    private final double[] weights;
    private final Confidence confidence;

    /** @param marker the sample's, in either orientation */
    public MarkerModel(Fits fits, Adjustment adjustment, Outcome endpoint, double[] marker) {
        this(
                fits.split.weighting,
                Optional.ofNullable(fits.outcome.get(NuisanceKind.OBSERVATION)).map(Nuisances.Fitted::values),
                adjustment,
                endpoint,
                marker,
                fits.job.question().confidence());
    }

    /** @param probability G, if any outcome is blank */
    public MarkerModel(
            Weighting weighting,
            Optional<double[]> probability,
            Adjustment adjustment,
            Outcome endpoint,
            double[] marker,
            Confidence confidence) {
        this.endpoint = endpoint;
        this.adjustment = adjustment;
        this.marker = marker;

        lift = new Lift(weighting);
        this.confidence = confidence;
        observed = Rows.compute(
                marker.length,
                i -> probability.isEmpty()
                        ? 1
                        : endpoint.isUnknown(i)
                                ? 0
                                : 1 / Math.max(LEAST_OBSERVED, probability.get()[i]));
        weights = Rows.times(weighting.weights(), observed);
        mean = Stats.mean(marker, weighting.weights());
        deviation = Stats.isConstant(Rows.pick(
                        marker, Rows.where(marker.length, i -> weighting.weights()[i] > 0)))
                ? 0
                : Math.sqrt(Stats.variance(marker, weighting.weights()));
    }

    /** Whether a model of this sample needs G. */
    public static boolean needsOutcome(Cohort sample) {
        return Arrays.stream(sample.outcome().values()).anyMatch(Double::isNaN);
    }

    public static Estimator estimator(Outcome outcome) {
        return outcome instanceof Outcome.TimeToEvent ? Estimator.COX : Estimator.LOGISTIC;
    }

    /** For a sentence. */
    public String name() {
        return estimator(endpoint) == Estimator.COX ? "Cox model" : "logistic model";
    }

    /** A marker value in standard deviations from the mean. */
    public double standardized(double value) {
        return deviation > 0 ? (value - mean) / deviation : 0;
    }

    /** The marker as one straight term. */
    public List<double[]> straight() {
        return List.of(Arrays.stream(marker).map(this::standardized).toArray());
    }

    /** With Efron's rule for tied times. */
    public Maximum<?> fit(List<double[]> terms) {
        return maximum(likelihood(terms, CoxLikelihood.Ties.EFRON));
    }

    public <P extends Likelihood.Point> Maximum<P> maximum(Likelihood<P> likelihood) {
        return Maximum.of(likelihood, confidence.cancellation());
    }

    /** The terms, and then the covariates. */
    public List<double[]> columns(List<double[]> terms) {
        return Stream.concat(terms.stream().map(adjustment::corrected), adjustment.sample().stream())
                .toList();
    }

    /** Its intercept is the last coefficient. */
    public LogisticLikelihood logistic(List<double[]> terms) {
        List<double[]> columns = new ArrayList<>(columns(terms));
        columns.add(Rows.filled(marker.length, 1));
        return new LogisticLikelihood(
                columns, Rows.compute(marker.length, i -> endpoint.isUnknown(i) ? 0 : endpoint.values()[i]), weights);
    }

    /** The hazard of the event or, if {@code competing}, of any other, up to the horizon. */
    public CoxLikelihood cox(List<double[]> columns, boolean competing, CoxLikelihood.Ties ties) {
        Outcome.TimeToEvent timed = (Outcome.TimeToEvent) endpoint;
        RiskSets sets = RiskSets.of(
                Rows.filled(marker.length, -1),
                timed.time(),
                i -> weights[i] > 0
                        && (competing
                                ? timed.values()[i] >= Ending.COMPETING && timed.time()[i] <= timed.horizon()
                                : timed.isEvent(i)));
        return new CoxLikelihood(columns, sets, weights, ties);
    }

    /** The rows that have weight and the event. */
    public int[] cases() {
        return Rows.where(marker.length, i -> weights[i] > 0 && endpoint.isEvent(i));
    }

    /** Turns derivatives in the model's weights into those in the sampling weights. */
    public double[] inSamplingWeights(double[] effects) {
        return Rows.times(effects, observed);
    }

    /** exp(coefficient × {@code step}); it has no value if the data do not fix the coefficient. */
    public Estimate ratio(Key key, Maximum<?> fit, int column, double step) {
        return ratio(key, fit, column, step, UnaryOperator.identity());
    }

    /** The ratio for a step in one column. Where a person has several of the model's rows, {@code byPerson} sums their values. */
    public Estimate ratio(Key key, Maximum<?> fit, int column, double step, UnaryOperator<double[]> byPerson) {
        if (!fit.isDetermined(column)) {
            return Estimate.without(key, Scale.POSITIVE, Status.NOT_ESTIMABLE);
        }
        double ratio = Math.exp(step * fit.coefficients()[column]);
        return lift.estimate(
                key, Scale.POSITIVE, ratio, errors(fit, column, byPerson).times(step * ratio));
    }

    /** The variance that a model gives to gradient′ β if every case counts as one person. */
    public double modelVariance(Maximum<?> fit, double[] gradient) {
        int[] cases = cases();
        double[] own = Rows.pick(weights, cases);
        return cases.length == 0 || endpoint instanceof Outcome.Bounded
                ? 0
                : Stats.mean(own, own) * Linear.quadratic(fit.inverse(), gradient);
    }

    /** One column for each value, which is 1 where the marker has it. */
    public static List<double[]> indicators(double[] marker, double[] values) {
        return Arrays.stream(values)
                .mapToObj(value -> Rows.compute(marker.length, i -> marker[i] == value ? 1 : 0))
                .toList();
    }

    /**
     * The p-value of "the marker's effect is straight"; NaN if there is no test. It is the least, with Bonferroni's allowance, of
     * the score tests against one bend, against a spline, and against a level of its own for each tie at a limit.
     */
    public double linearity(Maximum<?> straight) {
        MarkerShape shape = new MarkerShape(marker, lift.weighting().weights());
        // With the intercept and the straight term, the inner knots' functions span all the splines.
        Stream<List<double[]>> bends = IntStream.of(3, Math.max(3, shape.usualKnots(endpoint)))
                .distinct()
                .mapToObj(count -> new NaturalSpline(shape.knots(count, endpoint)).columns(marker))
                .map(basis -> basis.subList(1, Math.max(1, basis.size() - 1)));
        double[] p = Stream.concat(bends, Stream.of(indicators(marker, shape.limits())))
                .filter(added -> !added.isEmpty())
                .mapToDouble(added -> scoreTest(straight, added))
                .filter(each -> !Double.isNaN(each))
                .toArray();
        return p.length == 0 ? Double.NaN : Math.min(1, p.length * Doubles.min(p));
    }

    private double scoreTest(Maximum<?> straight, List<double[]> added) {
        List<double[]> terms =
                Stream.concat(straight().stream(), added.stream()).toList();
        double[] known = straight.coefficients();
        Maximum<?> step = Maximum.stepFrom(
                likelihood(terms, CoxLikelihood.Ties.EFRON),
                Doubles.concat(
                        new double[] {known[0]}, new double[added.size()], Arrays.copyOfRange(known, 1, known.length)));
        return Wald.ofAll(
                IntStream.rangeClosed(1, added.size())
                        .filter(step::isDetermined)
                        .mapToObj(j -> lift.estimate(
                                COEFFICIENT,
                                Scale.REAL,
                                step.coefficients()[j],
                                errors(step, j, UnaryOperator.identity())))
                        .toList(),
                confidence);
    }

    /** What is amiss with the straight model's coefficient of the marker, whatever its shape. */
    public Statuses review(Maximum<?> straight, Remarks remarks) {
        double own = ownVariance();
        if (!straight.isDetermined(0)) {
            return Statuses.of(
                    remarks.add(
                            Status.NOT_ESTIMABLE,
                            "straight",
                            "The " + name() + " has no finite coefficient for the marker, because "
                                    + (deviation == 0
                                            ? "the marker is constant."
                                            : cases().length == 0
                                                    ? "no case has a marker."
                                                    : own < 1e-4
                                                            ? "the covariates fix the marker. Leave out any that was made from it."
                                                            : "the marker, alone or with the covariates, parts the cases from everyone else. The threshold curve has exact limits for that.")));
        }
        if (IntStream.rangeClosed(1, adjustment.sample().size()).anyMatch(j -> !straight.isDetermined(j))) {
            remarks.note(
                    "COVARIATE_NOT_DETERMINED",
                    "",
                    "In the " + name()
                            + " a covariate has no finite coefficient: it repeats others, or one of its levels has no cases, or only cases. The marker's coefficient does not need one.");
        }
        return Statuses.of(events(1, remarks))
                .and(
                        own < LEAST_OWN_VARIANCE
                                ? remarks.add(
                                        Status.WEAK_OVERLAP,
                                        "collinear",
                                        "The covariates explain " + Text.percent(1 - own, 3)
                                                + " of the marker's variance, so people who are alike hardly differ in it, and the "
                                                + name()
                                                + " leans on its own form. Leave out any covariate that measures the same thing.")
                                : Status.OK);
    }

    /** Whether there are cases and non-cases enough for a model with so many terms of the marker. */
    public Status events(int terms, Remarks remarks) {
        int size = terms + adjustment.sample().size();
        int cases = cases().length;
        int others = Rows.where(
                        marker.length,
                        i -> weights[i] > 0
                                && !Double.isNaN(endpoint.values()[i])
                                && !(endpoint.isEvent(i) && endpoint.values()[i] == 1))
                .length;
        // In a Cox model a later case serves as a control.
        int fewer = estimator(endpoint) == Estimator.COX ? cases : Math.min(cases, others);
        int needed = Math.max(Enough.EVENTS_TO_FIT, Enough.FOR_A_VARIANCE * size);
        return fewer >= needed
                ? Status.OK
                : remarks.add(
                        Status.FEW_EVENTS,
                        "model",
                        "The " + name() + " has " + Text.count(size, "term") + " and only "
                                + Text.count(fewer, fewer == cases ? "case" : "non-case") + " with a marker; it needs "
                                + needed + " to be trusted."
                                + (size > terms + 1 ? " Adjust for fewer covariates." : ""));
    }

    private Likelihood<?> likelihood(List<double[]> terms, CoxLikelihood.Ties ties) {
        return estimator(endpoint) == Estimator.COX ? cox(columns(terms), false, ties) : logistic(terms);
    }

    private Lift.Errors errors(Maximum<?> fit, int column, UnaryOperator<double[]> byPerson) {
        double[] unit = Rows.compute(fit.coefficients().length, j -> j == column ? 1 : 0);
        return lift.of(inSamplingWeights(byPerson.apply(fit.effects(unit))), byPerson.apply(fit.leverages()))
                .atLeast(modelVariance(fit, unit));
    }

    /** The share of the marker's variance that the covariates leave. */
    private double ownVariance() {
        List<double[]> columns = new ArrayList<>(adjustment.sample());
        columns.add(Rows.filled(marker.length, 1));
        double[] sampling = lift.weighting().weights();
        return Stats.variance(
                new LeastSquares(columns, sampling).residuals(straight().get(0)), sampling);
    }
}
