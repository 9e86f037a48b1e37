package org.limen.cli.simulate;

import static org.limen.core.numeric.Logistic.expit;

import java.util.List;
import org.limen.cli.simulate.Model.Extras;
import org.limen.cli.simulate.Model.Records;
import org.limen.cli.simulate.Model.Sampler;

/** One population, with about 5% risk, whose markers are sampled in the ways of real trials. */
final class SamplingDesigns {
    private static final double SHARE = 0.15;
    private static final Extras CASE_COHORT = Extras.NONE.sampled(Sampler.caseCohort(SHARE));
    /** About half leave before the study ends, the frail more often. */
    private static final Extras LEAVING = Extras.NONE.censored((a, w) -> Math.exp(-0.7 + 0.4 * w[1]));

    private SamplingDesigns() {}

    static Model caseCohort(Records records) {
        return model(CASE_COHORT.recorded(records));
    }

    /** The frail are oversampled, and so is the upper third of the score. */
    static Model stratified(Records records) {
        return model(Extras.NONE
                .sampled((y, time, w) -> y > 0 ? 1 : 0.08 * (1 + 2 * w[1]) * (w[0] > 0.43 ? 2 : 1))
                .recorded(records));
    }

    /** All severe cases, and half of the mild ones. */
    static Model severity() {
        return model(Extras.NONE
                .sampled((y, time, w) -> y == 0 ? SHARE : y > 5 ? 1 : 0.5)
                .recorded(Records.SEVERITY));
    }

    /** Cases after the horizon are sampled like anyone else. */
    static Model lateCases() {
        return model(Extras.NONE.censored((a, w) -> 0.1).sampled((y, time, w) -> y > 0 && time <= 1 ? 1 : SHARE));
    }

    /** Controls come from those who completed the study, and from {@code dropouts} of the rest. */
    static Model completers(double dropouts, Records records) {
        return model(LEAVING.sampled((y, time, w) -> y > 0 ? 1 : time == Simulator.STUDY_END ? 0.3 : dropouts)
                .recorded(records));
    }

    /** Controls are sampled whatever their follow-up. */
    static Model censored() {
        return model(LEAVING.sampled(Sampler.caseCohort(SHARE)));
    }

    static Model dropouts() {
        return model(Extras.observed((a, w) -> expit(1.3 - 0.5 * w[0] - 0.5 * w[1]))
                .sampled(Sampler.caseCohort(SHARE))
                .recorded(Records.UNSAMPLED_DROPOUTS));
    }

    /** Three controls for each case, of the same frailty and the same quarter of a standard deviation of the score. */
    static Model matched() {
        return model(Extras.NONE.sampled(new Model.Matched(3, w ->
                (int) (2 * Math.floor(4 * Math.max(0, w[0] + 6)) + w[1]))));
    }

    /** Controls thin out smoothly toward the low end of the score. */
    static Model thinning() {
        return model(Extras.NONE.sampled((y, time, w) -> y > 0 ? 1 : expit(-2 + 1.2 * w[0])));
    }

    /** No sample was kept for the frail. */
    static Model unsampledGroup() {
        return model(Extras.NONE.sampled((y, time, w) -> w[1] == 1 ? 0 : y > 0 ? 1 : SHARE));
    }

    private static Model model(Extras extras) {
        return new Model(
                List.of("score", "frail"),
                r -> new double[] {r.nextGaussian(), r.nextDouble() < 0.3 ? 1 : 0},
                (w, r, shared) -> -0.5 * w[0] - 0.3 * w[1] + r.nextGaussian(),
                (a, w, shared) -> expit(-3.8 - 0.5 * a + 0.6 * w[0] + 0.8 * w[1]),
                List.of(-1.0, 0.0, 0.5),
                extras);
    }
}
