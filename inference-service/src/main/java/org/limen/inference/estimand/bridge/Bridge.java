package org.limen.inference.estimand.bridge;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.limen.core.message.Enough;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.LevelSummaries;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.stats.Comparison;
import org.limen.inference.stats.Statuses;
import org.limen.inference.stats.Uncertain;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.OtherStudy;
import org.limen.inference.study.Selection;
import org.limen.inference.workflow.Estimand;

/**
 * The risk of another study's people, from their markers and covariates: θ = the mean over them of Q*(A, W). Its variance is
 * Var(α res) / N + Var(Q*) / n, with α the ratio of their law to the trial's.
 *
 * @param trialGroups the labels of the trial's groups
 */
public record Bridge(OtherStudy study, List<String> trialGroups, boolean isGrouped)
        implements Estimand<List<Bridge.Prediction>> {

    /** One endpoint's prediction for one group of the other study, and the reference arm's for the same people. */
    public record Prediction(
            int endpoint,
            String group,
            int rows,
            Statuses statuses,
            Uncertain risk,
            Optional<Against> reference,
            double outside,
            List<String> remarks) {}

    /** The reference arm's risk, and the comparison with it. */
    public record Against(Uncertain risk, Comparison comparison) {}

    @Override
    public Task<List<Prediction>> on(About about, Weighting cohort, List<Weighting> compared) {
        cohort.sample().covariates().stream()
                .filter(LevelSummaries::isSummarized)
                .forEach(factor -> requireCases(factor, cohort.sample()));
        Predicate<String> isOwn = label -> !isGrouped || trialGroups.size() == 1 || label.equals(about.group());
        return new BridgeTask(
                study.groups.stream()
                        .filter(group -> isOwn.test(group.label()))
                        .map(group -> study.people(group, about.marker()))
                        .toList(),
                // A group that no trial group matches is reported with the first.
                study.groups.stream()
                        .map(Selection.Group::label)
                        .filter(label -> !isOwn.test(label)
                                && !trialGroups.contains(label)
                                && about.group().equals(trialGroups.get(0)))
                        .toList(),
                false);
    }

    /** The summaries that stand for thin levels elsewhere do not exist for another study's people. */
    private static void requireCases(Variable factor, Cohort sample) {
        int[] cases = Arrays.stream(Rows.byCode(factor.codes()))
                .mapToInt(rows -> (int)
                        Arrays.stream(rows).filter(sample.outcome()::isEvent).count())
                .toArray();
        if (2
                        * Arrays.stream(cases)
                                .filter(count -> count < Enough.EVENTS_TO_FIT)
                                .sum()
                > Arrays.stream(cases).sum()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "bridge",
                    sample.about(
                            "the covariate " + Text.quote(factor.name()) + " has " + cases.length
                                    + " levels, most with too few cases to carry their risk into another study. Merge them, as into regions, or leave it out"));
        }
    }
}
