package org.limen.inference.grpc;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.core.table.Condition;
import org.limen.core.table.Frame;
import org.limen.core.work.Cancellation;
import org.limen.inference.study.ColumnRoles;
import org.limen.inference.study.Cut;
import org.limen.inference.study.Direction;
import org.limen.inference.study.GroupOrder;
import org.limen.inference.study.OtherStudy;
import org.limen.inference.study.SamplingRule;
import org.limen.inference.study.Selection;
import org.limen.inference.study.Study;
import org.limen.inference.workflow.Estimator;
import org.limen.inference.workflow.Question;
import org.limen.support.Enums;
import org.limen.support.Filters;
import org.limen.support.Limits;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.ContrastKind;
import org.limen.v1.Range;
import org.limen.v1.ReferenceWeights;
import org.limen.v1.Roles;
import org.limen.v1.SamplingModel;

/** Reads resolved options into the workflow's own types. */
final class AnalysisInput {
    private AnalysisInput() {}

    static Study study(Frame frame, Roles roles, AnalysisOptions options) {
        Range range = options.getInference().getOutcomeRange();
        return new Study(
                frame,
                roles(roles),
                new Study.Endpoint(range.getLow(), range.getHigh(), Vectors.array(options.getHorizonsList())),
                direction(options),
                new Selection.Rule(
                        options.getWhereList().stream()
                                .map(filter -> Filters.read(filter, "options.where"))
                                .toList(),
                        options.getBy(),
                        reference(options),
                        options.getCutsList().stream()
                                .filter(cut -> !cut.getColumn().equals(options.getBridgeBy())
                                        || cut.getColumn().equals(options.getBy()))
                                .map(AnalysisInput::cut)
                                .toList(),
                        options.getCommonPopulation()
                                || options.getContrastsList().contains(ContrastKind.CONTRAST_KIND_GROUPS),
                        new GroupOrder(
                                options.getGroupOrderList(),
                                options.hasBaselineGroup()
                                        ? Optional.of(options.getBaselineGroup())
                                        : Optional.empty())),
                new SamplingRule(
                        options.getSamplingStrataList(),
                        options.getPhaseTwoCovariatesList(),
                        options.getSampling() == org.limen.v1.Sampling.SAMPLING_EFFICIENT,
                        options.getSamplingModel() == SamplingModel.SAMPLING_MODEL_LEARNED,
                        options.getCalibrateWeights(),
                        Optional.of(options.getReferenceWeights())
                                .filter(choice -> choice != ReferenceWeights.REFERENCE_WEIGHTS_UNSPECIFIED)
                                .map(choice -> choice == ReferenceWeights.REFERENCE_WEIGHTS_APPLY)));
    }

    static OtherStudy bridge(Frame frame, Roles roles, Study study, AnalysisOptions options) {
        return new OtherStudy(
                frame,
                roles(roles),
                study.columns().covariates,
                options.getBridgeBy(),
                options.getCutsList().stream().map(AnalysisInput::cut).toList(),
                reference(options));
    }

    private static Optional<Condition> reference(AnalysisOptions options) {
        return options.hasReference()
                ? Optional.of(Filters.read(options.getReference(), "options.reference"))
                : Optional.empty();
    }

    private static ColumnRoles roles(Roles roles) {
        return new ColumnRoles(
                roles.getMarkersList(),
                new ColumnRoles.Response(
                        roles.getOutcome(),
                        roles.getObserved(),
                        roles.getTime(),
                        roles.getCensor(),
                        roles.getCompeting()),
                roles.getCovariatesList(),
                roles.getCategoricalList(),
                roles.getWeight().isEmpty()
                        ? roles.getMarkerWeightsList()
                        : Collections.nCopies(roles.getMarkersCount(), roles.getWeight()),
                roles.getCluster(),
                roles.getFold(),
                roles.getId());
    }

    static Question question(AnalysisOptions options, Cancellation cancellation) {
        return new Question(
                plain(options.getEstimatorsList(), Estimator.class),
                new Question.Fitting(
                        options.getFolds(), options.getRepeats(), options.getTimeIntervals(), !usesGlm(options)),
                new Question.Compared(
                        options.getContrastsList().contains(ContrastKind.CONTRAST_KIND_OVERALL),
                        options.getContrastsList().contains(ContrastKind.CONTRAST_KIND_GROUPS),
                        options.getCommonPopulation()),
                InferenceDefaults.scale(options.getInference()),
                InferenceDefaults.confidence(options.getInference(), options.getSeed(), cancellation));
    }

    static Direction direction(AnalysisOptions options) {
        return Enums.toPlain(options.getInference().getDirection(), Direction.class);
    }

    /** {@code glm} is R's main-terms model, so it keeps an indicator for each level of a factor. */
    private static boolean usesGlm(AnalysisOptions options) {
        return Stream.of(
                        options.hasOutcomeLearner() ? options.getOutcomeLearner() : options.getLearner(),
                        options.hasPropensityLearner() ? options.getPropensityLearner() : options.getLearner())
                .anyMatch(learner -> learner.getLearner() == org.limen.v1.Learner.LEARNER_GLM);
    }

    private static Cut cut(org.limen.v1.Cut cut) {
        InvalidInput.requireAtMost("options.cuts", cut.getEdgesCount(), Limits.MAX_THRESHOLDS, "edges");
        return new Cut(cut.getColumn(), Vectors.finite(cut.getEdgesList(), "options.cuts"));
    }

    static <E extends Enum<E>> List<E> plain(List<? extends Enum<?>> values, Class<E> type) {
        return values.stream().map(value -> Enums.toPlain(value, type)).toList();
    }
}
