package org.limen.cli.simulate;

import java.util.List;
import java.util.function.ToIntFunction;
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

    /** The probability that a marker is measured, given the outcome, the follow-up (1 without times) and W. */
    interface Sampler {
        double of(double y, double time, double[] w);

        /** Every case, and this share of the others. */
        static Sampler caseCohort(double share) {
            return (y, time, w) -> y > 0 ? 1 : share;
        }
    }

    /** Every case, and some controls for each who have the same {@code key} of W. */
    record Matched(int controls, ToIntFunction<double[]> key) implements Sampler {
        @Override
        public double of(double y, double time, double[] w) {
            return y > 0 ? 1 : 0;
        }
    }

    /**
     * What hides or adds to the full data.
     *
     * @param observed P(Δ = 1 | A, W)
     * @param censoringRate if not null, the outcome is a time to an event
     * @param placeboRisk if not null, half the rows are a placebo arm with no marker
     */
    record Extras(
            Chance observed,
            Sampler sampled,
            int clusterSize,
            @Nullable Chance censoringRate,
            @Nullable Chance placeboRisk,
            Records records) {
        static final Extras NONE = observed((a, w) -> 1);

        static Extras observed(Chance observed) {
            return new Extras(observed, Sampler.caseCohort(1), 1, null, null, Records.TIDY);
        }

        Extras sampled(Sampler sampler) {
            return new Extras(observed, sampler, clusterSize, censoringRate, placeboRisk, records);
        }

        Extras inClustersOf(int size) {
            return new Extras(observed, sampled, size, censoringRate, placeboRisk, records);
        }

        Extras censored(Chance rate) {
            return new Extras(observed, sampled, clusterSize, rate, placeboRisk, records);
        }

        Extras withPlacebo(Chance risk) {
            return new Extras(observed, sampled, clusterSize, censoringRate, risk, records);
        }

        Extras recorded(Records other) {
            return new Extras(observed, sampled, clusterSize, censoringRate, placeboRisk, other);
        }
    }

    /** How a design's file departs from a tidy one. */
    enum Records {
        TIDY,
        /** A case's outcome is a severity, from 1 to {@link Simulator#WORST_SCORE}. */
        SEVERITY,
        /** The first covariate is known only with the marker. */
        PHASE_TWO_COVARIATE,
        /** The first covariate is blank for half, at random. */
        BLANK_COVARIATE,
        /** People with no outcome have no marker either. */
        UNSAMPLED_DROPOUTS,
        /** Follow-up may end in a competing event, at {@link Simulator#competingRate}. */
        COMPETING,
        /** There are {@link Simulator#MARKERS} markers: A, and noisy copies of it, from very like it to little. */
        MANY_MARKERS,
        /** The last covariate numbers the sites, and is written as a name. */
        SITES,
        /** There is a column of the protocol's weights. */
        WEIGHTS,
        /** The same, and 30% of the cases' assays failed. */
        LOST_ASSAYS;

        boolean hasWeights() {
            return this == WEIGHTS || this == LOST_ASSAYS;
        }
    }

    Model with(Extras other) {
        return new Model(covariates, baseline, marker, risk, thresholds, other);
    }
}
