package org.limen.inference.estimand.ratio;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limen.core.message.Enough;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.regression.CoxLikelihood;
import org.limen.core.regression.Maximum;
import org.limen.core.regression.RiskSets;
import org.limen.inference.estimand.model.MarkerModel;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.stats.Wald;
import org.limen.inference.study.Outcome;

/**
 * Wald's test that the marker's hazard ratio is the same before and after the cases' median time. Its error is the sampling
 * design's, which that of a test on Schoenfeld's residuals would not be.
 *
 * @param early the ratio per unit up to {@code cut}
 * @param change the later ratio over the earlier, with the standard errors of its logarithm
 */
public record ProportionalHazards(double cut, double early, Uncertain change, double pValue) {

    /** Absent without times, or if either period has too few cases or no finite ratio. */
    static Optional<ProportionalHazards> of(MarkerModel model, Confidence confidence) {
        if (!(model.endpoint instanceof Outcome.TimeToEvent timed) || model.cases().length == 0) {
            return Optional.empty();
        }
        double[] time = timed.time();
        double[] ofCases =
                Arrays.stream(Rows.pick(time, model.cases())).sorted().toArray();
        double cut = (ofCases[(ofCases.length - 1) / 2] + ofCases[ofCases.length / 2]) / 2;
        if (ofCases.length - Stats.firstAtLeast(ofCases, Math.nextUp(cut)) < Enough.FOR_A_VARIANCE) {
            return Optional.empty();
        }
        // Everyone has a row up to the cut, and those who outlast it have a second.
        int n = time.length;
        int[] person = Ints.concat(Rows.all(n), Rows.where(n, i -> time[i] > cut));
        double[] weights = Rows.pick(model.lift.weighting().weights(), person);
        double[] exit = Rows.compute(person.length, r -> r < n ? Math.min(cut, time[r]) : time[person[r]]);
        List<double[]> columns = new ArrayList<>(model.columns(model.straight()).stream()
                .map(column -> Rows.pick(column, person))
                .toList());
        double[] marker = columns.get(0);
        columns.add(0, Rows.compute(person.length, r -> r < n ? 0 : marker[r]));
        RiskSets sets = RiskSets.of(
                Rows.compute(person.length, r -> r < n ? -1 : cut),
                exit,
                r -> weights[r] > 0 && timed.isEvent(person[r]) && exit[r] == time[person[r]]);
        Maximum<?> fit = model.maximum(new CoxLikelihood(columns, sets, weights, CoxLikelihood.Ties.BRESLOW));
        Estimate change = model.ratio(() -> cut, fit, 0, 1 / model.deviation, values -> {
            double[] sums = new double[n];
            IntStream.range(0, person.length).forEach(r -> sums[person[r]] += values[r]);
            return sums;
        });
        return change.status().hasInfluence()
                ? Optional.of(new ProportionalHazards(
                        cut,
                        Math.exp(fit.coefficients()[1] / model.deviation),
                        confidence.interval(change).withErrorsOfLogarithm(),
                        Wald.ofOne(change, confidence).pValue()))
                : Optional.empty();
    }
}
