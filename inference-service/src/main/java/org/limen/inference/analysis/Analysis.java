package org.limen.inference.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.limen.core.message.Remark;
import org.limen.core.table.Variable;
import org.limen.inference.analysis.Inferences.Named;
import org.limen.inference.analysis.Progress.Size;
import org.limen.inference.analysis.Question.Baseline;
import org.limen.inference.design.CohortChecks;
import org.limen.inference.design.Doubt;
import org.limen.inference.design.Sampling;
import org.limen.inference.design.Selection;
import org.limen.inference.design.Study;

/** A whole analysis. {@link Steps} makes each set of estimates, and {@link Inferences} their bands and tests. */
public final class Analysis {
    private final Study study;
    private final Question question;
    private final Job job;
    private final Map<String, Estimates> references = new HashMap<>();
    /** Sorted, so that the order of work does not show. */
    private final Set<Remark> remarks =
            new ConcurrentSkipListSet<>(Comparator.comparing(Remark::code).thenComparing(Remark::message));

    public Analysis(
            Study study, Question question, Nuisances nuisances, Targeting targeting, Progress.Listener listener) {
        this.study = study;
        this.question = question;
        job = new Job(question, study.side(), nuisances, targeting, new Progress(listener), remarks::add);
    }

    public Result run() {
        // Every cohort is checked before any is fitted, so that a refusal comes at once.
        study.check(remarks::add);
        int curves = study.groups().size() * study.markers().size();
        int baselines = (question.compares(Baseline.OVERALL) ? curves : 0) + study.referenceCount();
        job.progress().plan(curves, baselines, question.repeats());
        List<Result.Part> parts = new ArrayList<>();
        study.markers().forEach(marker -> parts.addAll(analyze(marker)));
        return new Result(parts, List.copyOf(remarks));
    }

    private List<Result.Part> analyze(Variable marker) {
        job.progress().announce("sampling weights");
        List<Subject> subjects = study.groups().stream()
                .map(group -> Subject.of(job, study.sampling(group, marker, remarks::add)))
                .toList();
        List<Result.Part> parts = new ArrayList<>();
        Map<Baseline, Named> baselines = new EnumMap<>(Baseline.class);
        for (int g = 0; g < subjects.size(); g++) {
            Selection.Group group = study.groups().get(g);
            Subject subject = subjects.get(g);
            remarks.addAll(subject.review().remarks());
            // Groups that are compared share one grid.
            List<Subject> sharing = question.compares(Baseline.GROUPS) ? subjects : List.of(subject);
            double[] thresholds = question.thresholdsOn(
                    sharing.stream().map(Subject::weighting).toList(), study.side());
            Estimates estimates = new Estimates(job, subject, thresholds, Size.CURVE);
            if (question.compares(Baseline.OVERALL)) {
                baselines.put(Baseline.OVERALL, new Named("overall", overall(subject), List.of()));
            }
            if (question.compares(Baseline.REFERENCE)) {
                baselines.put(Baseline.REFERENCE, reference(group, subject));
            }
            job.progress().announce("bands and tests");
            Inferences inferences = new Inferences(job, estimates, baselines);
            parts.add(new Result.Part(group.label(), marker.name(), inferences.curves(), inferences.summary()));
            if (question.compares(Baseline.GROUPS)) {
                baselines.putIfAbsent(Baseline.GROUPS, new Named(study.name(group), estimates, List.of()));
            }
        }
        return parts;
    }

    /** The risk at a threshold that everyone reaches. */
    private Estimates overall(Subject subject) {
        double lowest =
                Arrays.stream(subject.weighting().sample().marker()).min().orElseThrow();
        return new Estimates(job, subject, new double[] {lowest}, Size.BASELINE);
    }

    private Named reference(Selection.Group group, Subject compared) {
        Sampling arm = study.reference(group, remarks::add);
        Estimates estimates = references.computeIfAbsent(arm.cohort().name(), name -> overall(Subject.of(job, arm)));
        List<Doubt> differences = CohortChecks.compareArms(compared.population(), estimates.subject.population());
        differences.forEach(doubt -> remarks.add(doubt.remark()));
        return new Named(study.referenceName(), estimates, differences);
    }
}
