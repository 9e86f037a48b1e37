package org.limen.inference.checks;

import java.util.List;
import org.limen.inference.sampling.WeightedCohort;
import org.limen.inference.study.Doubt;

/** Looks for one kind of fault in a cohort, whatever is to be estimated on it. */
public interface Check {
    /** Those that know only who has a marker, and not its values. Markers with one design share their doubts. */
    List<Check> OF_DESIGN = List.of(
            UnsampledParts::of,
            SamplingMismatch::of,
            ThinStrata::of,
            UnfollowedParts::of,
            FewClusters::of,
            FewAtRisk::of);

    /** Those that read its values. */
    List<Check> OF_MARKER = List.of(BlankCovariates::of);

    List<Doubt> of(WeightedCohort cohort);

    static List<Doubt> run(List<Check> checks, WeightedCohort cohort) {
        return checks.stream().flatMap(check -> check.of(cohort).stream()).toList();
    }
}
