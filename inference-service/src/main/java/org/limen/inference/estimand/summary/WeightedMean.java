package org.limen.inference.estimand.summary;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.limen.core.message.Enough;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.sampling.Lift;
import org.limen.inference.stats.Estimate;
import org.limen.inference.stats.Influence;
import org.limen.inference.stats.Key;
import org.limen.inference.stats.Link;
import org.limen.inference.stats.Scale;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Widening;
import org.limen.inference.study.Units;

/**
 * Means among some of a sample's rows, with the design's errors.
 *
 * @param weights the part of each row's sampling weight that stands for those people
 */
record WeightedMean(Lift lift, double[] weights) {

    private static final Scale SHARE = new Scale(Link.logit(0, 1), 0, 1);

    /** Only values that are never negative have a true zero, and so a ratio. */
    Estimate arithmetic(Key key, double[] values) {
        Scale scale = Arrays.stream(values).allMatch(value -> value >= 0)
                ? new Scale(Link.LINEAR, 0, Double.POSITIVE_INFINITY)
                : Scale.REAL;
        return of(key, scale, values, Link.LINEAR);
    }

    Estimate geometric(Key key, double[] log10s) {
        return of(
                key,
                Scale.POSITIVE,
                Arrays.stream(log10s).map(value -> value * Math.log(10)).toArray(),
                Link.LOG);
    }

    /** With nobody or everybody counted, it gets an exact limit. */
    Estimate share(Key key, double[] flags) {
        double[] counted = counted(flags);
        int yes = (int) Stats.sum(counted);
        if (counted.length > 0 && Stats.isConstant(counted)) {
            return new Estimate(
                    key,
                    SHARE,
                    Statuses.of(yes == 0 ? Status.NO_EVENTS : Status.ALL_EVENTS),
                    counted[0],
                    Influence.NONE,
                    Widening.NONE,
                    new Estimate.Counts(independent(), yes, 1));
        }
        return of(key, SHARE, flags, Link.LINEAR)
                .and(Math.min(yes, counted.length - yes) < Enough.FOR_A_VARIANCE ? Status.FEW_EVENTS : Status.OK);
    }

    /** @param link the mean is taken of {@code values} on this link's scale */
    private Estimate of(Key key, Scale scale, double[] values, Link link) {
        double[] counted = counted(values);
        if (counted.length == 0) {
            return Estimate.without(key, scale, Status.NO_ROWS);
        }
        if (Stats.isConstant(counted)) {
            return Estimate.without(key, scale, Status.NO_VARIATION)
                    .withValue(link.inverse().applyAsDouble(counted[0]));
        }
        double mean = Stats.mean(values, weights);
        double total = Stats.sum(weights);
        double value = link.inverse().applyAsDouble(mean);
        Lift.Errors errors = lift.of(
                Rows.compute(
                        values.length,
                        i -> weights[i] > 0
                                ? weights[i] / lift.weighting().weights()[i] * (values[i] - mean) / total
                                : 0),
                Rows.compute(values.length, i -> weights[i] / total));
        Estimate found =
                lift.estimate(key, scale, value, errors.times(1 / link.slope().applyAsDouble(value)));
        // A mean of few people has Student's degrees of freedom.
        return new Estimate(
                        key,
                        scale,
                        found.statuses(),
                        found.value(),
                        found.influence(),
                        new Widening(found.widening().factor(), independent()),
                        found.counts())
                .and(counted.length < Enough.FOR_A_VARIANCE ? Status.FEW_EVENTS : Status.OK);
    }

    /** The effective number of rows, or of clusters. */
    private double independent() {
        Units units = lift.weighting().sample().units();
        double[] totals = new double[units.count()];
        IntStream.range(0, weights.length).forEach(i -> totals[units.ids()[i]] += weights[i]);
        return Stats.effectiveSize(totals);
    }

    private double[] counted(double[] values) {
        return Rows.pick(values, Rows.where(values.length, i -> weights[i] > 0));
    }
}
