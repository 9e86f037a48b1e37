package org.limen.cli.simulate;

import static org.limen.core.numeric.Logistic.expit;

import java.util.List;
import java.util.random.RandomGenerator;

/** The designs of Section 6 and Appendices D and E. */
final class PaperDesigns {
    private static final double MEAN_RISK = 0.04;

    private PaperDesigns() {}

    /** Section 6.1. */
    static Model efficiency(double wave, double offset) {
        return new Model(
                List.of("W1", "W2", "W3"),
                r -> new double[] {
                    truncatedNormal(r, 0.5, 0.75, -0.75, 1.5),
                    r.nextDouble() < 0.6 ? 1 : 0,
                    r.nextDouble() < 0.3 ? 1 : 0
                },
                (w, r, shared) -> truncatedNormal(r, (0.8 + w[0] + (w[1] + w[2]) / 2) / 2, 0.5, 0, 2),
                (a, w, shared) ->
                        expit(offset + 0.75 * w[0] - 0.2 + 0.5 * (w[1] + w[2]) - a + wave * 2 * Math.sin(6 * a)),
                List.of(0.0, 0.25, 0.5, 0.75, 1.0, 1.25),
                Model.Extras.observed((a, w) -> expit(-1 + w[0] + w[1] + w[2])));
    }

    /** Section 6.2. */
    static Model missingness(double wave) {
        return efficiency(1, -3)
                .with(Model.Extras.observed(
                        (a, w) -> expit(-1 + a + wave * 2 * Math.sin(6 * a) + w[0] + (w[1] + w[2]) / 2)));
    }

    /** Appendix D's coverage study. */
    static Model coverage() {
        return confounded(0.9375, MEAN_RISK / 0.032764, List.of(-2.0, -0.75, -0.59, -0.48, -0.39, -0.3));
    }

    /** Section 6.3, at the marker's median. */
    static Model confounding(double strength) {
        return confounded(
                strength,
                MEAN_RISK / Truth.risk(confounded(strength, 1, List.of()), Double.NEGATIVE_INFINITY, 1),
                List.of(-0.3));
    }

    /** Appendix E, at the marker's median. */
    static Model caseControl() {
        return new Model(
                List.of("W1", "W2", "W3"),
                r -> new double[] {r.nextDouble(-1, 1), r.nextDouble(-1, 1), r.nextExponential()},
                (w, r, shared) -> (r.nextExponential() + r.nextExponential() + r.nextExponential()) / 13,
                (a, w, shared) -> {
                    double first = Math.sin(3 * w[0]);
                    double second = Math.sin(3 * w[1]);
                    return expit(-4.7
                            + 0.49
                                    * (0.5
                                            - 1.5 * a
                                            + 0.25 * (w[0] + w[1] + w[2])
                                            + first
                                            + second
                                            + Math.log(1 + w[2])
                                            + 2 * w[0] * second
                                            + 2 * w[1] * first
                                            + w[2] * (first + a - 0.4 + Math.cos(3 * w[0]))));
                },
                List.of(0.2057),
                Model.Extras.NONE.sampled(Model.Sampler.caseCohort(0.1)));
    }

    private static Model confounded(double strength, double scale, List<Double> thresholds) {
        return new Model(
                List.of("W1", "W2"),
                r -> new double[] {r.nextDouble(), r.nextDouble()},
                (w, r, shared) -> r.nextGaussian(-0.6 * w[1], 0.3),
                (a, w, shared) -> scale
                        * 0.1
                        * expit(-1 - 1.3 * a - Math.exp(a) - 2 * a * a + w[0] - 0.25 * a * w[0] + strength * w[1]),
                thresholds,
                Model.Extras.NONE);
    }

    private static double truncatedNormal(
            RandomGenerator random, double mean, double deviation, double low, double high) {
        double value;
        do {
            value = random.nextGaussian(mean, deviation);
        } while (value < low || value > high);
        return value;
    }
}
