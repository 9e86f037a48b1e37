package org.limen.inference.workflow;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.limen.core.message.Notice;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Selection;
import org.limen.inference.study.Study;

/** A whole analysis: each marker in each group is weighted and checked, and then given to every estimand. */
public final class Analysis {
    private final Study study;
    private final Job job;
    private final Optional<Consumer<Detail>> details;
    private final Optional<CommonPopulation> common;
    private final References references;
    private final List<Answers<?>> answers;

    /** Sorted, so that the order of work does not show. */
    private final Set<Notice> notices =
            new ConcurrentSkipListSet<>(Comparator.comparing(Notice::code).thenComparing(Notice::message));

    /** {@code details} takes the vectors behind the result, from any thread, if they are wanted. */
    public Analysis(
            Preparation prepared,
            Nuisances nuisances,
            Targeting targeting,
            Progress.Listener listener,
            Optional<Consumer<Detail>> details) {
        this.details = details;
        study = prepared.study();
        job = new Job(prepared, nuisances, targeting, new Progress(listener), notices::add);
        common = job.question().compared().commonPopulation()
                ? Optional.of(new CommonPopulation(job, study))
                : Optional.empty();
        references = new References(job, common, details);
        answers = prepared.estimands().asked().stream()
                .<Answers<?>>map(Answers::new)
                .toList();
    }

    public Result run() {
        Question question = job.question();
        notices.addAll(job.prepared().notices());
        int cohorts = study.groups().size() * study.markers().size();
        job.progress()
                .plan(
                        cohorts,
                        (question.compared().overall() ? cohorts : 0) + study.referenceCount(),
                        question.fitting().repeats());
        List<Result.Part> parts = new ArrayList<>();
        study.markers().forEach(marker -> parts.addAll(analyze(marker)));
        answers.forEach(own -> own.adjustAcrossMarkers(study.groups().size(), question.confidence()));
        return new Result(parts, answers, List.copyOf(notices));
    }

    private List<Result.Part> analyze(Variable marker) {
        job.progress().announce("sampling weights");
        List<CheckedCohort> own =
                study.groups().stream().map(group -> checked(group, marker)).toList();
        List<CheckedCohort> cohorts =
                common.map(population -> population.groups(own)).orElse(own);
        List<Result.Part> parts = new ArrayList<>();
        Comparisons comparisons = new Comparisons(job, references);
        for (int g = 0; g < cohorts.size(); g++) {
            Selection.Group group = study.groups().get(g);
            CheckedCohort cohort = cohorts.get(g);
            List<Weighting> compared = (job.question().compared().groups() ? cohorts : List.of(cohort))
                    .stream().map(CheckedCohort::weighting).toList();
            List<Answers.Pending<?>> pending = answers.stream()
                    .<Answers.Pending<?>>map(estimand ->
                            estimand.on(new Estimand.About(group.label(), marker.name()), cohort.weighting(), compared))
                    .toList();
            CohortRun run = new CohortRun(
                    job,
                    cohort,
                    pending.stream().map(Answers.Pending::task).toList(),
                    Progress.Size.COHORT,
                    new Disclosure(details, group.label(), marker.name(), group.rows()));
            IntFunction<Baselines> baselines = comparisons.of(group, marker, run);
            job.progress().announce("bands and tests");
            for (int e = 0; e < pending.size(); e++) {
                pending.get(e).infer(run.estimates(e), baselines.apply(e));
            }
            parts.add(new Result.Part(
                    group.label(),
                    marker.name(),
                    SampleSummary.of(job, run, baselines.apply(0).doubts())));
        }
        return parts;
    }

    private CheckedCohort checked(Selection.Group group, Variable marker) {
        CheckedCohort cohort = CheckedCohort.of(job, job.prepared().designs().sampling(group, marker, notices::add));
        notices.addAll(cohort.review().notices());
        return cohort;
    }
}
