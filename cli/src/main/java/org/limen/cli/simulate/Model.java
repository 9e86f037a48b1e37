package org.limen.cli.simulate;

import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * How a design makes one person. {@code shared} gives the same draws to everyone in a cluster.
 *
 * @param covariates the names of W
 * @param thresholds those that a study uses by default
 */
public record Model(
        List<String> covariates, Baseline baseline, Marker marker, Risk risk, List<Double> thresholds, Extras extras) {
    /** Draws W. */
    interface Baseline {
        double[] draw(RandomGenerator own);
    }

    /** Draws A given W. */
    interface Marker {
        double draw(double[] w, RandomGenerator own, RandomGenerator shared);
    }

    /** P(Y = 1 | A, W) or, for a time-to-event design, the risk by time 1. */
    interface Risk {
        double of(double a, double[] w, RandomGenerator shared);
    }

    /** A probability or rate that depends on A and W. */
    interface Chance {
        double of(double a, double[] w);
    }

    /**
     * What hides or adds to the full data.
     *
     * @param observed P(Δ = 1 | A, W)
     * @param controlsSampled the chance that a control's marker is measured; cases' always are
     * @param censoringRate if not null, the outcome is a time to an event
     * @param placeboRisk if not null, half the rows are a placebo arm with no marker
     */
    record Extras(
            Chance observed,
            double controlsSampled,
            int clusterSize,
            @Nullable Chance censoringRate,
            @Nullable Chance placeboRisk) {
        static final Extras NONE = observed((a, w) -> 1);

        static Extras observed(Chance observed) {
            return new Extras(observed, 1, 1, null, null);
        }
    }

    Model with(Extras other) {
        return new Model(covariates, baseline, marker, risk, thresholds, other);
    }
}
