package org.limen.inference.sampling;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.limen.core.message.Notice;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.SamplingRule;

/** A cohort's sampling design: how its rows with a marker stand for all of it (Appendix E). */
public sealed interface Sampling permits Sampling.Everyone, GivenWeights, EstimatedWeights {
    /** Markers that the design sets aside are blank here. */
    Cohort cohort();

    SamplingStrata strata();

    /** The same design for another marker, which was measured on the same rows. */
    Sampling on(Cohort other);

    /** Weighs the sampled rows for one split into folds. */
    Weighting weigh(Models models);

    /** Says what the design is, and checks a weighting against the cohort. */
    Review review(Weighting weighting);

    /** Those who left early, if hardly any of them were sampled. */
    Optional<Dropouts> dropouts();

    /**
     * Says how a self-check failed, and what may mend it.
     *
     * @param partUnsampled whether a part of the cohort has no markers, which is cause enough
     */
    default Notice explain(SelfCheck failed, boolean partUnsampled) {
        throw new IllegalStateException("this design has no self-check");
    }

    /** False if the rows may themselves be a weighted sample. */
    default boolean isOfWholeCohort() {
        return true;
    }

    /** The out-of-fold regressions that a design may ask for. They see only what is known without the marker. */
    interface Models {
        /** π, learned among these rows of the cohort. */
        double[] samplingProbability(int[] rows);

        /** Each row's probability of being censored by {@code time}. */
        double[] dropoutProbability(double time);

        /** Each row's probability of having an outcome. */
        double[] observationProbability();

        /** Gives everyone the same probabilities, which a design then scales to each stratum's share. */
        static Models unfitted(int size) {
            return new Models() {
                @Override
                public double[] samplingProbability(int[] rows) {
                    return Rows.filled(rows.length, 0.5);
                }

                @Override
                public double[] dropoutProbability(double time) {
                    return new double[size];
                }

                @Override
                public double[] observationProbability() {
                    return Rows.filled(size, 1);
                }
            };
        }
    }

    /** Refuses a design that leaves a stratum with nobody to stand for it. */
    static Sampling of(
            Cohort cohort,
            Optional<WeightColumn> weights,
            List<Variable> strata,
            SamplingRule rule,
            Consumer<Notice> notices) {
        weights.ifPresent(given -> given.warnOfZeros(cohort, notices));
        if (weights.isPresent()) {
            Optional<Dropouts> dropouts = Dropouts.find(cohort);
            GivenWeights given = new GivenWeights(
                    cohort, SamplingStrata.of(cohort, strata, dropouts), dropouts, weights.get(), rule.targeted());
            if (!rule.calibrated()) {
                return given;
            }
            given.requireWholeCohort();
        }
        if (weights.isEmpty() && cohort.sampledRows().length == cohort.rows()) {
            return new Everyone(cohort, SamplingStrata.of(cohort, strata, Optional.empty()));
        }
        return EstimatedWeights.of(cohort, weights, strata, rule, notices);
    }

    /** Every row has a marker, and stands for itself. */
    record Everyone(Cohort cohort, SamplingStrata strata) implements Sampling {
        @Override
        public Sampling on(Cohort other) {
            return new Everyone(other, strata);
        }

        @Override
        public Weighting weigh(Models models) {
            return Weighting.known(cohort, Rows.filled(cohort.rows(), 1));
        }

        @Override
        public Review review(Weighting weighting) {
            return Review.of(this, Review.Source.NONE, Rows.filled(cohort.rows(), 1), SelfCheck.NOT_MADE);
        }

        @Override
        public Optional<Dropouts> dropouts() {
            return Optional.empty();
        }
    }
}
