package org.limen.inference.analysis;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.inference.design.BlankCovariates;
import org.limen.inference.design.CohortChecks;
import org.limen.inference.design.Doubt;
import org.limen.inference.design.Review;
import org.limen.inference.design.Sampling;
import org.limen.inference.design.SelfCheck;
import org.limen.inference.design.Weighting;

/** A cohort that is ready to be estimated on: its first split, its design's review, and every doubt about it. */
record Subject(Split split, Review review, List<Doubt> doubts) {
    static Subject of(Job job, Sampling sampling, Optional<CommonPopulation> common) {
        Split split = new Split(job, sampling, common.map(CommonPopulation::factors), 0);
        Review review = sampling.review(split.ofOwnCohort);
        if (common.isPresent()
                && review.source() == Review.Source.GIVEN
                && review.check().basis() != SelfCheck.Basis.COHORT) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "options.common_population",
                    "it needs the whole cohort's rows, but these are only a weighted sample. Add the others, with blank markers");
        }
        return new Subject(
                split,
                review,
                Stream.of(
                                review.doubts(),
                                common.map(CommonPopulation::doubts).orElse(List.of()),
                                BlankCovariates.doubts(split.weighting),
                                new CohortChecks(sampling.cohort()).doubts())
                        .flatMap(List::stream)
                        .toList());
    }

    CohortChecks.Weighted population() {
        return CohortChecks.Weighted.of(weighting(), review);
    }

    Weighting weighting() {
        return split.weighting;
    }
}
