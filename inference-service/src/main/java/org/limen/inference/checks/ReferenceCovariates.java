package org.limen.inference.checks;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.limen.core.message.Enough;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Doubt;

/** Finds a covariate that matters to efficacy, but that too few in the reference arm have. */
public final class ReferenceCovariates {
    private ReferenceCovariates() {}

    /** The reference arm's dropout cannot be adjusted for a covariate that it lacks. The other arm shows whether that matters. */
    public static List<Doubt> ofDropout(Weighting arm, Cohort reference, double relativeError) {
        List<String> used = reference.covariates().stream().map(Variable::name).toList();
        boolean complete = IntStream.range(0, reference.rows()).noneMatch(reference.outcome()::isUnknown);
        return doubts(
                arm,
                covariate -> !complete
                        && !used.contains(covariate.name())
                        && CovariateEffect.of(arm.sample(), arm.weights(), covariate, true)
                                .filter(effect -> Enough.toMatter(effect.throughDropout(), relativeError))
                                .isPresent(),
                "predicts both the outcome and leaving early, but too few in the reference arm have it, so that arm's risk is not adjusted for it and efficacy may be biased.");
    }

    /** The arms cannot be weighted to one population in the covariates that are {@code knownOfSome} of their rows only. */
    public static List<Doubt> ofCommonPopulation(Weighting arm, List<String> knownOfSome) {
        return doubts(
                arm,
                covariate -> knownOfSome.contains(covariate.name())
                        && BlankCovariates.effects(arm, covariate).findAny().isPresent(),
                "predicts the outcome, but was measured only with the marker, so the reference arm could not be weighted to the common population in it. Efficacy is right only if the arms are alike in it, given the other covariates.");
    }

    private static List<Doubt> doubts(Weighting arm, Predicate<Variable> matters, String finding) {
        return arm.sample().covariates().stream()
                .filter(matters)
                .map(covariate -> Doubt.everywhere(
                        Status.REFERENCE_IN_DOUBT,
                        arm.cohort()
                                .notice(
                                        "REFERENCE_NOT_ADJUSTED",
                                        "Covariate " + Text.quote(covariate.name()) + " " + finding)
                                .about(covariate.name())))
                .toList();
    }
}
