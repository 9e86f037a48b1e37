package org.limen.inference.workflow;

import java.util.List;
import org.limen.core.message.Notice;
import org.limen.inference.checks.Check;
import org.limen.inference.sampling.Review;
import org.limen.inference.sampling.Sampling;
import org.limen.inference.sampling.WeightedCohort;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Doubt;

/** A cohort that is ready to be estimated on: its first split, its design's review, and every doubt about it. */
public record CheckedCohort(Split split, Review review, List<Doubt> doubts) {
    static CheckedCohort of(Job job, Sampling sampling) {
        Split split = new Split(job, sampling);
        WeightedCohort weighted = WeightedCohort.of(sampling, split.weighting);
        return new CheckedCohort(
                split,
                weighted.review(),
                Check.ALL.stream().flatMap(check -> check.of(weighted).stream()).toList());
    }

    public Sampling sampling() {
        return split.sampling;
    }

    public Weighting weighting() {
        return split.weighting;
    }

    /** A notice that names this cohort. */
    public Notice notice(String code, String message) {
        return weighting().cohort().notice(code, message);
    }
}
