package org.limen.inference.workflow;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.limen.core.message.Notice;
import org.limen.core.table.Variable;
import org.limen.core.work.Once;
import org.limen.core.work.Workers;
import org.limen.inference.sampling.Designs;
import org.limen.inference.sampling.Sampling;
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

    /** For each group. Markers that were measured on the same rows share their weights and most of their checks. */
    private final List<Once<Designs.Key, CheckedCohort>> designs;

    /** Sorted, so that the order of work does not show. */
    private final Set<Notice> notices =
            new ConcurrentSkipListSet<>(Comparator.comparing(Notice::code).thenComparing(Notice::message));

    /** {@code details} takes the vectors behind the result, from any thread, if they are wanted. */
    public Analysis(
            Preparation prepared,
            Nuisances nuisances,
            Targeting targeting,
            Pace pace,
            Workers workers,
            Progress.Listener listener,
            Optional<Consumer<Detail>> details) {
        this.details = details;
        study = prepared.study();
        job = new Job(prepared, nuisances, targeting, pace, workers, new Progress(listener), notices::add);
        common = job.question().compared().commonPopulation()
                ? Optional.of(new CommonPopulation(job, study))
                : Optional.empty();
        references = new References(job, common, details);
        answers = prepared.estimands().asked().stream()
                .<Answers<?>>map(estimand -> new Answers<>(
                        estimand, study.markers().size(), study.groups().size()))
                .toList();
        designs = study.groups().stream()
                .map(group -> new Once<Designs.Key, CheckedCohort>(1))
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

        List<Result.Part> parts =
                job.workers().map(study.markers().size(), job.pace().markers(), this::analyze).stream()
                        .flatMap(List::stream)
                        .toList();
        answers.forEach(own -> own.adjustAcrossMarkers(question.confidence(), job.workers()));
        return new Result(parts, answers, List.copyOf(notices));
    }

    /** One marker in one group, with its estimates made and its answers still to come. */
    private record Estimated(List<Answers.Pending<?>> pending, CohortRun run) {}

    private List<Result.Part> analyze(int m) {
        Variable marker = study.markers().get(m);
        int groups = study.groups().size();
        job.progress().announce("sampling weights");
        List<CheckedCohort> own = job.workers().map(groups, g -> checked(g, marker));
        List<CheckedCohort> cohorts =
                common.map(population -> population.groups(own)).orElse(own);
        List<Estimated> estimated = job.workers().map(groups, g -> estimate(m, g, cohorts));
        Comparisons comparisons =
                new Comparisons(job, references, estimated.get(0).run());
        return job.workers().map(groups, g -> {
            Selection.Group group = study.groups().get(g);
            CohortRun run = estimated.get(g).run();
            List<Answers.Pending<?>> pending = estimated.get(g).pending();
            IntFunction<Baselines> baselines = comparisons.of(group, marker, run);
            job.progress().announce("bands and tests");
            for (int e = 0; e < pending.size(); e++) {
                pending.get(e).infer(run.estimates(e), baselines.apply(e));
            }
            return new Result.Part(
                    group.label(),
                    marker.name(),
                    SampleSummary.of(job, run, baselines.apply(0).doubts()));
        });
    }

    private Estimated estimate(int m, int g, List<CheckedCohort> cohorts) {
        Selection.Group group = study.groups().get(g);
        String marker = study.markers().get(m).name();
        CheckedCohort cohort = cohorts.get(g);
        List<Weighting> compared = (job.question().compared().groups() ? cohorts : List.of(cohort))
                .stream().map(CheckedCohort::weighting).toList();
        List<Answers.Pending<?>> pending = answers.stream()
                .<Answers.Pending<?>>map(estimand ->
                        estimand.on(m, g, new Estimand.About(group.label(), marker), cohort.weighting(), compared))
                .toList();
        return new Estimated(
                pending,
                new CohortRun(
                        job,
                        cohort,
                        pending.stream().map(Answers.Pending::task).toList(),
                        Progress.Size.COHORT,
                        new Disclosure(details, group.label(), marker, group.rows())));
    }

    private CheckedCohort checked(int g, Variable marker) {
        Selection.Group group = study.groups().get(g);
        Sampling sampling = job.prepared().designs().sampling(group, marker, notices::add);
        CheckedCohort cohort = designs.get(g)
                .get(job.prepared().designs().key(group, marker), () -> CheckedCohort.ofDesign(job, sampling))
                .on(sampling);
        notices.addAll(cohort.review().notices());
        return cohort;
    }
}
