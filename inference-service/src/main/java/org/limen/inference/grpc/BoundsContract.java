package org.limen.inference.grpc;

import java.util.List;
import java.util.Optional;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Stats;
import org.limen.inference.estimand.bounds.HiddenConfounding;
import org.limen.inference.study.Part;
import org.limen.inference.workflow.Estimand;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.BoundedCurve;
import org.limen.v1.Bounds;
import org.limen.v1.Estimator;
import org.limen.v1.Robustness;

/** The options and messages of the bounds under hidden confounding. */
final class BoundsContract implements Contract<List<HiddenConfounding.Answer>> {
    private static final String FIELD = "options.hidden_confounding";
    private static final int MOST_STRENGTHS = 10;
    private static final double USUAL_STRENGTH = 2;

    @Override
    public void resolve(AnalysisOptions.Builder options) {
        boolean adjusted = options.getEstimatorsList().contains(Estimator.ESTIMATOR_SRTMLE);
        InvalidInput.requireAtMost(FIELD, options.getHiddenConfoundingCount(), MOST_STRENGTHS, "strengths");
        options.getHiddenConfoundingList().forEach(strength -> InvalidInput.requireRange(FIELD, strength, 1, 1000));
        AnalysisDefaults.refuseIf(
                options.getHiddenConfoundingCount() > 0 && !adjusted,
                "hidden_confounding",
                "its bounds are on the srTMLE's curve, so {options.estimators} must include that");
        double[] strengths = Stats.distinct(Vectors.array(options.getHiddenConfoundingList()));
        options.clearHiddenConfounding()
                .addAllHiddenConfounding(
                        strengths.length == 0 && options.getCorrelates() && adjusted
                                ? List.of(USUAL_STRENGTH)
                                : Vectors.list(strengths));
    }

    @Override
    public long mostKeys(AnalysisOptions options) {
        return 0;
    }

    @Override
    public long vectors(AnalysisOptions options) {
        return options.getHiddenConfoundingCount() == 0
                ? 0
                : new ThresholdContract().mostKeys(options) * (4 + Math.max(1, options.getHorizonsCount()));
    }

    @Override
    public Optional<Estimand<List<HiddenConfounding.Answer>>> estimand(Input input) {
        AnalysisOptions options = input.options();
        return options.getHiddenConfoundingCount() == 0
                ? Optional.empty()
                : Optional.of(new HiddenConfounding(
                        Vectors.array(options.getHiddenConfoundingList()),
                        ThresholdContract.curve(options)::thresholdsOn,
                        input.targets()));
    }

    @Override
    public void write(List<HiddenConfounding.Answer> answers, Part part) {
        for (int h = 0; h < answers.size(); h++) {
            Bounds.Builder out = part.result().addBoundsBuilder().setHeading(part.heading(h));
            for (HiddenConfounding.Bounded bounded : answers.get(h).curves()) {
                BoundedCurve.Builder curve = out.addCurvesBuilder()
                        .setStrength(bounded.strength())
                        .setLower(InferenceMessages.curve(bounded.lower().answers())
                                .clearRiskTargets())
                        .setUpper(InferenceMessages.curve(bounded.upper().answers()));
                bounded.lower()
                        .efficacy()
                        .map(InferenceMessages::contrast)
                        .ifPresent(
                                most -> curve.setMostEfficacy(most.toBuilder().clearEfficacyTargets()));
                bounded.upper().efficacy().map(InferenceMessages::contrast).ifPresent(curve::setLeastEfficacy);
            }
            for (HiddenConfounding.Robustness found : answers.get(h).robustness()) {
                Robustness.Builder row = out.addRobustnessBuilder().setThreshold(found.threshold());
                InferenceMessages.set(found.strength(), row::setStrength);
                InferenceMessages.set(found.limit(), row::setStrengthLimit);
                InferenceMessages.set(found.eValue(), row::setEValue);
                found.measured()
                        .ifPresent(covariate -> row.setCovariate(covariate.covariate())
                                .setCovariateOutcomeRatio(covariate.withOutcome())
                                .setCovariateMarkerRatio(covariate.withMarker())
                                .setCovariateStrength(covariate.strength()));
            }
        }
    }
}
