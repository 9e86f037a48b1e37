package org.limen.inference.design;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.limen.core.message.Remark;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;

/** A cohort's sampling design: how its rows with a marker stand for all of it (Appendix E). */
public sealed interface Sampling permits Sampling.Everyone, GivenWeights, EstimatedWeights {
    Cohort cohort();

    SamplingStrata strata();

    /** Weighs the sampled rows for one split into folds. */
    Weighting weigh(Models models);

    /**
     * What the caller says of the sampling.
     *
     * @param strata the columns within which markers were sampled
     * @param targeted whether π is targeted, for the efficient estimator
     * @param learned whether π is learned from the covariates, and not only the strata's shares
     */
    record Rule(List<String> strata, boolean targeted, boolean learned) {}

    /** The out-of-fold regressions that a design may ask for. */
    interface Models {
        /** π, learned among these rows of the cohort. */
        double[] chanceOfMarker(int[] rows);

        /** Each row's chance of being censored by {@code time}. */
        double[] chanceOfLeaving(double time);
    }

    /** Refuses a design that leaves a stratum with nobody to stand for it. */
    static Sampling of(
            Cohort cohort, Optional<double[]> weights, List<Variable> strata, Rule rule, Consumer<Remark> remarks) {
        SamplingStrata crossed = SamplingStrata.of(cohort, strata);
        if (weights.isPresent()) {
            return GivenWeights.checked(cohort, crossed, weights.get(), rule.targeted(), remarks);
        }
        return cohort.sampledRows().length == cohort.rows()
                ? new Everyone(cohort, crossed)
                : new EstimatedWeights(cohort, crossed, rule, remarks);
    }

    /** Every row has a marker, and stands for itself. */
    record Everyone(Cohort cohort, SamplingStrata strata) implements Sampling {
        @Override
        public Weighting weigh(Models models) {
            return Weighting.known(cohort, Rows.filled(cohort.rows(), 1));
        }
    }
}
