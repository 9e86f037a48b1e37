package org.limen.inference.analysis;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.limen.inference.analysis.Progress.Size;
import org.limen.inference.analysis.Question.Baseline;
import org.limen.inference.design.BlankCovariates;
import org.limen.inference.design.CohortChecks;
import org.limen.inference.design.Doubt;
import org.limen.inference.design.Sampling;
import org.limen.inference.design.Selection;
import org.limen.inference.design.Side;
import org.limen.inference.design.Study;
import org.limen.inference.stats.RiskEstimate;
import org.limen.inference.stats.Verdict;

/** Estimates what one marker's curves are compared with. */
final class Baselines {
    private final Job job;
    private final Study study;
    /** By name, since markers, and sometimes groups, share a reference arm. */
    private final Map<String, Estimates> references;

    private @Nullable Named firstGroup;

    /**
     * Other estimates to compare with.
     *
     * @param loosestOnly whether only their loosest threshold is meant
     * @param doubts about comparing with them
     */
    record Named(String name, Estimates estimates, boolean loosestOnly, List<Doubt> doubts) {
        Verdict ofComparing() {
            return new Verdict(doubts.stream().map(Doubt::standing).toList());
        }

        List<RiskEstimate> curve(int endpoint, Estimator estimator, Side side) {
            List<RiskEstimate> all = estimates.curve(endpoint, estimator);
            return (loosestOnly ? List.of(all.get(side == Side.ABOVE ? 0 : all.size() - 1)) : all)
                    .stream().map(point -> point.and(ofComparing())).toList();
        }
    }

    Baselines(Job job, Study study, Map<String, Estimates> references) {
        this.job = job;
        this.study = study;
        this.references = references;
    }

    /** To be called for the groups in their order. With a reference arm, the overall risk is given unasked. */
    Map<Baseline, Named> of(Selection.Group group, Estimates estimates) {
        Question question = job.question();
        Subject subject = estimates.subject;
        Map<Baseline, Named> baselines = new EnumMap<>(Baseline.class);
        if (question.compares(Baseline.OVERALL)) {
            baselines.put(
                    Baseline.OVERALL,
                    new Named("overall", overall(subject, Size.BASELINE, Disclosure.NONE), true, List.of()));
        } else if (question.compares(Baseline.REFERENCE)) {
            baselines.put(
                    Baseline.OVERALL,
                    new Named(
                            "overall",
                            estimates.loosest <= lowest(subject)
                                    ? estimates
                                    : overall(subject, Size.UNPLANNED, Disclosure.NONE),
                            true,
                            List.of()));
        }
        if (question.compares(Baseline.REFERENCE)) {
            Sampling arm = study.reference(group, job.remarks());
            Estimates reference = references.computeIfAbsent(
                    arm.cohort().name(),
                    name -> overall(
                            Subject.of(job, arm, Optional.empty()),
                            Size.BASELINE,
                            new Disclosure(
                                    job.details(),
                                    study.referenceCount() > 1 ? group.label() : "",
                                    "",
                                    group.reference())));
            RiskEstimate risk = reference.curve(0, question.estimators().get(0)).get(0);
            double relativeError = risk.influence().standardError()
                    / (risk.value() - question.confidence().low());
            baselines.put(
                    Baseline.REFERENCE,
                    compared(
                            study.referenceName(),
                            reference,
                            subject,
                            how -> "The reference arm differs in " + how
                                    + ". Each arm's risk is averaged over its own covariates, so efficacy may be confounded.",
                            Stream.concat(
                                    study.referenceWeighting().stream().flatMap(choice -> choice.doubts().stream()),
                                    BlankCovariates.ofReference(subject.weighting(), arm.cohort(), relativeError)
                                            .stream())));
        }
        Named first = firstGroup;
        if (first != null) {
            baselines.put(
                    Baseline.GROUPS,
                    question.commonPopulation()
                            ? first
                            : compared(
                                    first.name(),
                                    first.estimates(),
                                    subject,
                                    how -> "The first group differs in " + how
                                            + ". Each group's curve is averaged over its own covariates, so even equal risks at equal covariates would differ. To compare them on the same people, use --common-population.",
                                    Stream.empty()));
        } else if (question.compares(Baseline.GROUPS)) {
            firstGroup = new Named(study.name(group), estimates, false, List.of());
        }
        return baselines;
    }

    private Named compared(
            String name, Estimates baseline, Subject subject, UnaryOperator<String> finding, Stream<Doubt> more) {
        List<Doubt> differences = Stream.concat(
                        CohortChecks.compareArms(subject.population(), baseline.subject.population(), finding).stream(),
                        more)
                .toList();
        differences.forEach(doubt -> job.remarks().accept(doubt.remark()));
        return new Named(name, baseline, false, differences);
    }

    /** The risk at a threshold that everyone reaches. */
    private Estimates overall(Subject subject, Size size, Disclosure disclosure) {
        return new Estimates(job, subject, new double[] {lowest(subject)}, List.of(), size, disclosure);
    }

    private static double lowest(Subject subject) {
        return Arrays.stream(subject.weighting().sample().marker()).min().orElseThrow();
    }
}
