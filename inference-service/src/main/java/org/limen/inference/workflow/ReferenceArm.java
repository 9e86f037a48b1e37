package org.limen.inference.workflow;

import java.util.List;
import java.util.Optional;
import org.limen.core.table.Variable;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Selection;

/** One group's reference arm, as one marker's estimands can use it. All but its risk is worked out on demand. */
public final class ReferenceArm {
    /** By each of the analysis's estimators. */
    public final Baseline risk;

    private final References references;
    private final Selection.Group group;
    private final Variable marker;

    ReferenceArm(Baseline risk, References references, Selection.Group group, Variable marker) {
        this.risk = risk;
        this.references = references;
        this.group = group;
        this.marker = marker;
    }

    /** Its risk by the srTMLE, even if that estimator was not asked for. */
    public Baseline adjusted() {
        return new Baseline(risk.name(), references.adjusted(group), risk.doubts());
    }

    /** Its rows, with their own markers. */
    public Cohort withMarkers() {
        return job().study().referenceCohort(group, marker);
    }

    /** Runs an estimation on all its rows, with a constant in place of the marker. */
    public Estimates run(Estimation estimation) {
        return run(risk.estimates().cohort(), estimation);
    }

    /** Runs one on its own markers. Absent if it has none, or if they cannot stand for it. */
    public Optional<Estimates> runOnMarkers(Estimation estimation) {
        return job().prepared()
                .designs()
                .referenceMarkers(group, marker, job().notices())
                .map(sampling -> run(CheckedCohort.of(job(), sampling), estimation));
    }

    private Estimates run(CheckedCohort cohort, Estimation estimation) {
        return new CohortRun(job(), cohort, List.of(estimation), Progress.Size.UNPLANNED, Disclosure.NONE).estimates(0);
    }

    private Job job() {
        return risk.estimates().job();
    }
}
