package org.limen.inference.grpc;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Stats;
import org.limen.inference.estimand.threshold.Curves;
import org.limen.inference.estimand.threshold.ThresholdCurve;
import org.limen.inference.estimand.threshold.Thresholds;
import org.limen.inference.study.Part;
import org.limen.inference.workflow.Estimand;
import org.limen.support.Enums;
import org.limen.support.Limits;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.Contrast;
import org.limen.v1.ContrastKind;
import org.limen.v1.Curve;
import org.limen.v1.CurveInference;
import org.limen.v1.Learner;
import org.limen.v1.Point;
import org.limen.v1.Sample;
import org.limen.v1.Strategy;

/** The threshold-response curve's options and messages. */
final class ThresholdContract implements Contract<Curves> {
    /** About as many as there would be anchors. */
    private static final int FEW_THRESHOLDS = 8;

    @Override
    public void resolve(AnalysisOptions.Builder options) {
        InvalidInput.requireAtMost(
                "options.thresholds", options.getThresholdsCount(), Limits.MAX_THRESHOLDS, "thresholds");
        double[] thresholds = Stats.distinct(Vectors.finite(options.getThresholdsList(), "options.thresholds"));
        AnalysisDefaults.refuseIf(
                thresholds.length > 0 && options.hasGridSize(), "grid_size", "give thresholds or a grid, not both");
        options.clearThresholds().addAllThresholds(Vectors.list(thresholds));
        if (thresholds.length == 0) {
            options.setGridSize(InvalidInput.requireCount(
                    "options.grid_size", options.hasGridSize() ? options.getGridSize() : 20, 1, Limits.MAX_THRESHOLDS));
        }
        InvalidInput.requireRange(
                "options.versus_threshold", options.getVersusThreshold(), -Vectors.LARGEST, Vectors.LARGEST);
        options.setStrategy(Enums.resolve(options.getStrategy(), usualStrategy(options), "options.strategy"));
    }

    /** One may be added, to compare the others with. */
    @Override
    public long mostKeys(AnalysisOptions options) {
        return Math.max(options.getThresholdsCount(), options.getGridSize()) + 1L;
    }

    @Override
    public Optional<Estimand<Curves>> estimand(Input input) {
        return Optional.of(curve(input.options()));
    }

    static ThresholdCurve curve(AnalysisOptions options) {
        return new ThresholdCurve(
                options.hasGridSize()
                        ? new Thresholds.Grid(options.getGridSize())
                        : new Thresholds.Given(Vectors.array(options.getThresholdsList())),
                AnalysisInput.direction(options),
                Enums.toPlain(options.getStrategy(), org.limen.core.estimation.Strategy.class),
                InferenceDefaults.questions(options.getInference()),
                new ThresholdCurve.Contrasts(
                        AnalysisInput.plain(options.getContrastsList(), ThresholdCurve.ContrastKind.class),
                        options.hasVersusThreshold()
                                ? OptionalDouble.of(options.getVersusThreshold())
                                : OptionalDouble.empty(),
                        options.getEfficacyTargetsList()),
                options.hasBootstrapReplicates()
                        ? OptionalInt.of(options.getBootstrapReplicates())
                        : OptionalInt.empty());
    }

    @Override
    public void write(Curves answer, Part part) {
        List<Curve.Builder> curves = part.curves();
        Sample.Builder sample = part.sample();
        for (int c = 0; c < curves.size(); c++) {
            write(answer.curves().get(c), curves.get(c));
            InferenceMessages.set(answer.family().get(c).stepDown(), curves.get(c)::setFlatFamilyPValue);
            InferenceMessages.set(answer.family().get(c).falseDiscovery(), curves.get(c)::setFlatFdrPValue);
        }
        answer.propensity().ifPresent(propensity -> {
            sample.setPropensityThreshold(propensity.threshold());
            propensity
                    .fifths()
                    .forEach(fifth -> sample.addPropensityBinsBuilder()
                            .setProbabilityAbove(fifth.probabilityAbove())
                            .setRows(fifth.rows())
                            .setRisk(fifth.risk()));
        });
    }

    private static void write(Curves.Curve curve, Curve.Builder out) {
        CurveInference.Builder inference = InferenceMessages.curve(curve.answers());
        for (int j = 0; j < curve.details().size(); j++) {
            Curves.PointDetail detail = curve.details().get(j);
            Point.Builder point = AnalysisMessages.describe(inference.getPointsBuilder(j), detail.diagnostics());
            detail.jumpAt().ifPresent(point::setJumpAt);
            detail.bootstrap().map(InferenceMessages::value).ifPresent(point::setBootstrap);
        }
        out.setInference(inference).addAllCovariance(curve.covariance());
        curve.contrasts().forEach(contrast -> out.addContrasts(contrast(contrast)));
        curve.againstOverall().map(ThresholdContract::contrast).ifPresent(out::setAgainstOverall);
    }

    private static Contrast contrast(Curves.Contrast contrast) {
        Contrast.Builder out = InferenceMessages.contrast(contrast.baseline(), contrast.points(), contrast.efficacy())
                .setKind(Enums.toContract(contrast.kind(), ContrastKind.class));
        contrast.risk().map(InferenceMessages::value).ifPresent(out::setBaselineRisk);
        return out.build();
    }

    /** A learner that is asked for by name is fitted at every threshold, as in the paper. */
    private static Strategy usualStrategy(AnalysisOptions.Builder options) {
        return options.getLearner().getLearner() == Learner.LEARNER_ENSEMBLE
                        && !options.hasOutcomeLearner()
                        && !options.hasPropensityLearner()
                        && Math.max(options.getThresholdsCount(), options.getGridSize()) > FEW_THRESHOLDS
                ? Strategy.STRATEGY_INTERPOLATED
                : Strategy.STRATEGY_PER_THRESHOLD;
    }
}
