package org.limen.inference.workflow;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Support;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Nuisances.Fitted;

/** The workflow's source of fluctuations. Arrays pass by reference, as for {@link Nuisances}. */
public interface Targeting {
    /**
     * Binds a sample and the fits that all its thresholds share.
     *
     * @param shared Q and G, or the hazards on {@code timeGrid}; none unless the srTMLE is wanted
     */
    Targeter on(Weighting sample, Map<NuisanceKind, Fitted> shared, double[] timeGrid);

    /** Targets one sample, from any thread. Each method gives one answer for each entry. */
    interface Targeter {
        /** Steps 1 to 3: Q*. */
        List<double[]> fluctuate(Outcome endpoint, List<Entry> entries);

        /** Steps 5 to 7, under the sample's design. */
        List<Targeted> target(Outcome endpoint, List<Entry> entries);

        /** The same with the weights taken as known, so that each influence function is D times its row's weight. */
        List<Targeted> targetAsWeighted(Outcome endpoint, List<Entry> entries);

        /** The risk at each marker value, as a spline. The weights are taken as known. */
        Splines splines(Outcome endpoint, SplineEntry entry);
    }

    /** The oriented markers from {@code from} to just under {@code to}, and each row's probability of having one. */
    record Interval(double from, double to, double[] probability) {}

    /**
     * Splines to target. The contract's {@code TargetSplinesRequest} describes each part.
     *
     * @param risks one for each anchor
     */
    record SplineEntry(
            double[] anchors,
            List<double[]> risks,
            List<Interval> bins,
            List<Interval> windows,
            List<double[]> knots) {}

    /** One spline on the scale of [0, 1], with an influence function for each knot. */
    record Spline(double[] logits, List<double[]> influence, double[][] modelExcess) {}

    /** Each set of knots' spline, and each window's status and support. */
    record Splines(List<Spline> splines, List<Targeted> windows) {}

    /**
     * One estimate to make.
     *
     * @param threshold oriented
     * @param projection H on every cohort row, if π is to be targeted
     * @param along makes it an estimate along a weight, which the threshold then only names. A call's entries are all of one kind.
     */
    record Entry(
            double threshold,
            Estimator estimator,
            Map<NuisanceKind, Fitted> fits,
            Optional<double[]> projection,
            Optional<Along> along) {

        public Entry(
                double threshold, Estimator estimator, Map<NuisanceKind, Fitted> fits, Optional<double[]> projection) {
            this(threshold, estimator, fits, projection, Optional.empty());
        }

        public Entry(double threshold, Along along) {
            this(threshold, Estimator.SRTMLE, Map.of(), Optional.empty(), Optional.of(along));
        }

        Entry with(double[] projected) {
            return new Entry(threshold, estimator, fits, Optional.of(projected), along);
        }
    }

    /**
     * The mean of Q under another law of the marker.
     *
     * @param weight that law over the marker's own, given W
     * @param elsewhere Q, or the hazards, at a marker drawn from it; empty for those at the row's own
     */
    record Along(double[] weight, Map<NuisanceKind, Fitted> elsewhere) {}

    /** An estimate on the scale of [0, 1]; the status says which parts it has. */
    record Targeted(
            Status status,
            double estimate,
            double standardError,
            double modelStandardError,
            Optional<double[]> influence,
            Support support) {

        /** D itself, for an estimate that took these weights as known; 0 on rows without weight. */
        public Optional<double[]> unweighted(double[] weights) {
            double mean = Stats.sum(weights) / weights.length;
            return influence.map(weighted ->
                    Rows.compute(weights.length, s -> weights[s] > 0 ? weighted[s] * mean / weights[s] : 0));
        }
    }
}
