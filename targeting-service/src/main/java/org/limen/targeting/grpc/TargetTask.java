package org.limen.targeting.grpc;

import java.util.OptionalDouble;
import java.util.function.Function;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Status;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.support.Diagnostics;
import org.limen.support.Enums;
import org.limen.support.Vectors;
import org.limen.targeting.tmle.Data;
import org.limen.targeting.tmle.Estimators;
import org.limen.targeting.tmle.Evidence;
import org.limen.targeting.tmle.FullDataEstimate;
import org.limen.targeting.tmle.OutcomeModel;
import org.limen.targeting.tmle.SamplingDesign;
import org.limen.targeting.tmle.Truncation;
import org.limen.targeting.tmle.WeightedMean;
import org.limen.v1.AlongWeight;
import org.limen.v1.Estimator;
import org.limen.v1.PointStatus;
import org.limen.v1.Support;
import org.limen.v1.TargetedEstimate;
import org.limen.v1.ThresholdPredictions;

/** One entry of a {@code TargetRequest}: its predictions checked, and its estimator chosen. */
final class TargetTask {
    private final SamplingDesign design;
    private final OptionalDouble place;
    private final double[] projection;
    private final Evidence evidence;
    private final Function<double[], FullDataEstimate> estimator;

    TargetTask(TargetingInput input, ThresholdPredictions entry, String field) {
        Data data = input.data;
        int n = data.rows();
        design = input.design;
        double[] weights = design.weights();
        double threshold = InvalidInput.requireFinite(field + "threshold", entry.getThreshold());
        place = OptionalDouble.of(threshold);
        projection = input.projection(entry.getProjectionList(), field + "projection");
        Estimator kind = Enums.resolve(entry.getEstimator(), Estimator.ESTIMATOR_SRTMLE, field + "estimator");
        if (kind == Estimator.ESTIMATOR_UNADJUSTED) {
            double[] ones = Rows.filled(n, 1);
            evidence = Evidence.of(
                    data,
                    weights,
                    threshold,
                    Rows.filled(n, Evidence.shareAbove(data, weights, threshold)),
                    ones,
                    new Truncation(0, n));
            estimator = w -> Estimators.at(threshold, data.marker(), ones, 0).unadjusted(data, w);
            return;
        }
        boolean sequential = kind == Estimator.ESTIMATOR_SRTMLE;
        if (!sequential && data.isTimeToEvent()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    field + "estimator",
                    "the binTMLE has no time-to-event form");
        }
        double[] above = Vectors.probabilities(entry.getProbabilityAboveList(), field + "probability_above", n);
        double[] regression =
                Vectors.probabilities(entry.getThresholdRegressionList(), field + "threshold_regression", n);
        OutcomeModel outcome = sequential
                ? input.outcomeModel()
                : input.boundedOutcome(
                        entry.getThresholdRegressionList(),
                        field + "threshold_regression",
                        entry.getObservationProbabilityAboveList(),
                        field + "observation_probability_above");
        evidence = Evidence.of(data, weights, threshold, above, outcome.observationProbability(), input.truncation);
        Estimators estimators = Estimators.at(
                threshold, data.marker(), above, evidence.support().floor());
        estimator =
                sequential ? w -> estimators.sequential(outcome, regression, w) : w -> estimators.binary(outcome, w);
    }

    TargetTask(TargetingInput input, AlongWeight entry, String field) {
        design = input.design;
        place = OptionalDouble.empty();
        projection = input.projection(entry.getProjectionList(), field + "projection");
        WeightedMean mean = input.weightedMean(entry, field);
        evidence = mean.evidence(input.data, design.weights());
        estimator = mean::estimate;
    }

    /** Fills in the estimate and returns the influence function, which is empty if there is no standard error. */
    double[] run(TargetedEstimate.Builder out) {
        Status status = evidence.status();
        Support.Builder support = Diagnostics.write(evidence.support()).toBuilder();
        double[] influence = new double[0];
        if (status == Status.NO_EVENTS || status == Status.ALL_EVENTS) {
            out.setEstimate(status == Status.NO_EVENTS ? 0 : 1);
        } else if (status.hasEstimate()) {
            SamplingDesign.Result result = design.estimate(estimator, projection);
            int size = result.influence().length;
            double standardError = Math.sqrt(Stats.dot(result.influence(), result.influence())) / size;
            double estimate = Math.min(1, result.value());
            out.setEstimate(estimate);
            status = standardError > 1e-14 && estimate > 0 && estimate < 1 ? status : Status.NO_VARIATION;
            if (status.hasInfluence()) {
                influence = result.influence();
                out.setStandardError(standardError)
                        .setModelStandardError(
                                Math.sqrt(Math.max(0, standardError * standardError + result.modelExcess())));
                support.setUnsolvedScore(Stats.sum(influence) / size);
            }
        }
        place.ifPresent(out::setThreshold);
        out.setStatus(Enums.toContract(status, PointStatus.class)).setSupport(support);
        return influence;
    }
}
