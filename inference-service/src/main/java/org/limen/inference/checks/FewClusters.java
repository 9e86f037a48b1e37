package org.limen.inference.checks;

import java.util.List;
import org.limen.core.message.Status;
import org.limen.inference.sampling.WeightedCohort;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Doubt;

/** Finds a cohort with too few clusters for a cluster-robust variance. */
final class FewClusters {
    private static final int LEAST_CLUSTERS = 10;

    private FewClusters() {}

    static List<Doubt> of(WeightedCohort weighted) {
        Cohort cohort = weighted.cohort();
        long clusters = cohort.unitsUpTo(LEAST_CLUSTERS);
        return cohort.units().clustered() && clusters < LEAST_CLUSTERS
                ? List.of(Doubt.everywhere(
                        Status.FEW_CLUSTERS,
                        cohort.notice(
                                "FEW_CLUSTERS",
                                "There are only " + clusters + " clusters; intervals may be too narrow.")))
                : List.of();
    }
}
