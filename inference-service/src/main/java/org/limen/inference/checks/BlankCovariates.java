package org.limen.inference.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limen.core.message.Enough;
import org.limen.core.message.Notice;
import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.WeightedCohort;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Outcome;

/**
 * Judges the covariates that have blanks. An indicator of being blank does not adjust for the value that is missing, so
 * those rows keep whatever confounding, or informative dropout, it causes.
 */
public final class BlankCovariates {
    /** Being blank is taken for a trace of the outcome once it explains this share of its variance. */
    private static final double TRACE_SHARE = 0.03;

    private static final double TRACE_Z = 3.3;
    private static final String REMEDY =
            " If being blank depends only on the outcome and the other covariates, have the complete rows stand for the rest ({options.phase_two_covariates}).";

    private BlankCovariates() {}

    static List<Doubt> of(WeightedCohort weighted) {
        Weighting weighting = weighted.weighting();
        Cohort sample = weighting.sample();
        Cohort cohort = weighting.cohort();
        List<Doubt> doubts = new ArrayList<>();
        for (Variable covariate : sample.covariates()) {
            double share = blankShare(covariate, weighting.weights());
            if (share < 1
                    && Math.max(share, (double) covariate.missingRows().length / sample.rows())
                            >= Enough.SHARE_TO_MATTER) {
                traceOfOutcome(weighting, covariate, share)
                        .or(() -> confounder(weighting, covariate, share))
                        .ifPresent(doubts::add);
            }
        }
        // Where completers stand for dropouts, blanks outside the sample weaken the probability of staying.
        boolean forDropouts = weighting
                .twoPhase()
                .filter(design -> Arrays.stream(design.cohortWeights()).anyMatch(w -> w == 0))
                .isPresent();
        double[] equal = Rows.filled(forDropouts ? cohort.rows() : 0, 1);
        for (Variable covariate : forDropouts ? cohort.knownOfDropouts() : List.<Variable>of()) {
            double share = blankShare(covariate, equal);
            double bias = share < Enough.SHARE_TO_MATTER
                    ? 0
                    : share
                            * CovariateEffect.of(cohort, equal, covariate, false)
                                    .map(CovariateEffect::throughDropout)
                                    .orElse(0.0);
            if (bias > Enough.SHARE_TO_MATTER) {
                doubts.add(doubt(
                        cohort,
                        covariate,
                        share,
                        "and it predicts both the outcome and leaving early, so those who stayed do not quite stand for the rest. Only its values can mend that.",
                        row -> row.minds(bias)));
            }
        }
        return doubts;
    }

    /**
     * Weights for a common population can correct a covariate only where it is known. The blank rows miss their share of the
     * correction.
     */
    public static List<Doubt> ofCommonPopulation(Weighting own, Weighting common) {
        List<Doubt> doubts = new ArrayList<>();
        for (Variable covariate : own.sample().covariates()) {
            double share = blankShare(covariate, common.weights());
            double bias = share < Enough.SHARE_TO_MATTER || share == 1
                    ? 0
                    : share
                            * effects(own, covariate)
                                    .mapToDouble(effect -> effect.throughWeights(common.weights()))
                                    .max()
                                    .orElse(0);
            if (bias > Enough.SHARE_TO_MATTER) {
                doubts.add(new Doubt(
                        Status.BLANK_CONFOUNDER,
                        notice(
                                own.sample(),
                                covariate,
                                share,
                                "and it predicts the outcome and differs from the common population. The blank rows could not be reweighted for it."
                                        + REMEDY),
                        row -> row.minds(bias)));
            }
        }
        return doubts;
    }

    /** A covariate's bearing on the outcome, with and without the part that goes through the marker. */
    static Stream<CovariateEffect> effects(Weighting arm, Variable covariate) {
        return Stream.of(true, false)
                .flatMap(withMarker -> CovariateEffect.of(arm.sample(), arm.weights(), covariate, withMarker).stream());
    }

    private static double blankShare(Variable covariate, double[] weights) {
        return Stats.mean(Rows.compute(weights.length, i -> covariate.isMissing(i) ? 1 : 0), weights);
    }

    /** Adjusting for something that the outcome caused pulls the curve towards flat. */
    private static Optional<Doubt> traceOfOutcome(Weighting weighting, Variable covariate, double share) {
        Cohort sample = weighting.sample();
        Outcome outcome = sample.outcome();
        int n = sample.rows();
        double[] w = Rows.compute(
                n, i -> Double.isNaN(outcome.values()[i]) ? 0 : weighting.weights()[i]);
        double[] blank = CovariateEffect.centred(Rows.compute(n, i -> covariate.isMissing(i) ? 1 : 0), w);
        double[] y = CovariateEffect.centred(Rows.compute(n, i -> outcome.isEvent(i) ? outcome.values()[i] : 0), w);
        double covariance = Stats.mean(Rows.compute(n, i -> blank[i] * y[i]), w);
        if (!(covariance * covariance > TRACE_SHARE * Stats.variance(blank, w) * Stats.variance(y, w)
                && CovariateEffect.score(blank, y, w) > TRACE_Z)) {
            return Optional.empty();
        }
        double lowest = Arrays.stream(sample.marker()).min().orElseThrow();
        boolean incomplete = IntStream.range(0, n).anyMatch(outcome::isUnknown);
        return Optional.of(doubt(
                sample,
                covariate,
                share,
                "and being blank goes so closely with the outcome that it was probably settled afterwards. Adjusting for it then biases the curve."
                        + REMEDY,
                row -> incomplete || row.threshold() > lowest));
    }

    /** The blank rows keep their share of the bias that leaving the covariate out would cause. */
    private static Optional<Doubt> confounder(Weighting weighting, Variable covariate, double share) {
        return CovariateEffect.of(weighting.sample(), weighting.weights(), covariate, true)
                .map(effect -> {
                    double leaving = effect.throughDropout();
                    return doubt(
                            weighting.sample(),
                            covariate,
                            share,
                            "and it predicts both the outcome and "
                                    + (share * leaving > Enough.SHARE_TO_MATTER ? "leaving early" : "the marker")
                                    + ". The blank rows could not be adjusted for it." + REMEDY,
                            row -> row.minds(share * Math.max(leaving, effect.throughMarker(row.threshold()))));
                });
    }

    private static Doubt doubt(
            Cohort cohort, Variable covariate, double share, String finding, Predicate<Doubt.Row> reaches) {
        return new Doubt(
                Status.BLANK_CONFOUNDER,
                notice(cohort, covariate, share, finding),
                row -> row.adjusted() && reaches.test(row));
    }

    private static Notice notice(Cohort cohort, Variable covariate, double share, String finding) {
        return cohort.notice(
                        "BLANK_CONFOUNDER",
                        "Covariate " + Text.quote(covariate.name()) + " is blank for " + Text.percent(share, 2)
                                + " of the cohort, " + finding)
                .about(covariate.name());
    }
}
