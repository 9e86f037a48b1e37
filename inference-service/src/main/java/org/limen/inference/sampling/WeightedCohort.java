package org.limen.inference.sampling;

import org.limen.inference.study.Cohort;

/** A cohort with its sampling design, the weights that the design gave, and how those compare with the cohort. */
public record WeightedCohort(Sampling sampling, Weighting weighting, Review review) {
    public static WeightedCohort of(Sampling sampling, Weighting weighting) {
        return new WeightedCohort(sampling, weighting, sampling.review(weighting));
    }

    public Cohort cohort() {
        return sampling.cohort();
    }
}
