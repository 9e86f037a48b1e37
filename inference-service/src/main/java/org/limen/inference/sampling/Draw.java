package org.limen.inference.sampling;

import java.util.Optional;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Share;

/**
 * The sampling as a random draw from the cohort, by which a weighted mean's error is judged. Every array is on the
 * cohort's rows.
 *
 * @param target each row's weight in the figure to be reproduced
 * @param staying its weight once completers are weighted to stand for dropouts
 * @param weights its weight in the sample; 0 without a marker
 * @param probability π
 * @param strata present if the weights add up to their sizes, which removes the error between them
 */
record Draw(
        Cohort cohort,
        double[] target,
        double[] staying,
        double[] weights,
        double[] probability,
        Optional<int[]> strata) {
    private static final int BISECTIONS = 40;

    /** The sampling error of Σ weight × effect, where the effects add up to about 0 over the cohort. */
    final class Noise {
        /** What each row adds if it is drawn. */
        private final double[] steps;
        /** The variance that the rows' own draws do not account for. */
        private final double extra;

        private final double variance;

        /** @param ofTarget whether the figure is compared with the target's, and not with the completers' */
        Noise(double[] effects, boolean ofTarget) {
            double[] centred = centred(effects);
            steps = Rows.compute(effects.length, i -> staying[i] * centred[i] / probability[i]);
            double[] excess = excess();
            double ofCohort = 0;
            double ofSample = 0;
            double ofStaying = 0;
            for (int i = 0; i < steps.length; i++) {
                ofCohort += probability[i] * (1 - probability[i]) * steps[i] * steps[i];
                ofSample += weights[i] > 0
                        ? (1 - probability[i])
                                * steps[i]
                                * steps[i]
                                / excess[cohort.outcome().isEvent(i) ? 1 : 0]
                        : 0;
                ofStaying +=
                        ofTarget ? Math.max(0, staying[i] * (staying[i] - target[i])) * effects[i] * effects[i] : 0;
            }
            // The variance can be estimated from the cohort or from the sample. Where weights are blank the first rests
            // on
            // guessed probabilities, so the larger of the two is used.
            extra = Math.max(0, ofSample - ofCohort) + ofStaying + withinClusters(centred);
            variance = ofCohort + extra;
        }

        double standardError() {
            return Math.sqrt(variance);
        }

        /**
         * Whether chance gives so large a {@code difference} with probability under {@code alpha}. A rare category's
         * error is far from normal, so Chernoff's bound has to agree.
         */
        boolean excludes(double difference, double alpha) {
            double critical = Share.critical(alpha);
            if (difference * difference <= critical * variance || variance == 0) {
                return variance == 0 && difference != 0;
            }
            double low = 0;
            double high = 8 * Math.sqrt(critical / variance);
            double side = Math.signum(difference);
            for (int step = 0; step < BISECTIONS; step++) {
                double tilt = (low + high) / 2;
                double[] cumulant = cumulant(side * tilt);
                if (2 * (tilt * Math.abs(difference) - cumulant[0]) > critical) {
                    return true;
                }
                boolean rising = Math.abs(difference) > side * cumulant[1];
                low = rising ? tilt : low;
                high = rising ? high : tilt;
            }
            return false;
        }

        /** The cumulant generating function at {@code t}, and its slope. */
        private double[] cumulant(double t) {
            double value = t * t * extra / 2;
            double slope = t * extra;
            for (int i = 0; i < steps.length; i++) {
                if (probability[i] < 1) {
                    double raised = probability[i] * Math.exp(Math.min(500, t * steps[i]));
                    value += Math.log(1 - probability[i] + raised) - t * probability[i] * steps[i];
                    slope += steps[i] * (raised / (1 - probability[i] + raised) - probability[i]);
                }
            }
            return new double[] {value, slope};
        }

        /** Markers may have been measured by whole clusters. */
        private double withinClusters(double[] centred) {
            if (!cohort.units().clustered()) {
                return 0;
            }
            double[] errors = Rows.compute(centred.length, i -> (weights[i] - staying[i]) * centred[i]);
            double[] sums = new double[cohort.units().count()];
            double[] sizes = new double[sums.length];
            for (int i = 0; i < errors.length; i++) {
                sums[cohort.units().ids()[i]] += errors[i];
                sizes[cohort.units().ids()[i]]++;
            }
            double each = Stats.sum(errors) / errors.length;
            Stats.addScaled(sums, -each, sizes);
            return Math.max(0, Stats.dot(sums, sums) - Stats.dot(errors, errors));
        }
    }

    Noise noise(double[] effects, boolean ofTarget) {
        return new Noise(effects, ofTarget);
    }

    /** The weighted count of non-cases, and of cases, over the true count; at least 1. The variance is divided by it, or
     * weights that are too large would widen the margin that they are judged by. */
    private double[] excess() {
        double[] weighted = new double[2];
        double[] counted = new double[2];
        for (int i = 0; i < weights.length; i++) {
            int side = cohort.outcome().isEvent(i) ? 1 : 0;
            weighted[side] += weights[i];
            counted[side] += staying[i];
        }
        return Rows.compute(2, side -> counted[side] > 0 ? Math.max(1, weighted[side] / counted[side]) : 1);
    }

    private double[] centred(double[] effects) {
        if (strata.isEmpty()) {
            return effects;
        }
        int[] codes = strata.get();
        double[] sums = new double[Rows.levels(codes)];
        double[] totals = new double[sums.length];
        for (int i = 0; i < codes.length; i++) {
            sums[codes[i]] += staying[i] * effects[i];
            totals[codes[i]] += staying[i];
        }
        return Rows.compute(codes.length, i -> staying[i] > 0 ? effects[i] - sums[codes[i]] / totals[codes[i]] : 0);
    }
}
