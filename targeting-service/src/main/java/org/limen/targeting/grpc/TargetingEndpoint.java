package org.limen.targeting.grpc;

import io.grpc.stub.StreamObserver;
import org.limen.core.message.InvalidInput;
import org.limen.support.Enums;
import org.limen.support.Limits;
import org.limen.support.Meters;
import org.limen.support.Reply;
import org.limen.support.Vectors;
import org.limen.targeting.tmle.Estimators;
import org.limen.targeting.tmle.Evidence;
import org.limen.v1.FluctuateRequest;
import org.limen.v1.FluctuateResponse;
import org.limen.v1.TargetRequest;
import org.limen.v1.TargetResponse;
import org.limen.v1.TargetSplinesRequest;
import org.limen.v1.TargetSplinesResponse;
import org.limen.v1.TargetedEstimate;
import org.limen.v1.TargetingServiceGrpc;
import org.limen.v1.ThresholdPredictions;

/** Serves {@code limen.v1.TargetingService}. */
public final class TargetingEndpoint extends TargetingServiceGrpc.TargetingServiceImplBase {
    private final Limits limits;
    private final Meters meters;

    public TargetingEndpoint(Limits limits, Meters meters) {
        this.limits = limits;
        this.meters = meters;
    }

    @Override
    public void fluctuate(FluctuateRequest request, StreamObserver<FluctuateResponse> observer) {
        Reply.run(observer, reply -> {
            TargetingInput input = new TargetingInput(
                    request.getObservations(),
                    request.getPredictions(),
                    request.getThresholdsCount() + request.getAlongWeightsCount(),
                    request.hasTruncate() ? request.getTruncate() : null,
                    limits);
            double[] weights = input.design.weights();
            for (int index = 0; index < request.getThresholdsCount(); index++) {
                ThresholdPredictions entry = request.getThresholds(index);
                String field = "thresholds[" + index + "].";
                double threshold = InvalidInput.requireFinite(field + "threshold", entry.getThreshold());
                double[] above = Vectors.probabilities(
                        entry.getProbabilityAboveList(), field + "probability_above", weights.length);
                double floor = input.truncation.floorAbove(Evidence.shareAbove(input.data, weights, threshold));
                double[] targeted = Estimators.at(threshold, input.data.marker(), above, floor)
                        .firstFluctuation(input.outcomeModel(), weights)
                        .prediction();
                send(index, targeted, reply);
            }
            for (int k = 0; k < request.getAlongWeightsCount(); k++) {
                send(
                        request.getThresholdsCount() + k,
                        input.weightedMean(request.getAlongWeights(k), "along_weights[" + k + "].")
                                .fluctuate(weights),
                        reply);
            }
        });
    }

    private static void send(int index, double[] targeted, Reply<FluctuateResponse> reply) {
        Vectors.chunk(
                index,
                0,
                targeted,
                chunk -> reply.send(
                        FluctuateResponse.newBuilder().setTargetedOutcome(chunk).build()));
    }

    @Override
    public void target(TargetRequest request, StreamObserver<TargetResponse> observer) {
        Reply.run(observer, reply -> {
            TargetingInput input = new TargetingInput(
                    request.getObservations(),
                    request.getPredictions(),
                    request.getThresholdsCount() + request.getAlongWeightsCount(),
                    request.hasTruncate() ? request.getTruncate() : null,
                    limits);
            String digest = input.digest();
            for (int index = 0; index < request.getThresholdsCount() + request.getAlongWeightsCount(); index++) {
                TargetedEstimate.Builder estimate =
                        TargetedEstimate.newBuilder().setIndex(index).setDataDigest(digest);
                int k = index - request.getThresholdsCount();
                TargetTask task = k < 0
                        ? new TargetTask(input, request.getThresholds(index), "thresholds[" + index + "].")
                        : new TargetTask(input, request.getAlongWeights(k), "along_weights[" + k + "].");
                double[] influence = task.run(estimate);
                meters.count("limen.truncated.rows", estimate.getSupport().getRowsTruncated());
                meters.count("limen.estimates", 1, "status", Enums.word(estimate.getStatus()));
                reply.send(TargetResponse.newBuilder().setEstimate(estimate).build());
                Vectors.chunk(
                        index,
                        0,
                        influence,
                        chunk -> reply.send(
                                TargetResponse.newBuilder().setInfluence(chunk).build()));
            }
        });
    }

    @Override
    public void targetSplines(TargetSplinesRequest request, StreamObserver<TargetSplinesResponse> observer) {
        Reply.run(observer, reply -> new SplinesTask(request, limits).run(reply));
    }
}
