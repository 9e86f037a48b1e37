package org.limen.inference.checks;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.inference.sampling.SamplingStrata;
import org.limen.inference.sampling.WeightedCohort;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Doubt;

/** Finds sampling strata whose weights were estimated from too few markers to show the variance within them. */
final class ThinStrata {
    /** Thin strata matter once they hold this share of the rows or of the events. */
    private static final double THIN_SHARE = 0.05;

    private ThinStrata() {}

    static List<Doubt> of(WeightedCohort weighted) {
        Optional<Weighting.TwoPhase> estimated =
                weighted.weighting().twoPhase().filter(design -> design.strata().isPresent());
        if (estimated.isEmpty()) {
            return List.of();
        }
        Cohort cohort = weighted.cohort();
        SamplingStrata strata = weighted.sampling().strata();
        double[] cohortWeights = estimated.get().cohortWeights();
        List<int[]> thin = Arrays.stream(Rows.byCode(strata.codes()))
                .filter(rows -> cohortWeights[rows[0]] > 0 && SamplingStrata.isThin(cohort, rows))
                .toList();
        if (cohort.stake(thin.stream().flatMapToInt(Arrays::stream).toArray()).larger() < THIN_SHARE) {
            return List.of();
        }
        int[] worst = Collections.max(
                thin, Comparator.comparingDouble(rows -> cohort.stake(rows).larger()));
        return List.of(Doubt.everywhere(
                Status.THIN_STRATUM,
                cohort.notice(
                        "THIN_STRATUM",
                        "Only " + cohort.countSampled(worst) + " of the " + Text.count(worst.length, "row")
                                + " in the sampling stratum (" + strata.labels().get(strata.codes()[worst[0]])
                                + ") have a marker"
                                + (thin.size() == 1 ? "" : ", and " + (thin.size() - 1) + " more are as thin")
                                + "; standard errors may be too small. If you named strata, use coarser ones.")));
    }
}
