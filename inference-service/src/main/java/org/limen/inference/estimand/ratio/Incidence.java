package org.limen.inference.estimand.ratio;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.limen.core.numeric.Rows;
import org.limen.core.survival.KaplanMeier;
import org.limen.inference.estimand.marker.MarkerBin;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Outcome;

/**
 * The weighted Aalen-Johansen curve in each bin, with nothing adjusted for. It is given at even steps, and not at anyone's
 * own time. A curve ends where its follow-up does.
 *
 * @param reference empty without a reference arm
 */
public record Incidence(double[] times, List<double[]> bins, double[] reference) {

    private static final int STEPS = 60;

    /** @param marker the sample's, as the caller would write it */
    static Incidence of(
            Weighting weighting, double[] marker, List<MarkerBin> bins, Optional<Weighting> reference, double horizon) {
        double[] times = Rows.compute(STEPS + 1, k -> k == STEPS ? horizon : horizon * k / STEPS);
        return new Incidence(
                times,
                bins.stream()
                        .map(bin -> curve(weighting, i -> bin.holds(marker[i]), times))
                        .toList(),
                reference.map(arm -> curve(arm, i -> true, times)).orElse(new double[0]));
    }

    private static double[] curve(Weighting weighting, IntPredicate inside, double[] times) {
        Outcome.TimeToEvent timed = (Outcome.TimeToEvent) weighting.sample().outcome();
        double[] weights = Rows.compute(
                timed.time().length, i -> inside.test(i) ? weighting.weights()[i] : 0);
        double last = Arrays.stream(Rows.pick(timed.time(), Rows.where(weights.length, i -> weights[i] > 0)))
                .max()
                .orElse(-1);
        KaplanMeier curve = KaplanMeier.ofEvents(timed.time(), timed.values(), weights);
        return Arrays.stream(times)
                .filter(time -> time <= last)
                .map(curve::risk)
                .toArray();
    }
}
