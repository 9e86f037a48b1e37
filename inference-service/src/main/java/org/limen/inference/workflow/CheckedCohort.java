package org.limen.inference.workflow;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.limen.inference.checks.BlankCovariates;
import org.limen.inference.checks.CohortChecks;
import org.limen.inference.checks.UnfollowedParts;
import org.limen.inference.sampling.Review;
import org.limen.inference.sampling.Sampling;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Doubt;

/** A cohort that is ready to be estimated on: its first split, its design's review, and every doubt about it. */
public record CheckedCohort(Split split, Review review, List<Doubt> doubts) {
    static CheckedCohort of(Job job, Sampling sampling) {
        Split split = new Split(job, sampling);
        Review review = sampling.review(split.weighting);
        return new CheckedCohort(
                split,
                review,
                Stream.of(
                                review.doubts(),
                                BlankCovariates.doubts(split.weighting),
                                UnfollowedParts.doubts(split.weighting),
                                new CohortChecks(sampling.cohort()).doubts())
                        .flatMap(List::stream)
                        .toList());
    }

    double lowestMarker() {
        return Arrays.stream(weighting().sample().marker()).min().orElseThrow();
    }

    public Weighting weighting() {
        return split.weighting;
    }
}
