package org.limen.report;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.support.Enums;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.BandMethod;
import org.limen.v1.Estimator;
import org.limen.v1.InferenceOptions;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;
import org.limen.v1.Roles;
import org.limen.v1.Sample;
import org.limen.v1.Sampling;
import org.limen.v1.SamplingModel;
import org.limen.v1.Strategy;
import org.limen.v1.Variance;

/** The text of a paper's methods, made from the resolved options. */
public record Methods(Wording words) {
    /** With an empty line between its paragraphs. */
    public String paragraph() {
        List<String> paragraphs = Stream.concat(
                        Stream.of(ofThresholds()), View.all().stream().map(view -> view.ownMethods(words)))
                .filter(text -> !text.isEmpty())
                .map(Text::printable)
                .toList();
        return String.join("\n\n", paragraphs)
                + Text.printable(
                        " Analyses used Limen " + words.result().getProvenance().getVersion() + ", with seed "
                                + Long.toUnsignedString(options().getSeed()) + ".");
    }

    private String ofThresholds() {
        return Stream.of(
                        estimand(),
                        estimators(),
                        covariates(),
                        sampling(),
                        followUp(),
                        dropouts(),
                        View.all().stream()
                                .map(view -> view.methods(words))
                                .filter(text -> !text.isEmpty())
                                .collect(Collectors.joining(" ")),
                        intervals(),
                        efficacy(),
                        tests())
                .filter(sentence -> !sentence.isEmpty())
                .collect(Collectors.joining(" "));
    }

    private String estimand() {
        String outcome = roles().getCensor().isEmpty()
                ? words.label(roles().getOutcome())
                : words.file().getLabelsOrDefault(roles().getCensor(), "the event");
        return "For " + names(roles().getMarkersList()) + ", we estimated the threshold-response curve: the "
                + words.quantity() + " of " + outcome
                + (options().getHorizonsCount() == 0
                        ? ""
                        : " by time "
                                + list(options().getHorizonsList().stream()
                                        .map(Text::number)
                                        .toList()))
                + (words.isAdjusted()
                        ? " if every participant's marker were "
                        : " among participants whose marker was ")
                + words.side() + " a given threshold"
                + (options().getBy().isEmpty()
                        ? ""
                        : ", separately by " + words.label(options().getBy()))
                + (options().getCommonPopulation() ? ", averaged over the covariates of " + words.everyone() : "")
                + "."
                + (words.filters().isEmpty()
                        ? ""
                        : " The analysis was restricted to rows with " + words.filters() + ".")
                + words.file().getJoinsList().stream()
                        .filter(join -> join.getWhereCount() > 0)
                        .map(join -> " From " + join.getSource() + " we used the records with "
                                + Wording.filters(join.getWhereList()) + ".")
                        .collect(Collectors.joining())
                + words.followUp();
    }

    private String estimators() {
        List<Estimator> asked = options().getEstimatorsList();
        String crude = roles().getTime().isEmpty()
                ? "the mean outcome"
                : roles().getCompeting().isEmpty() ? "the Kaplan-Meier estimate" : "the Aalen-Johansen estimate";
        String unadjusted = asked.contains(Estimator.ESTIMATOR_UNADJUSTED)
                ? "Unadjusted estimates are " + crude + " among those who reached the threshold."
                : "";
        List<String> targeted = asked.stream()
                .filter(estimator -> estimator != Estimator.ESTIMATOR_UNADJUSTED)
                .map(estimator ->
                        estimator == Estimator.ESTIMATOR_SRTMLE ? "sequential-regression" : "binary-treatment")
                .toList();
        if (targeted.isEmpty()) {
            return unadjusted;
        }
        String outcomes = learner(
                options().hasOutcomeLearner()
                        ? options().getOutcomeLearner()
                        : options().getLearner());
        String propensities = learner(
                options().hasPropensityLearner()
                        ? options().getPropensityLearner()
                        : options().getLearner());
        return ("We used the " + list(targeted)
                        + " targeted minimum loss estimator of van der Laan, Zhang and Gilbert (Biometrics), "
                        + words.adjustment()
                        + ". "
                        + (outcomes.equals(propensities)
                                ? "Its regressions were fitted by " + outcomes
                                : "Outcome regressions were fitted by " + outcomes + ", and propensities by "
                                        + propensities)
                        + (!roles().getFold().isEmpty()
                                ? ", cross-fitted on given folds"
                                : options().getFolds() < 2
                                        ? ", without cross-fitting"
                                        : ", with " + options().getFolds() + "-fold cross-fitting")
                        + (options().getRepeats() > 1 ? " repeated " + options().getRepeats() + " times" : "")
                        + (options().getStrategy() == Strategy.STRATEGY_PER_THRESHOLD
                                ? ""
                                : options().getStrategy() == Strategy.STRATEGY_INTERPOLATED
                                        ? "; those that depend on the threshold were fitted at some thresholds and interpolated between them"
                                        : ", and were shared across thresholds")
                        + ". " + unadjusted)
                .strip();
    }

    private String covariates() {
        List<String> imputed = samples()
                .flatMap(sample -> sample.getImputedCovariatesList().stream())
                .distinct()
                .toList();
        List<String> factors = samples()
                .flatMap(sample -> sample.getSummarizedFactorsList().stream())
                .distinct()
                .toList();
        return !words.isAdjusted()
                ? ""
                : ((imputed.isEmpty() && !hasNotice("COVARIATE_IMPUTED")
                                        ? ""
                                        : "Missing values of " + (imputed.isEmpty() ? "covariates" : names(imputed))
                                                + " were imputed by the median or the commonest category, and an indicator of being missing was adjusted for too. ")
                                + (factors.isEmpty()
                                        ? ""
                                        : "Each level of " + names(factors)
                                                + " entered the regressions through its rates of events and of dropout and its mean marker, and through an indicator if it had enough events."))
                        .strip();
    }

    private boolean hasNotice(String code) {
        return words.file().getResult().getNoticesList().stream()
                .anyMatch(notice -> notice.getCode().equals(code));
    }

    private static String learner(LearnerOptions learner) {
        return learner.getMembersCount() > 0
                ? "an ensemble of "
                        + list(learner.getMembersList().stream()
                                .map(Methods::learner)
                                .toList())
                : learner(learner.getLearner());
    }

    private static String learner(Learner learner) {
        return switch (learner) {
            case LEARNER_MEAN -> "the mean";
            case LEARNER_GLM -> "logistic regression";
            case LEARNER_RIDGE -> "ridge logistic regression";
            case LEARNER_PRODUCTS -> "logistic regression with selected interactions";
            case LEARNER_GAM -> "a generalized additive model";
            case LEARNER_XGBOOST -> "gradient-boosted trees";
            case LEARNER_HAL -> "the highly adaptive lasso";
            default -> Enums.word(learner);
        };
    }

    private String sampling() {
        boolean given = !roles().getWeight().isEmpty() || roles().getMarkerWeightsCount() > 0;
        if (!given && samples().allMatch(sample -> sample.getRowsWithMarker() == sample.getRows())) {
            return "";
        }
        String strata = list(Stream.concat(
                        Stream.of("outcome"),
                        options().getSamplingStrataList().stream().map(words::label))
                .toList());
        return "Participants with a marker were weighted by "
                + (given
                        ? "the given sampling weights"
                                + (options().getCalibrateWeights()
                                        ? ", calibrated to the cohort within strata of " + strata
                                        : "")
                        : "the inverse of their probability of being sampled, estimated "
                                + (options().getSamplingModel() == SamplingModel.SAMPLING_MODEL_LEARNED
                                        ? "from the covariates "
                                        : "")
                                + "within strata of " + strata)
                + (options().getSampling() == Sampling.SAMPLING_EFFICIENT
                        ? ", and the weights were targeted for efficiency."
                        : ".");
    }

    private String followUp() {
        if (roles().getTime().isEmpty()) {
            return samples().anyMatch(sample -> sample.getRowsWithoutOutcome() > 0)
                    ? "Missing outcomes were taken to be missing at random" + given() + "."
                    : "";
        }
        return "Censoring was taken to be independent of the event" + given() + "."
                + (roles().getCompeting().isEmpty()
                        ? ""
                        : " Competing events (" + roles().getCompeting().replaceFirst("^competing: ", "")
                                + ") were counted as such, and not as censoring.");
    }

    private String dropouts() {
        return hasNotice("EARLY_LEAVERS_NOT_SAMPLED")
                ? "Those who left early had no markers, or too few, so those who stayed were weighted to stand for them; this assumes that leaving early did not depend on the marker, given the covariates."
                : "";
    }

    private String given() {
        return !words.isAdjusted()
                ? ""
                : " given the marker" + (roles().getCovariatesCount() == 0 ? "" : " and the covariates");
    }

    private String intervals() {
        InferenceOptions inference = options().getInference();
        boolean robust = inference.getVariance() == Variance.VARIANCE_ROBUST;
        return "Pointwise " + words.level() + " confidence intervals and simultaneous " + words.level()
                + " bands were computed on the "
                + Enums.word(inference.getScale()) + " scale, from "
                + (robust
                        ? "the larger of the influence-function and model-based variances, with Student's t"
                        : "the influence function")
                + (inference.getBandMethod() == BandMethod.BAND_METHOD_MULTIPLIER
                        ? "; the bands used a multiplier bootstrap"
                        : "")
                + (roles().getCluster().isEmpty()
                        ? "."
                        : ". They allow for clustering by " + words.label(roles().getCluster()) + ".")
                + (inference.getMonotoneValue() == 0
                        ? ""
                        : " The monotone curve is the isotonic regression of the estimates and of their limits.");
    }

    private String efficacy() {
        return Wording.reference(words.file().getResult().getCurves(0))
                .map(arm -> "Efficacy is one minus the ratio to the " + words.quantity() + " in the reference arm ("
                        + arm.getBaseline() + "), with limits on the log scale that carry both arms' uncertainty.")
                .orElse("");
    }

    private String tests() {
        return "The hypothesis of a flat curve was tested by the largest standardized difference from the loosest threshold"
                + (roles().getMarkersCount() > 1 && words.isCurrent()
                        ? ", and p-values were adjusted across the markers that could be tested, by step-down max-t and by the Benjamini-Hochberg procedure."
                        : ".")
                + (Target.of(words.file().getResult().getCurves(0)).isEmpty()
                        ? ""
                        : " Confidence sets for the threshold that reaches a target were read off the simultaneous band.");
    }

    private String names(List<String> columns) {
        return list(columns.stream().map(words::label).toList());
    }

    static String list(List<String> items) {
        return items.size() < 2
                ? String.join("", items)
                : String.join(", ", items.subList(0, items.size() - 1)) + " and " + items.get(items.size() - 1);
    }

    private Stream<Sample> samples() {
        return words.file().getResult().getSamplesList().stream();
    }

    private AnalysisOptions options() {
        return words.options();
    }

    private Roles roles() {
        return words.roles();
    }
}
