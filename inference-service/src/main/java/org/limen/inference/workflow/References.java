package org.limen.inference.workflow;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Selection;
import org.limen.inference.study.Study;

/** Estimates each reference arm's risk once, since markers, and sometimes groups, share it. */
final class References {
    private final Job job;
    private final Study study;
    private final Optional<CommonPopulation> common;

    /** By the arm's first row in the table. Two groups' arms are the same rows, or have none in common. */
    private final Map<Integer, Estimates> known = new HashMap<>();

    private final Map<Integer, Optional<Weighting>> subsamples = new HashMap<>();

    References(Job job, Study study, Optional<CommonPopulation> common) {
        this.job = job;
        this.study = study;
        this.common = common;
    }

    Estimates of(Selection.Group group) {
        return known.computeIfAbsent(group.reference()[0], row -> {
            CheckedCohort own = CheckedCohort.of(job, study.reference(group, job.notices()));
            return Estimates.overall(
                    job,
                    common.map(population -> population.reference(group, own)).orElse(own),
                    Progress.Size.BASELINE,
                    new Disclosure(
                            job.details(), study.referenceCount() > 1 ? group.label() : "", "", group.reference()));
        });
    }

    /** The arm's rows that have the phase-two covariates, weighted to stand for it. */
    Optional<Weighting> subsample(Selection.Group group) {
        return subsamples.computeIfAbsent(
                group.reference()[0],
                row -> study.referenceSubsample(group).map(sampling -> new Split(job, sampling).weighting));
    }
}
