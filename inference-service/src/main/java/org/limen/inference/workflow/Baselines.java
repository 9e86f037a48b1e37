package org.limen.inference.workflow;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Status;
import org.limen.inference.checks.ArmComparison;
import org.limen.inference.checks.BlankCovariates;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.RiskEstimate;
import org.limen.inference.stats.Statuses;
import org.limen.inference.study.Direction;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Selection;
import org.limen.inference.study.Study;
import org.limen.inference.workflow.Progress.Size;
import org.limen.inference.workflow.Question.Baseline;

/** Estimates what one marker's curves are compared with. */
public final class Baselines {
    private final Job job;
    private final Study study;
    private final References references;
    private @Nullable Named firstGroup;

    /**
     * Other estimates to compare with.
     *
     * @param loosestOnly whether only their loosest threshold is meant
     * @param doubts about comparing with them
     */
    public record Named(String name, Estimates estimates, boolean loosestOnly, List<Doubt> doubts) {
        public Statuses ofComparing() {
            return new Statuses(doubts.stream().map(Doubt::status).toList());
        }

        public List<RiskEstimate> curve(int endpoint, Estimator estimator, Direction direction) {
            List<RiskEstimate> all = estimates.curve(endpoint, estimator);
            return (loosestOnly ? List.of(all.get(direction == Direction.ABOVE ? 0 : all.size() - 1)) : all)
                    .stream().map(point -> point.and(ofComparing())).toList();
        }
    }

    Baselines(Job job, Study study, References references) {
        this.job = job;
        this.study = study;
        this.references = references;
    }

    /** To be called for the groups in their order. With a reference arm, the overall risk is given unasked. */
    Map<Baseline, Named> of(Selection.Group group, Estimates estimates) {
        Question question = job.question();
        CheckedCohort subject = estimates.subject;
        Map<Baseline, Named> baselines = new EnumMap<>(Baseline.class);
        if (question.compares(Baseline.OVERALL)) {
            baselines.put(
                    Baseline.OVERALL,
                    new Named(
                            "overall",
                            Estimates.overall(job, subject, Size.BASELINE, Disclosure.NONE),
                            true,
                            List.of()));
        } else if (question.compares(Baseline.REFERENCE)) {
            baselines.put(
                    Baseline.OVERALL,
                    new Named(
                            "overall",
                            estimates.loosest <= subject.lowestMarker()
                                    ? estimates
                                    : Estimates.overall(job, subject, Size.UNPLANNED, Disclosure.NONE),
                            true,
                            List.of()));
        }
        if (question.compares(Baseline.REFERENCE)) {
            baselines.put(Baseline.REFERENCE, reference(subject, group));
        }
        Named first = firstGroup;
        if (first != null) {
            baselines.put(
                    Baseline.GROUPS,
                    named(
                            first.name(),
                            first.estimates(),
                            difference(
                                    subject,
                                    first.estimates(),
                                    Optional::empty,
                                    how -> "The first group differs in " + how
                                            + ". Each group's curve is averaged over its own covariates, so even equal risks at equal covariates would differ.")));
        } else if (question.compares(Baseline.GROUPS)) {
            firstGroup = new Named(study.name(group), estimates, false, List.of());
        }
        return baselines;
    }

    private Named reference(CheckedCohort subject, Selection.Group group) {
        Estimates reference = references.of(group);
        Weighting arm = subject.weighting();
        List<Doubt> doubts = new ArrayList<>(difference(
                subject,
                reference,
                () -> references.subsample(group),
                how -> "The reference arm differs in " + how
                        + ". Each arm's risk is averaged over its own covariates, so efficacy may be confounded."));
        study.referenceWeighting().ifPresent(choice -> doubts.addAll(choice.doubts()));
        doubts.addAll(
                BlankCovariates.ofReference(arm, reference.subject.weighting().cohort(), reference.relativeError()));
        if (job.question().commonPopulation()) {
            doubts.addAll(BlankCovariates.ofCommonReference(arm, study.knownOfSome()));
        }
        reference
                .faultsOfOverall()
                .ifPresent(faults -> job.notices()
                        .accept(reference
                                .subject
                                .weighting()
                                .cohort()
                                .notice(
                                        "REFERENCE_IN_DOUBT",
                                        "Its own risk is " + faults + ", so efficacy is in doubt too.")));
        return named(study.referenceName(), reference, doubts);
    }

    private Named named(String name, Estimates baseline, List<Doubt> doubts) {
        doubts.forEach(doubt -> job.notices().accept(doubt.notice()));
        return new Named(name, baseline, false, doubts);
    }

    /** @param finding makes a sentence from "'age' by 0.3 standard deviations" */
    private List<Doubt> difference(
            CheckedCohort subject,
            Estimates baseline,
            Supplier<Optional<Weighting>> subsample,
            UnaryOperator<String> finding) {
        if (job.question().commonPopulation()) {
            return List.of();
        }
        CheckedCohort other = baseline.subject;
        return ArmComparison.of(
                        subject.weighting(),
                        subsample.get().orElse(other.weighting()),
                        subject.review().isOfWholeCohort() && other.review().isOfWholeCohort(),
                        baseline.relativeError())
                .map(
                        found -> Doubt.everywhere(
                                Status.ARMS_DIFFER,
                                subject.weighting()
                                        .cohort()
                                        .notice(
                                                "ARMS_DIFFER",
                                                finding.apply(found.describe())
                                                        + " To compare them on the same people, use {options.common_population}.")))
                .stream()
                .toList();
    }
}
