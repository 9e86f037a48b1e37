package org.limen.cli.simulate;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.limen.cli.simulate.Model.Extras;
import org.limen.cli.simulate.Model.Records;
import org.limen.cli.simulate.Model.Sampler;
import org.limen.core.numeric.Logistic;

/**
 * Case-cohort trials against placebo, with censoring, in which a Cox model holds unless the design says otherwise. Half the rows
 * are vaccinees, about 2.5% of whom are seen to be cases by time 1.
 */
final class CorrelatesDesigns {
    private static final double LIMIT = -0.7;
    private static final double FLOOR = -1;

    private static final Extras TRIAL = Extras.NONE
            .censored((a, w) -> 0.25 * (1 + w[1]))
            .sampled(Sampler.caseCohort(0.15))
            .withPlacebo((a, w) -> risk(-2.9, w));

    private CorrelatesDesigns() {}

    static Model protective() {
        return model(a -> a, a -> -4.4 - 0.5 * a, TRIAL);
    }

    /** There are eight markers, and none matters. */
    static Model useless() {
        return model(a -> a, a -> -4.05, TRIAL.recorded(Records.MANY_MARKERS));
    }

    /** Three in ten are under the assay's limit and share one value, whose risk is {@code jump} above the straight line's logarithm. */
    static Model floor(double jump) {
        return model(a -> a < LIMIT ? FLOOR : a, a -> -4.25 - 0.5 * jump - 0.5 * a + (a == FLOOR ? jump : 0), TRIAL);
    }

    /** Protection sets in around 0.5, and is the same at any lower value. */
    static Model bend() {
        return model(a -> a, a -> -3.8 - 2 * Logistic.expit(2.5 * (a - 0.5)), TRIAL);
    }

    private static Model model(DoubleUnaryOperator assay, DoubleUnaryOperator logHazard, Extras extras) {
        return new Model(
                List.of("score", "frail"),
                r -> new double[] {r.nextGaussian(), r.nextDouble() < 0.3 ? 1 : 0},
                (w, r, shared) -> assay.applyAsDouble(-0.5 * w[0] - 0.3 * w[1] + r.nextGaussian()),
                (a, w, shared) -> risk(logHazard.applyAsDouble(a), w),
                List.of(FLOOR),
                extras);
    }

    private static double risk(double logHazard, double[] w) {
        return -Math.expm1(-Math.exp(logHazard + 0.6 * w[0] + 0.8 * w[1]));
    }
}
