package org.limen.inference.checks;

import java.util.List;
import org.limen.core.message.Status;
import org.limen.inference.sampling.SelfCheck;
import org.limen.inference.sampling.WeightedCohort;
import org.limen.inference.study.Doubt;

/** Finds weights that do not reproduce the cohort, by the figures of the design's {@link SelfCheck}. */
final class SamplingMismatch {
    private SamplingMismatch() {}

    /** A wrong risk concerns its own horizon, and a wrong covariate every horizon. */
    static List<Doubt> of(WeightedCohort weighted) {
        SelfCheck check = weighted.review().check();
        if (!check.fails()) {
            return List.of();
        }
        boolean everyHorizon = check.covariates().stream().anyMatch(SelfCheck.Figure::mismatch);
        return List.of(new Doubt(
                Status.SAMPLING_MISMATCH,
                weighted.sampling().explain(check, !UnsampledParts.of(weighted).isEmpty()),
                row -> everyHorizon || check.risks().get(row.endpoint()).mismatch()));
    }
}
