package org.limen.cli.simulate;

import static org.limen.core.numeric.Logistic.expit;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;

/** Designs that are unkind to the default estimator, or that exercise what the paper's do not. */
final class StressDesigns {
    private static final List<Double> THRESHOLDS = List.of(-1.0, -0.5, 0.0, 0.5);
    private static final Model.Marker LINEAR_MARKER = (w, r, shared) -> 0.4 * w[0] - 0.3 * w[1] + r.nextGaussian();

    private StressDesigns() {}

    /** Confounding through a product of two covariates, which no additive model sees. */
    static Model interaction() {
        return new Model(
                List.of("W1", "W2"),
                r -> new double[] {r.nextDouble(-1, 1), r.nextDouble(-1, 1)},
                (w, r, shared) -> 1.5 * w[0] * w[1] + r.nextGaussian(),
                (a, w, shared) -> expit(-2.6 - 0.5 * a + 2.5 * w[0] * w[1]),
                THRESHOLDS,
                Model.Extras.NONE);
    }

    /** A third of the markers tied at a detection limit. */
    static Model detectionLimit() {
        Model model = linear(2, -2.8);
        return new Model(
                model.covariates(),
                model.baseline(),
                (w, r, shared) -> Math.max(-0.48, LINEAR_MARKER.draw(w, r, shared)),
                model.risk(),
                List.of(-0.48, -0.4, 0.0, 0.5),
                Model.Extras.NONE);
    }

    /** Two confounders among {@code covariates} standard normals. */
    static Model linear(int covariates, double intercept) {
        return new Model(
                IntStream.rangeClosed(1, covariates).mapToObj(j -> "W" + j).toList(),
                r -> Rows.compute(covariates, j -> r.nextGaussian()),
                LINEAR_MARKER,
                (a, w, shared) -> expit(intercept - 0.5 * a + 0.6 * w[0] - 0.4 * w[1]),
                THRESHOLDS,
                Model.Extras.NONE);
    }

    /** Clusters of 25 that share an unmeasured shift in the marker, and another in the risk. */
    static Model clusters() {
        Model model = linear(2, -2.8);
        return new Model(
                model.covariates(),
                model.baseline(),
                (w, r, shared) -> 0.4 * w[0] - 0.3 * w[1] + 0.6 * shared.nextGaussian() + 0.8 * r.nextGaussian(),
                (a, w, shared) -> expit(-2.8 - 0.5 * a + 0.6 * w[0] - 0.4 * w[1] + 0.8 * shared.nextGaussian()),
                THRESHOLDS,
                Model.Extras.NONE.inClustersOf(25));
    }

    /** Villages of 50 that share most of the marker, and a shift in the risk. */
    static Model villages() {
        return new Model(
                List.of("W1", "W2"),
                linear(2, 0).baseline(),
                (w, r, shared) -> 2 * shared.nextGaussian() + r.nextGaussian(),
                (a, w, shared) -> expit(-2.3 - 0.15 * a + 0.3 * w[0] + 0.6 * shared.nextGaussian()),
                List.of(-2.0, 0.0, 1.5, 2.5),
                Model.Extras.NONE.inClustersOf(50));
    }

    /** A case-cohort trial in which those most at risk seldom reach a high marker. */
    static Model confoundedRare() {
        return new Model(
                List.of("W1"),
                r -> new double[] {r.nextGaussian()},
                (w, r, shared) -> -0.7 * w[0] + r.nextGaussian(),
                (a, w, shared) -> expit(-4.1 - 0.6 * a + 0.8 * w[0]),
                List.of(-1.0, 0.0, 0.5, 0.8),
                Model.Extras.NONE.sampled(Model.Sampler.caseCohort(0.15)));
    }

    /** 4% of people, who hold a third of the risk, hardly ever respond. */
    static Model hiddenGroup() {
        return new Model(
                List.of("W1", "rare"),
                r -> new double[] {r.nextGaussian(), r.nextDouble() < 0.04 ? 1 : 0},
                (w, r, shared) -> -3 * w[1] + r.nextGaussian(),
                (a, w, shared) -> expit(-3.2 - 0.2 * a + 2.6 * w[1]),
                List.of(-9.0, -2.0, -0.5),
                Model.Extras.NONE);
    }

    /** Confounding by the product of two steps, which has almost no main effects. */
    static Model steps() {
        ToDoubleFunction<double[]> patch = w -> (w[0] > 0.15) == (w[1] > -0.25) ? 1 : -1;
        return new Model(
                List.of("W1", "W2", "W3", "W4"),
                r -> Rows.compute(4, j -> r.nextDouble(-1, 1)),
                (w, r, shared) -> 0.5 * patch.applyAsDouble(w) + r.nextGaussian(),
                (a, w, shared) -> expit(-1.6 - 0.4 * a + 0.8 * patch.applyAsDouble(w)),
                List.of(-1.0, 0.0, 0.5),
                Model.Extras.NONE);
    }

    /** A confounded marker with no effect. The risk is exactly 0.05 at every threshold: the boundary of every null. */
    static Model flat() {
        return new Model(
                List.of("W1", "W2"),
                r -> new double[] {r.nextDouble(), r.nextGaussian()},
                (w, r, shared) -> 1.5 * (w[0] - 0.5) + r.nextGaussian(),
                (a, w, shared) -> 0.02 + 0.06 * w[0],
                THRESHOLDS,
                Model.Extras.NONE);
    }

    /** Weibull event times; half the cohort is censored, at a rate that depends on the marker and the covariates. */
    static Model survival() {
        Model model = linear(2, 0);
        return new Model(
                model.covariates(),
                model.baseline(),
                LINEAR_MARKER,
                (a, w, shared) -> -Math.expm1(-Math.exp(-1.7 - 0.5 * a + 0.6 * w[0] - 0.4 * w[1])),
                THRESHOLDS,
                Model.Extras.NONE.censored((a, w) -> Math.exp(-0.22 - 0.3 * a + 0.4 * w[0])));
    }

    /** A placebo-controlled vaccine trial with a log10 titer, measured in cases and in a fifth of the other vaccinees. */
    static Model trial() {
        Model.Chance untreated = (a, w) -> -2.9 + 0.025 * (w[0] - 45) + 0.7 * w[2];
        return new Model(
                List.of("age", "female", "high_risk"),
                r -> new double[] {r.nextInt(18, 76), r.nextInt(2), r.nextDouble() < 0.3 ? 1 : 0},
                (w, r, shared) -> Math.max(
                        1,
                        Math.rint(100 * r.nextGaussian(2.3 - 0.012 * (w[0] - 45) + 0.1 * w[1] - 0.2 * w[2], 0.55))
                                / 100),
                (a, w, shared) -> expit(untreated.of(a, w) - 1.0 * (a - 1.2)),
                List.of(1.0, 1.8, 2.2, 2.5),
                Model.Extras.NONE
                        .sampled(Model.Sampler.caseCohort(0.2))
                        .withPlacebo((a, w) -> expit(untreated.of(a, w))));
    }

    /** As {@link #survival}, where a third die first; {@code share} of those without the event have a marker. */
    static Model competing(double share) {
        Model model = survival();
        return model.with(model.extras().recorded(Model.Records.COMPETING).sampled(Model.Sampler.caseCohort(share)));
    }

    /** A case-cohort trial with eight correlated markers that share a confounder, and of which none matters. */
    static Model nullMarkers() {
        Model model = linear(2, 0);
        return new Model(
                model.covariates(),
                model.baseline(),
                LINEAR_MARKER,
                (a, w, shared) -> expit(-3.2 + 0.6 * w[0] - 0.4 * w[1]),
                THRESHOLDS,
                Model.Extras.NONE.sampled(Model.Sampler.caseCohort(0.2)).recorded(Model.Records.MANY_MARKERS));
    }
}
