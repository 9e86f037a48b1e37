package org.limen.inference.grpc;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Folds;
import org.limen.core.random.Seeds;
import org.limen.support.Enums;
import org.limen.support.LearnerDefaults;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.ContrastKind;
import org.limen.v1.Estimator;
import org.limen.v1.Range;
import org.limen.v1.ReferenceWeights;
import org.limen.v1.Roles;
import org.limen.v1.Sampling;
import org.limen.v1.SamplingModel;

/** Checks {@code AnalysisOptions} against each other and fills in the defaults. */
final class AnalysisDefaults {

    private AnalysisDefaults() {}

    static AnalysisOptions resolve(AnalysisOptions given, Roles roles) {
        AnalysisOptions.Builder options = given.toBuilder()
                .setLearner(LearnerDefaults.resolve(given.getLearner(), "options.learner"))
                .setRepeats(InvalidInput.requireCount(
                        "options.repeats", given.hasRepeats() ? given.getRepeats() : 1, 1, 50))
                .setSeed(given.hasSeed() ? given.getSeed() : Seeds.DEFAULT)
                .setInference(InferenceDefaults.resolve(given.getInference(), "options.inference."));
        if (given.hasOutcomeLearner()) {
            options.setOutcomeLearner(LearnerDefaults.resolve(given.getOutcomeLearner(), "options.outcome_learner"));
        }
        if (given.hasPropensityLearner()) {
            options.setPropensityLearner(
                    LearnerDefaults.resolve(given.getPropensityLearner(), "options.propensity_learner"));
        }
        if (given.hasTruncate()) {
            InvalidInput.requireRange("options.truncate", given.getTruncate(), 0, 0.5);
        }
        if (roles.getFold().isEmpty()) {
            options.setFolds(InvalidInput.requireCount(
                    "options.folds", given.hasFolds() ? given.getFolds() : Folds.DEFAULT, 1, Folds.MOST));
        }
        refuseIf(given.hasFolds() && !roles.getFold().isEmpty(), "folds", "the fold column already sets the folds");
        refuseIf(
                options.getRepeats() > 1 && options.getFolds() < 2,
                "repeats",
                "repeating needs random folds: 2 or more, and no fold column");
        roles(roles);
        estimators(options);
        Contract.all().forEach(contract -> contract.resolve(options));
        sampling(options, roles);
        time(options, roles);
        contrasts(options);
        return options.build();
    }

    private static void roles(Roles roles) {
        boolean timed = !roles.getTime().isEmpty();
        boolean censored = !roles.getCensor().isEmpty();
        refuseRoleIf(!timed && !roles.getCompeting().isEmpty(), "competing", "it needs {roles.time}");
        refuseRoleIf(censored && !timed, "censor", "it needs {roles.time}");
        refuseRoleIf(
                censored && !roles.getOutcome().isEmpty(), "censor", "it takes the place of {roles.outcome}; give one");
        refuseRoleIf(
                timed && !roles.getObserved().isEmpty(),
                "observed",
                "with {roles.time}, censoring says what was observed");
        refuseRoleIf(
                !roles.getObserved().isEmpty()
                        && (roles.getObserved().equals(roles.getOutcome())
                                || roles.getCovariatesList().contains(roles.getObserved())),
                "observed",
                "it cannot be the outcome or a covariate too");
        refuseRoleIf(
                roles.getMarkerWeightsCount() > 0
                        && (roles.getMarkerWeightsCount() != roles.getMarkersCount()
                                || !roles.getWeight().isEmpty()),
                "marker_weights",
                "give one column for all the markers, or one for each");
    }

    private static void refuseRoleIf(boolean conflict, String role, String problem) {
        if (conflict) {
            throw InvalidInput.field(InvalidInput.Reason.CONFLICTING_OPTIONS, "roles." + role, problem);
        }
    }

    private static void estimators(AnalysisOptions.Builder options) {
        List<Estimator> estimators = options.getEstimatorsList().stream()
                .map(estimator -> Enums.resolve(estimator, Estimator.ESTIMATOR_SRTMLE, "options.estimators"))
                .distinct()
                .toList();
        options.clearEstimators()
                .addAllEstimators(
                        estimators.isEmpty()
                                ? List.of(Estimator.ESTIMATOR_SRTMLE, Estimator.ESTIMATOR_UNADJUSTED)
                                : estimators);
        if (options.hasBootstrapReplicates()) {
            InvalidInput.requireCount("options.bootstrap_replicates", options.getBootstrapReplicates(), 100, 20_000);
            refuseIf(
                    !options.getEstimatorsList().contains(Estimator.ESTIMATOR_UNADJUSTED),
                    "bootstrap_replicates",
                    "this bootstrap is of the unadjusted estimator, which was not asked for");
        }
    }

    private static void sampling(AnalysisOptions.Builder options, Roles roles) {
        boolean weighted = !roles.getWeight().isEmpty() || roles.getMarkerWeightsCount() > 0;
        boolean stratified = options.getSamplingStrataCount() > 0;
        options.setSampling(Enums.resolve(
                options.getSampling(),
                weighted ? Sampling.SAMPLING_IPW : Sampling.SAMPLING_EFFICIENT,
                "options.sampling"));
        SamplingModel usual = stratified || options.getSampling() == Sampling.SAMPLING_IPW
                ? SamplingModel.SAMPLING_MODEL_STRATA
                : SamplingModel.SAMPLING_MODEL_LEARNED;
        options.setSamplingModel(Enums.resolve(
                options.getSamplingModel(),
                weighted ? SamplingModel.SAMPLING_MODEL_UNSPECIFIED : usual,
                "options.sampling_model"));
        refuseIf(
                weighted && options.getSamplingModelValue() != 0,
                "sampling_model",
                "weights are given, so there is nothing to estimate");
        refuseIf(
                weighted && stratified && !options.hasBootstrapReplicates() && !options.getCalibrateWeights(),
                "sampling_strata",
                "strata serve to estimate or calibrate weights, but weights are given; leave one out, or set {options.calibrate_weights}");
        refuseIf(
                options.getCalibrateWeights() && !weighted,
                "calibrate_weights",
                "there are no given weights to calibrate");
        ReferenceWeights reference = Enums.resolve(
                options.getReferenceWeights(),
                ReferenceWeights.REFERENCE_WEIGHTS_UNSPECIFIED,
                "options.reference_weights");
        refuseIf(
                reference != ReferenceWeights.REFERENCE_WEIGHTS_UNSPECIFIED && !(weighted && options.hasReference()),
                "reference_weights",
                "it needs both weights and a reference arm");
        refuseIf(
                !Set.copyOf(roles.getCovariatesList()).containsAll(options.getPhaseTwoCovariatesList()),
                "phase_two_covariates",
                "each must be among the covariates too");
    }

    private static void time(AnalysisOptions.Builder options, Roles roles) {
        boolean timed = !roles.getTime().isEmpty();
        refuseIf(timed != (options.getHorizonsCount() > 0), "horizons", "a time column and a horizon go together");
        refuseIf(!timed && options.hasTimeIntervals(), "time_intervals", "they need a time column");
        if (timed) {
            InvalidInput.requireAtMost("options.horizons", options.getHorizonsCount(), 20, "horizons");
            double[] horizons = Stats.distinct(Vectors.within(
                    options.getHorizonsList(), "options.horizons", options.getHorizonsCount(), 0, Vectors.LARGEST));
            options.clearHorizons().addAllHorizons(Vectors.list(horizons));
            options.setTimeIntervals(InvalidInput.requireCount(
                    "options.time_intervals", options.hasTimeIntervals() ? options.getTimeIntervals() : 10, 1, 50));
            refuseIf(
                    options.getEstimatorsList().contains(Estimator.ESTIMATOR_BINTMLE),
                    "estimators",
                    "the binTMLE has no time-to-event form");
            Range range = options.getInference().getOutcomeRange();
            refuseIf(
                    range.getLow() != 0 || range.getHigh() != 1,
                    "inference.outcome_range",
                    "with a time column the outcome is an event indicator");
        }
    }

    private static void contrasts(AnalysisOptions.Builder options) {
        Set<ContrastKind> kinds = EnumSet.noneOf(ContrastKind.class);
        options.getContrastsList().forEach(kind -> kinds.add(Enums.require(kind, "options.contrasts")));
        refuseIf(
                kinds.contains(ContrastKind.CONTRAST_KIND_THRESHOLD) && !options.hasVersusThreshold(),
                "contrasts",
                "comparing with a threshold needs that threshold");
        refuseIf(
                kinds.contains(ContrastKind.CONTRAST_KIND_REFERENCE) && !options.hasReference(),
                "contrasts",
                "comparing with a reference arm needs that arm");
        refuseIf(
                kinds.contains(ContrastKind.CONTRAST_KIND_GROUPS)
                        && options.getBy().isEmpty(),
                "contrasts",
                "comparing groups needs a column to group by");
        refuseIf(options.hasBaselineGroup() && options.getBy().isEmpty(), "baseline_group", "it needs {options.by}");
        refuseIf(options.getGroupOrderCount() > 0 && options.getBy().isEmpty(), "group_order", "it needs {options.by}");
        InvalidInput.requireAtMost("options.group_order", options.getGroupOrderCount(), 1000, "labels");
        refuseIf(
                kinds.contains(ContrastKind.CONTRAST_KIND_ESTIMATORS) && options.getEstimatorsCount() < 2,
                "contrasts",
                "comparing estimators needs two of them");
        refuseIf(
                options.getCommonPopulation() && options.getBy().isEmpty() && !options.hasReference(),
                "common_population",
                "it needs a column to group by, or a reference arm");
        refuseIf(
                options.getEfficacyTargetsCount() > 0 && !options.hasReference(),
                "efficacy_targets",
                "efficacy needs a reference arm");
        InvalidInput.requireAtMost("options.efficacy_targets", options.getEfficacyTargetsCount(), 20, "targets");
        for (double target : options.getEfficacyTargetsList()) {
            if (!(target >= -1 && target < 1)) {
                throw InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        "options.efficacy_targets",
                        "must be from -1 to under 1, such as 0.9 for 90%, but is " + Text.number(target));
            }
        }
        if (options.hasBaselineGroup()) {
            kinds.add(ContrastKind.CONTRAST_KIND_GROUPS);
        }
        if (options.hasVersusThreshold()) {
            kinds.add(ContrastKind.CONTRAST_KIND_THRESHOLD);
        }
        if (options.hasReference()) {
            kinds.add(ContrastKind.CONTRAST_KIND_REFERENCE);
        }
        options.clearContrasts().addAllContrasts(kinds);
    }

    static void refuseIf(boolean conflict, String option, String problem) {
        if (conflict) {
            throw InvalidInput.field(InvalidInput.Reason.CONFLICTING_OPTIONS, "options." + option, problem);
        }
    }
}
