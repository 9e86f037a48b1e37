package org.limen.inference.study;

import java.util.List;
import java.util.Optional;

/**
 * What the caller says of the sampling.
 *
 * @param strata the columns within which markers were sampled
 * @param phaseTwo the covariates without which a row counts as not sampled
 * @param targeted whether π is targeted, for the efficient estimator
 * @param learned whether π is learned from the covariates, and not only the strata's shares
 * @param calibrated whether given weights are rescaled to the strata's sizes
 * @param referenceWeighted whether given weights apply to the reference arm, if the caller says
 */
public record SamplingRule(
        List<String> strata,
        List<String> phaseTwo,
        boolean targeted,
        boolean learned,
        boolean calibrated,
        Optional<Boolean> referenceWeighted) {
    /** Weights are used as they are given. */
    public static final SamplingRule AS_GIVEN =
            new SamplingRule(List.of(), List.of(), false, false, false, Optional.empty());
}
