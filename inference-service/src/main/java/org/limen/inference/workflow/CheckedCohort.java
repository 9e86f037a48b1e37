package org.limen.inference.workflow;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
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
        return ofDesign(job, sampling).on(sampling);
    }

    /** With only what does not depend on the marker's values. {@link #on} adds the rest. */
    static CheckedCohort ofDesign(Job job, Sampling sampling) {
        Split split = new Split(job, sampling);
        WeightedCohort weighted = WeightedCohort.of(sampling, split.weighting);
        return new CheckedCohort(split, weighted.review(), Check.run(Check.OF_DESIGN, weighted));
    }

    /** For any marker with this design. */
    CheckedCohort on(Sampling marker) {
        Split own = split.on(marker);
        UnaryOperator<Notice> adopted =
                notice -> marker.cohort().adopt(notice, sampling().cohort());
        Review ownReview = review.with(review.notices().stream().map(adopted).toList());
        return new CheckedCohort(
                own,
                ownReview,
                Stream.concat(
                                doubts.stream()
                                        .map(doubt -> new Doubt(
                                                doubt.status(), adopted.apply(doubt.notice()), doubt.reaches())),
                                Check.run(Check.OF_MARKER, new WeightedCohort(marker, own.weighting, ownReview))
                                        .stream())
                        .toList());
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
