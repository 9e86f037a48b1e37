package org.limen.inference.workflow;

import java.util.Optional;
import java.util.function.Consumer;
import org.limen.core.work.Once;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Selection;

/** Estimates each reference arm's risk once, since markers, and sometimes groups, share it. */
final class References {
    private final Job job;
    private final Optional<CommonPopulation> common;
    private final Optional<Consumer<Detail>> details;

    /** These go by the arm's first row in the table. Two groups' arms are the same rows, or have none in common. */
    private final Once<Integer, Estimates> risks = new Once<>();

    private final Once<Integer, Estimates> adjusted = new Once<>();
    private final Once<Integer, Optional<Weighting>> subsamples = new Once<>();

    References(Job job, Optional<CommonPopulation> common, Optional<Consumer<Detail>> details) {
        this.job = job;
        this.common = common;
        this.details = details;
    }

    Estimates of(Selection.Group group) {
        return risks.get(group.reference()[0], () -> {
            CheckedCohort own = CheckedCohort.of(job, job.prepared().designs().reference(group, job.notices()));
            return CohortRun.overall(
                    job,
                    common.map(population -> population.reference(group, own)).orElse(own),
                    Progress.Size.BASELINE,
                    new Disclosure(
                            details, job.study().referenceCount() > 1 ? group.label() : "", "", group.reference()));
        });
    }

    /** By the srTMLE, for the estimands that are always adjusted. */
    Estimates adjusted(Selection.Group group) {
        Estimates own = of(group);
        return job.question().estimators().contains(Estimator.SRTMLE)
                ? own
                : adjusted.get(
                        group.reference()[0],
                        () -> CohortRun.overall(
                                job.only(Estimator.SRTMLE), own.cohort(), Progress.Size.UNPLANNED, Disclosure.NONE));
    }

    /** The arm's rows that have the phase-two covariates, weighted to stand for it. */
    Optional<Weighting> subsample(Selection.Group group) {
        return subsamples.get(
                group.reference()[0],
                () -> job.prepared()
                        .designs()
                        .referenceSubsample(group)
                        .map(sampling -> new Split(job, sampling).weighting));
    }
}
