package org.limen.inference.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.table.Variable;
import org.limen.inference.estimand.bins.MarkerBin;
import org.limen.inference.estimand.threshold.Inferences;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.FamilyTest;
import org.limen.inference.study.Selection;
import org.limen.inference.study.Study;
import org.limen.inference.workflow.Progress.Size;
import org.limen.inference.workflow.Question.Baseline;

/** A whole analysis. {@link Steps} makes each set of estimates, and {@link Inferences} their bands and tests. */
public final class Analysis {
    private final Study study;
    private final Question question;
    private final Job job;
    private final Optional<CommonPopulation> common;
    private final References references;
    /** Sorted, so that the order of work does not show. */
    private final Set<Notice> notices =
            new ConcurrentSkipListSet<>(Comparator.comparing(Notice::code).thenComparing(Notice::message));

    /** {@code details} takes the vectors behind the result, from any thread, if they are wanted. */
    public Analysis(
            Study study,
            Question question,
            Nuisances nuisances,
            Targeting targeting,
            Progress.Listener listener,
            Optional<Consumer<Detail>> details) {
        this.study = study;
        this.question = question;
        job = new Job(question, study.direction(), nuisances, targeting, new Progress(listener), notices::add, details);
        common = question.commonPopulation() ? Optional.of(new CommonPopulation(job, study)) : Optional.empty();
        references = new References(job, study, common);
    }

    public Result run() {
        // Every cohort is checked before any is fitted, so that a refusal comes at once.
        study.check(notices::add);
        int curves = study.groups().size() * study.markers().size();
        int baselines = (question.compares(Baseline.OVERALL) ? curves : 0) + study.referenceCount();
        job.progress().plan(curves, baselines, question.repeats());
        List<Result.Part> parts = new ArrayList<>();
        study.markers().forEach(marker -> parts.addAll(analyze(marker)));
        return new Result(asFamilies(parts), List.copyOf(notices));
    }

    /** The markers of one group are a family, for each estimator and horizon. {@code parts} go marker by marker. */
    private List<Result.Part> asFamilies(List<Result.Part> parts) {
        int groups = study.groups().size();
        List<Result.Part> adjusted = new ArrayList<>(parts);
        for (int g = 0; g < groups; g++) {
            int[] members =
                    IntStream.iterate(g, p -> p < parts.size(), p -> p + groups).toArray();
            List<List<FamilyTest>> byCurve = IntStream.range(
                            0, parts.get(g).curves().size())
                    .mapToObj(c -> FamilyTest.of(
                            Arrays.stream(members)
                                    .mapToObj(p -> parts.get(p)
                                            .curves()
                                            .get(c)
                                            .answers()
                                            .flat())
                                    .toList(),
                            question.confidence()))
                    .toList();
            for (int p : members) {
                Result.Part part = parts.get(p);
                adjusted.set(
                        p,
                        new Result.Part(
                                part.group(),
                                part.marker(),
                                part.curves(),
                                part.sample(),
                                byCurve.stream()
                                        .map(tests -> tests.get(p / groups))
                                        .toList()));
            }
        }
        return adjusted;
    }

    private List<Result.Part> analyze(Variable marker) {
        job.progress().announce("sampling weights");
        List<CheckedCohort> own =
                study.groups().stream().map(group -> subject(group, marker)).toList();
        List<CheckedCohort> subjects =
                common.map(population -> population.groups(own)).orElse(own);
        List<Result.Part> parts = new ArrayList<>();
        Baselines baselines = new Baselines(job, study, references);
        for (int g = 0; g < subjects.size(); g++) {
            Selection.Group group = study.groups().get(g);
            // Groups that are compared share one grid.
            List<Weighting> sharing = (question.compares(Baseline.GROUPS) ? subjects : subjects.subList(g, g + 1))
                    .stream().map(CheckedCohort::weighting).toList();
            Estimates estimates = new Estimates(
                    job,
                    subjects.get(g),
                    question.thresholdsOn(sharing, study.direction()),
                    bins(subjects.get(g), sharing),
                    Size.CURVE,
                    new Disclosure(job.details(), group.label(), marker.name(), group.rows()));
            Inferences inferences = new Inferences(job, estimates, baselines.of(group, estimates));
            job.progress().announce("bands and tests");
            parts.add(new Result.Part(
                    group.label(), marker.name(), inferences.curves(), inferences.summary(), List.of()));
        }
        return parts;
    }

    private List<MarkerBin> bins(CheckedCohort subject, List<Weighting> sharing) {
        List<MarkerBin> bins = question.binsOn(subject.weighting(), sharing, study.direction());
        if (question.bins().filter(asked -> bins.size() < asked.count()).isPresent()) {
            notices.add(subject.weighting()
                    .cohort()
                    .notice("FEWER_BINS", "The marker's ties leave only " + Text.count(bins.size(), "bin") + "."));
        }
        return bins;
    }

    /** Finds the sampling design, weighs the sample, and checks it. */
    private CheckedCohort subject(Selection.Group group, Variable marker) {
        CheckedCohort subject = CheckedCohort.of(job, study.sampling(group, marker, notices::add));
        notices.addAll(subject.review().notices());
        return subject;
    }
}
