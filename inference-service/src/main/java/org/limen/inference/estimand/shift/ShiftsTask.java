package org.limen.inference.estimand.shift;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.estimand.marker.MarkerShape;
import org.limen.inference.estimand.model.Remarks;
import org.limen.inference.estimand.risk.AdjustedRisks;
import org.limen.inference.estimand.risk.AlongWeights;
import org.limen.inference.estimand.risk.Efficacy;
import org.limen.inference.estimand.risk.LawRatio;
import org.limen.inference.estimand.risk.PiledUp;
import org.limen.inference.estimand.risk.RowFaults;
import org.limen.inference.estimand.risk.Whole;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Key;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Units;
import org.limen.inference.workflow.Baselines;
import org.limen.inference.workflow.Cell;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Estimates;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Fits;
import org.limen.inference.workflow.Split;
import org.limen.inference.workflow.Targeting;

/** Learns each shift's α, and targets Q at the shifted markers along it. */
final class ShiftsTask extends AdjustedRisks implements Estimand.Task<List<Shifts.Curve>> {
    private final Shifts asked;
    private final Weighting cohort;
    private final MarkerShape shape;
    private final List<Shifted> shifted;
    private final Remarks remarks = new Remarks();

    /** From the first split. */
    private final List<Shifts.Reach> reach = new ArrayList<>();

    ShiftsTask(Shifts asked, Weighting cohort, MarkerShape shape, List<Shifted> shifted) {
        super(new RowFaults.Wording("under a shift of ", "have the shifted markers", "smaller shifts"));
        this.asked = asked;
        this.cohort = cohort;
        this.shape = shape;
        this.shifted = shifted;
    }

    @Override
    public int size() {
        return shifted.size();
    }

    @Override
    public List<double[]> otherMarkers() {
        return shifted.stream()
                .filter(each -> each.onSteps() && !each.isNone())
                .map(Shifted::marker)
                .toList();
    }

    @Override
    public List<Cell> estimate(Fits fits) {
        double median = Whole.median(cohort, asked.direction());
        double[] weights = fits.split.weighting.weights();
        double inTies = shape.shareInLimits(cohort.sample().marker(), weights);
        if (inTies > 0) {
            remarks.note(
                    "SHIFT_LEAVES_TIES",
                    "",
                    Text.percent(inTies, 2)
                            + " of the people are in a tie at an end of the marker, and stay there under every shift. That makes a change look smaller than it may be.");
        }
        AlongWeights means = new AlongWeights(fits, faults);
        List<Cell> cells = new ArrayList<>();
        for (int k = 0; k < shifted.size(); k++) {
            Shifted one = shifted.get(k);
            Key key = new Whole(
                    asked.shifts()[k], one.isNone() ? asked.direction().orient(cohort.lowestMarker()) : median);
            Optional<LawRatio> ratio = one.onSteps() && !one.isNone()
                    ? Optional.of(LawRatio.learn(fits.split, stack(fits.split, one), shape))
                    : Optional.empty();
            double outside = ratio.map(law -> Stats.mean(
                            Rows.compute(
                                    weights.length, s -> law.isRare().test(s) || !shape.spans(one.marker()[s]) ? 1 : 0),
                            weights))
                    .orElse(0.0);
            Status status = outside > LawRatio.MOST_OUTSIDE
                    ? remarks.add(
                            Status.WEAK_OVERLAP,
                            Text.number(key.place()),
                            "A shift of " + Text.number(key.place()) + " moves " + Text.percent(outside, 2)
                                    + " of the people to marker values that the data do not have, or hardly have for people like them. Their risk is the model's guess.")
                    : Status.OK;
            PiledUp piled = PiledUp.of(fits.split.weighting, shape, one.marker(), weights);
            Status ofTies =
                    one.onSteps() ? piled.review("Under a shift of " + Text.number(key.place()), remarks) : Status.OK;
            Targeting.Along along = ratio.map(law -> new Targeting.Along(law.weights(), fits.elsewhere(one.marker())))
                    .orElseGet(means::own);
            for (int h = 0; h < cohort.sample().outcome().endpoints().size(); h++) {
                cells.add(
                        one.onSteps()
                                ? means.target(h, along, key).and(status).and(ofTies)
                                : new Cell(
                                        h,
                                        Estimator.SRTMLE,
                                        Estimate.without(
                                                key,
                                                fits.job.question().scale(),
                                                remarks.add(
                                                        Status.NOT_ESTIMABLE,
                                                        "",
                                                        "The marker moves in steps, and a shift must move it by whole ones. Those marked NOT_ESTIMABLE land between them. For a dilution series, analyse its logarithm, and give folds such as 0.5 or 0.25."))));
            }
            if (fits.split.number == 0) {
                reach.add(new Shifts.Reach(inTies, piled.other(), outside));
            }
        }
        return cells;
    }

    @Override
    public List<Shifts.Curve> infer(Estimates estimates, Baselines baselines) {
        List<String> sentences = remarks.issue(estimates, "");
        return IntStream.range(0, cohort.sample().outcome().endpoints().size())
                .mapToObj(h -> new Shifts.Curve(
                        Efficacy.curve(
                                estimates.curve(h, Estimator.SRTMLE),
                                h,
                                baselines,
                                asked.targets(),
                                estimates.job().question().confidence()),
                        reach,
                        sentences))
                .toList();
    }

    /** Each row stands beside its own shifted copy, in one fold and as one unit, so that no learner can tell the copy from having seen the row. */
    private static LawRatio.Stack stack(Split split, Shifted shifted) {
        Cohort sample = split.weighting.sample();
        int[] twice = Ints.concat(Rows.all(sample.rows()), Rows.all(sample.rows()));
        return new LawRatio.Stack(
                new Cohort(
                        sample.key(),
                        sample.name(),
                        Doubles.concat(sample.marker(), shifted.marker()),
                        sample.outcome().pick(twice),
                        split.predictors.stream()
                                .map(predictor -> predictor.pick(twice))
                                .toList(),
                        List.of(),
                        Units.clusters(Variable.numeric(
                                "unit",
                                Rows.compute(twice.length, r -> sample.units().ids()[twice[r]]))),
                        Optional.empty()),
                split.weighting.weights(),
                Rows.pick(split.sampleFolds(), twice));
    }
}
