package org.limen.inference.checks;

import java.util.List;
import org.limen.inference.sampling.WeightedCohort;
import org.limen.inference.study.Doubt;

/** Looks for one kind of fault in a cohort, whatever is to be estimated on it. */
public interface Check {
    /** In the order in which their doubts are listed. */
    List<Check> ALL = List.of(
            UnsampledParts::of,
            SamplingMismatch::of,
            ThinStrata::of,
            BlankCovariates::of,
            UnfollowedParts::of,
            FewClusters::of,
            FewAtRisk::of);

    List<Doubt> of(WeightedCohort cohort);
}
