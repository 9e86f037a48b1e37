package org.limen.inference.workflow;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.Designs;
import org.limen.inference.sampling.ReferenceWeighting;
import org.limen.inference.sampling.Sampling;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Study;

/**
 * An analysis that has passed every check that needs no fit. The dry run, a job's submission and the run all begin
 * here, and so refuse the same requests.
 */
public record Preparation(Study study, Designs designs, Question question, Estimands estimands, List<Notice> notices) {
    /**
     * One group and marker, as far as it is known before fitting.
     *
     * @param weighting has each stratum's weight in place of learned ones
     * @param keys how many its estimands have together
     */
    public record Preview(String group, String marker, Sampling sampling, Weighting weighting, int keys) {}

    /** Cohorts can be large, so {@code previews} sees each in passing and none is kept. */
    public static Preparation of(Study study, Question question, Estimands estimands, Consumer<Preview> previews) {
        Designs designs = new Designs(study);
        Set<Notice> notices = new LinkedHashSet<>();
        study.check(notices::add);
        designs.referenceWeighting().map(ReferenceWeighting::notice).ifPresent(notices::add);
        for (Variable marker : study.markers()) {
            List<Sampling> samplings = study.groups().stream()
                    .map(group -> designs.sampling(group, marker, notices::add))
                    .toList();
            List<Weighting> weightings = samplings.stream()
                    .map(sampling -> weigh(sampling, question))
                    .toList();
            for (int g = 0; g < samplings.size(); g++) {
                Weighting own = weightings.get(g);
                Estimand.About about = new Estimand.About(study.groups().get(g).label(), marker.name());
                List<Weighting> compared = question.compared().groups() ? weightings : List.of(own);
                previews.accept(new Preview(
                        study.groups().get(g).label(),
                        marker.name(),
                        samplings.get(g),
                        own,
                        estimands.asked().stream()
                                .mapToInt(estimand ->
                                        estimand.on(about, own, compared).size())
                                .sum()));
            }
        }
        study.groups().stream()
                .limit(study.referenceCount())
                .forEach(group -> weigh(designs.reference(group, notices::add), question));
        return new Preparation(study, designs, question, estimands, List.copyOf(notices));
    }

    private static Weighting weigh(Sampling sampling, Question question) {
        question.confidence().cancellation().check();
        if (question.compared().commonPopulation() && !sampling.isOfWholeCohort()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "options.common_population",
                    "it needs the whole cohort's rows, but these are only a weighted sample. Add the others, with blank markers");
        }
        return sampling.weigh(Sampling.Models.unfitted(sampling.cohort().rows()));
    }
}
