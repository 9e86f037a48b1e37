package org.limen.inference.workflow;

import java.util.List;
import org.limen.core.estimation.NuisanceKind;
import org.limen.inference.sampling.LevelSummaries;
import org.limen.inference.stats.Confidence;
import org.limen.inference.stats.Scale;

/**
 * What all of an analysis's estimands share, with every default filled in.
 *
 * @param scale of a risk, or of a score's mean
 */
public record Question(
        List<Estimator> estimators, Fitting fitting, Compared compared, Scale scale, Confidence confidence) {
    /**
     * How regressions are fitted.
     *
     * @param folds ignored where the caller gives folds
     * @param timeIntervals about how many the hazards use
     * @param summarizesLevels whether factors of many levels enter as {@link LevelSummaries}
     */
    public record Fitting(int folds, int repeats, int timeIntervals, boolean summarizesLevels) {}

    /**
     * What each cohort is compared with, beside any reference arm.
     *
     * @param commonPopulation whether every group and arm is averaged over the covariates of all
     */
    public record Compared(boolean overall, boolean groups, boolean commonPopulation) {}

    /** The same question for one estimator. */
    public Question only(Estimator estimator) {
        return new Question(List.of(estimator), fitting, compared, scale, confidence);
    }

    public boolean needs(NuisanceKind kind) {
        return estimators.stream().anyMatch(estimator -> estimator.nuisances().contains(kind));
    }
}
