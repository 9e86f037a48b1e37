package org.limen.inference.estimand.riskat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;
import org.limen.inference.checks.UnreachedPeople;
import org.limen.inference.estimand.marker.MarkerBin;
import org.limen.inference.estimand.marker.MarkerShape;
import org.limen.inference.estimand.model.Adjustment;
import org.limen.inference.estimand.model.MarkerModel;
import org.limen.inference.estimand.model.Remarks;
import org.limen.inference.estimand.risk.AdjustedRisks;
import org.limen.inference.estimand.risk.Efficacy;
import org.limen.inference.estimand.risk.RowFaults;
import org.limen.inference.estimand.risk.Steps;
import org.limen.inference.estimand.risk.Whole;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Key;
import org.limen.inference.stats.Normal;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Wald;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Baselines;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Estimates;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Question;
import org.limen.inference.workflow.Targeting;

/** Estimates one cohort's two curves, and checks each against the other. Values are oriented until they become keys. */
final class RiskAtTask extends AdjustedRisks implements Estimand.Task<List<RiskAt.Curve>> {
    private static final RowFaults.Wording WORDING =
            new RowFaults.Wording("with a marker of ", "have the marker values", "other values");

    private final RiskAt asked;
    private final MarkerShape shape;
    private final double[] values;
    private final List<double[]> anchors;
    private final double median;
    private final List<Outcome> endpoints;

    /** For each endpoint. */
    private final List<Remarks> ofModel;

    private final List<Remarks> ofSpline;

    /** By endpoint, from the first split. */
    private final Map<Integer, double[]> knots = new HashMap<>();

    RiskAtTask(RiskAt asked, Weighting cohort, MarkerShape shape, double[] values) {
        super(WORDING);
        this.asked = asked;
        this.shape = shape;
        this.values = values;
        anchors = shape.isInSteps() ? List.of() : SplineCurve.anchors(shape);
        median = Whole.median(cohort, asked.direction());
        endpoints = cohort.sample().outcome().endpoints();
        ofModel = endpoints.stream().map(endpoint -> new Remarks()).toList();
        ofSpline = endpoints.stream().map(endpoint -> new Remarks()).toList();
    }

    @Override
    public int size() {
        return 2 * values.length;
    }

    @Override
    public double cost(Question question, int count) {
        return shape.isInSteps() ? 0 : 1;
    }

    @Override
    public List<double[]> otherMarkers() {
        return anchors;
    }

    @Override
    public List<Cell> estimate(Fits fits) {
        Map<Double, List<Cell>> ties = Arrays.stream(values)
                .filter(value -> shape.isTie(shape.snapped(value)))
                .boxed()
                .collect(Collectors.toMap(value -> value, value -> atTie(fits, value)));
        List<Targeting.Interval> bins = shape.isInSteps() ? List.of() : SplineCurve.bins(fits, shape);
        Adjustment adjustment = Adjustment.of(fits.split);
        List<Cell> cells = new ArrayList<>();
        for (int h = 0; h < endpoints.size(); h++) {
            int endpoint = h;
            Optional<SplineCurve> spline = bins.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new SplineCurve(fits, shape, anchors, bins, endpoints.get(h)));
            spline.ifPresent(curve -> knots.putIfAbsent(endpoint, curve.knots()));
            List<Estimate> flexible = Arrays.stream(values)
                    .mapToObj(value -> Optional.ofNullable(ties.get(value))
                            .map(own -> own.get(endpoint).estimate())
                            .orElseGet(() -> onSpline(fits, spline, value, ofSpline.get(endpoint))))
                    .toList();
            MarkerModel model = new MarkerModel(
                    fits,
                    adjustment,
                    endpoints.get(h),
                    fits.split.weighting.sample().marker());
            straight(fits, model, spline, flexible, ofModel.get(h))
                    .forEach(risk -> cells.add(new Cell(endpoint, MarkerModel.estimator(model.endpoint), risk)));
            flexible.forEach(risk -> cells.add(new Cell(endpoint, Estimator.SPLINE, risk)));
        }
        return cells.stream().sorted(Cell.ORDER).toList();
    }

    @Override
    public List<RiskAt.Curve> infer(Estimates estimates, Baselines baselines) {
        return IntStream.range(0, endpoints.size())
                .boxed()
                .flatMap(h -> Stream.of(MarkerModel.estimator(endpoints.get(h)), Estimator.SPLINE)
                        .map(estimator -> curve(estimates, baselines, h, estimator)))
                .toList();
    }

    /** The srTMLE for the bin that holds the tie alone, at each endpoint. */
    private List<Cell> atTie(Fits fits, double value) {
        double tie = asked.direction().orient(shape.snapped(value));
        return Steps.inBin(fits, new MarkerBin(tie, Math.nextUp(tie), false), key(value), faults);
    }

    private Estimate onSpline(Fits fits, Optional<SplineCurve> spline, double value, Remarks remarks) {
        if (spline.isEmpty() || !shape.spans(value)) {
            return Estimate.without(
                    key(value),
                    fits.job.question().scale(),
                    remarks.add(
                            Status.NO_ROWS,
                            "",
                            "Nobody has the marker values marked NO_ROWS: they lie outside the data, or between two of its steps. The spline gives no risk there."));
        }
        Estimate risk = spline.get().at(value, key(value));
        if (!risk.status().hasEstimate()) {
            remarks.add(
                    Status.NOT_ESTIMABLE,
                    "",
                    "Near the values marked NOT_ESTIMABLE there are hardly any cases, or hardly any non-cases, so the spline has no finite answer. The threshold curve has exact limits for that.");
        }
        if (shape.isSparse(value)) {
            risk = risk.and(
                    remarks.add(
                            Status.WEAK_OVERLAP,
                            "sparse",
                            "Hardly anyone has a marker near some of the values marked WEAK_OVERLAP, so the risk there is the curve's guess."));
        }
        Optional<IntPredicate> unreached = spline.get().unreached(value);
        if (unreached.isPresent()) {
            Weighting weighting = fits.split.weighting;
            risk = risk.and(
                    IntStream.range(0, weighting.weights().length).anyMatch(unreached.get())
                            ? remarks.add(
                                    Status.WEAK_OVERLAP,
                                    "unreached",
                                    UnreachedPeople.sentence(
                                            weighting, unreached.get(), WORDING.reach(), WORDING.easier()))
                            : remarks.add(
                                    Status.WEAK_OVERLAP,
                                    "unobserved",
                                    "Near the values marked WEAK_OVERLAP, some people have almost no chance of a known outcome, so their risk is the model's guess."));
        }
        return risk.and(
                spline.get().isTooSmooth()
                        ? remarks.add(
                                Status.MODEL_MISFIT,
                                "",
                                "The risk changes with the marker more abruptly than a spline can follow. Use the threshold curve, or bins.")
                        : Status.OK);
    }

    private List<Estimate> straight(
            Fits fits, MarkerModel model, Optional<SplineCurve> spline, List<Estimate> flexible, Remarks remarks) {
        Question question = fits.job.question();
        Marginalised risks = new Marginalised(model, population(fits), new double[0]);
        DoubleFunction<Estimate> at = value -> risks.at(value, key(value), question.scale());
        List<Estimate> curve = Arrays.stream(values).mapToObj(at).toList();
        Statuses statuses = model.review(risks.fit(), remarks);
        int[] tied = Rows.where(values.length, j -> shape.isTie(shape.snapped(values[j])));
        Function<List<Estimate>, List<Estimate>> atTies =
                all -> Arrays.stream(tied).mapToObj(all::get).toList();
        if (statuses.gravest().hasEstimate()
                && (model.linearity(risks.fit()) < MarkerModel.MISFIT_LEVEL
                        || spline.filter(other -> other.contradicts(at, question.confidence()))
                                .isPresent()
                        || 2
                                        * tied.length
                                        * Normal.tail(Wald.largestDifference(
                                                atTies.apply(curve), atTies.apply(flexible), question.confidence()))
                                < (tied.length == 0 ? 0 : MarkerModel.MISFIT_LEVEL))) {
            statuses = statuses.and(
                    remarks.add(
                            Status.MODEL_MISFIT,
                            "",
                            "The data contradict the straight " + model.name()
                                    + "'s risk at a marker value: the marker's effect bends, or the covariates act otherwise than it supposes. Use the spline's."));
        }
        // The value that stands for a tie at a limit is arbitrary, so each interval reaches the model that does without
        // it.
        Optional<Marginalised> free = shape.limits().length == 0
                ? Optional.empty()
                : Optional.of(new Marginalised(model, population(fits), shape.limits()));
        List<Estimate> judged = new ArrayList<>();
        for (int j = 0; j < values.length; j++) {
            Estimate risk = curve.get(j).and(statuses);
            if (free.isPresent()) {
                risk = risk.reaching(free.get().at(shape.snapped(values[j]), risk.key(), risk.scale()));
            }
            if (!shape.spans(shape.snapped(values[j]))) {
                risk = risk.and(remarks.add(
                        Status.WEAK_OVERLAP,
                        "nobody",
                        "At a marker value that nobody has, the " + model.name()
                                + "'s risk rests on its straight line alone."));
            }
            judged.add(risk.and(
                    flexible.get(j).statuses().all().contains(Status.WEAK_OVERLAP) ? Status.WEAK_OVERLAP : Status.OK));
        }
        return judged;
    }

    /** Everyone counts alike, unless the cohort stands for a common population. Given weights then cover only the sample. */
    private static Optional<double[]> population(Fits fits) {
        Weighting weighting = fits.split.weighting;
        return fits.job.question().compared().commonPopulation()
                ? weighting.twoPhase().map(Weighting.TwoPhase::cohortWeights)
                : Optional.of(Rows.filled(weighting.cohort().rows(), 1));
    }

    private RiskAt.Curve curve(Estimates estimates, Baselines baselines, int h, Estimator estimator) {
        boolean isSpline = estimator == Estimator.SPLINE;
        UnaryOperator<double[]> shown = oriented -> Arrays.stream(isSpline ? oriented : new double[0])
                .map(asked.direction()::orient)
                .sorted()
                .toArray();
        return new RiskAt.Curve(
                h,
                estimator,
                Efficacy.curve(
                        estimates.curve(h, estimator),
                        h,
                        baselines,
                        asked.targets(),
                        estimates.job().question().confidence()),
                shown.apply(knots.getOrDefault(h, new double[0])),
                shown.apply(shape.ties()),
                (isSpline ? ofSpline : ofModel).get(h).issue(estimates, h));
    }

    private Key key(double value) {
        return new AtValue(asked.direction().orient(value), median);
    }
}
