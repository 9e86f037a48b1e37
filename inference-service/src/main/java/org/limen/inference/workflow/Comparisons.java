package org.limen.inference.workflow;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.limen.core.message.Status;
import org.limen.core.table.Variable;
import org.limen.inference.checks.ArmComparison;
import org.limen.inference.checks.ReferenceCovariates;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Statuses;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Selection;

/** Finds the baselines of one marker's groups, and checks that each is like the group that is compared with it. */
final class Comparisons {
    private final Job job;
    private final References references;
    private final CohortRun first;

    /** @param first the first group's */
    Comparisons(Job job, References references, CohortRun first) {
        this.first = first;
        this.job = job;
        this.references = references;
    }

    /** The baselines of each of a run's estimations, by its position.  */
    IntFunction<Baselines> of(Selection.Group group, Variable marker, CohortRun run) {
        Question.Compared asked = job.question().compared();
        Supplier<Baseline> overall = Suppliers.memoize(() -> new Baseline(
                "overall",
                CohortRun.overall(
                        job,
                        run.cohort,
                        asked.overall() ? Progress.Size.BASELINE : Progress.Size.UNPLANNED,
                        Disclosure.NONE),
                List.of()));
        Optional<Baseline> reference =
                job.study().referenceCount() > 0 ? Optional.of(reference(run.cohort, group)) : Optional.empty();
        Optional<CohortRun> earlier = Optional.of(first).filter(other -> asked.groups() && !other.equals(run));
        List<Doubt> ofGroups = earlier.map(
                        other -> issued(
                                difference(
                                        run.cohort,
                                        other.estimates(0),
                                        Optional::empty,
                                        "The first group differs in %s. Each group's curve is averaged over its own covariates, so even equal risks at equal covariates would differ.")))
                .orElse(List.of());
        return estimation -> new Baselines(
                overall,
                reference.map(risk -> new ReferenceArm(risk, references, group, marker)),
                earlier.map(other -> new Baseline(
                        job.study().name(job.study().groups().get(0)), other.estimates(estimation), ofGroups)),
                run.estimates(0));
    }

    private Baseline reference(CheckedCohort cohort, Selection.Group group) {
        Estimates reference = references.of(group);
        Weighting arm = cohort.weighting();
        List<Doubt> doubts = new ArrayList<>(
                difference(
                        cohort,
                        reference,
                        () -> references.subsample(group),
                        "The reference arm differs in %s. Each arm's risk is averaged over its own covariates, so efficacy may be confounded."));
        job.prepared().designs().referenceWeighting().ifPresent(choice -> doubts.addAll(choice.doubts()));
        doubts.addAll(ReferenceCovariates.ofDropout(
                arm, reference.cohort().weighting().cohort(), reference.relativeError()));
        if (job.question().compared().commonPopulation()) {
            doubts.addAll(
                    ReferenceCovariates.ofCommonPopulation(arm, job.study().knownOfSome()));
        }
        Statuses own = reference.statuses();
        if (own.gravest() != Status.OK) {
            job.notices()
                    .accept(reference
                            .cohort()
                            .notice(
                                    "REFERENCE_IN_DOUBT",
                                    "Its own risk is "
                                            + own.all().stream()
                                                    .map(Status::name)
                                                    .collect(Collectors.joining(" and "))
                                            + ", so efficacy is in doubt too."));
        }
        return new Baseline(job.study().referenceName(), reference, issued(doubts));
    }

    private List<Doubt> issued(List<Doubt> doubts) {
        doubts.forEach(doubt -> job.notices().accept(doubt.notice()));
        return doubts;
    }

    /**
     * @param subsample the baseline's rows that have more covariates than its risk was adjusted for, if any do
     * @param sentence has %s where the covariate and its difference go
     */
    private List<Doubt> difference(
            CheckedCohort cohort, Estimates baseline, Supplier<Optional<Weighting>> subsample, String sentence) {
        if (job.question().compared().commonPopulation()) {
            return List.of();
        }
        CheckedCohort other = baseline.cohort();
        return ArmComparison.of(
                        cohort.weighting(),
                        subsample.get().orElse(other.weighting()),
                        cohort.sampling().isOfWholeCohort() && other.sampling().isOfWholeCohort(),
                        baseline.relativeError())
                .map(found -> Doubt.everywhere(
                        Status.ARMS_DIFFER,
                        cohort.notice(
                                "ARMS_DIFFER",
                                sentence.replace("%s", found.describe())
                                        + " To compare them on the same people, use {options.common_population}.")))
                .stream()
                .toList();
    }
}
