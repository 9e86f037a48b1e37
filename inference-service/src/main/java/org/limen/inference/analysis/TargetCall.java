package org.limen.inference.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.limen.inference.grpc.InferenceMessages;
import org.limen.support.ChunkedVectors;
import org.limen.support.Vectors;
import org.limen.v1.FluctuateRequest;
import org.limen.v1.Observations;
import org.limen.v1.OutcomePredictions;
import org.limen.v1.TargetRequest;
import org.limen.v1.TargetedEstimate;
import org.limen.v1.TargetingServiceGrpc;
import org.limen.v1.ThresholdPredictions;
import org.limen.v1.TwoPhase;

/** One sample's observations, ready to be sent to the targeting service. */
final class TargetCall {
    private final Job job;
    private final SamplingPlan plan;
    private final OutcomePredictions predictions;
    private final Observations weighted;

    /** One entry's answer; the influence function is empty when there is no standard error. */
    record Answer(TargetedEstimate estimate, double[] influence) {}

    TargetCall(Job job, SamplingPlan plan, OutcomePredictions predictions) {
        this.job = job;
        this.plan = plan;
        this.predictions = predictions;
        Observations.Builder observations = Observations.newBuilder();
        double[] outcome = plan.sample.outcome();
        for (int i = 0; i < outcome.length; i++) {
            observations.addOutcome(Double.isNaN(outcome[i]) ? 0 : outcome[i]);
            if (Double.isNaN(outcome[i])) {
                observations.addMissingOutcomeRows(i);
            }
        }
        Vectors.add(plan.sample.marker(), observations::addMarker);
        Vectors.add(plan.sample.time(), observations::addTime);
        Vectors.add(plan.weights, observations::addWeights);
        weighted = observations.build();
    }

    /** Steps 1 to 3: Q* for each entry. */
    ChunkedVectors fluctuate(List<ThresholdPredictions> entries, double horizon) {
        FluctuateRequest.Builder request = FluctuateRequest.newBuilder()
                .setObservations(observations(horizon, null))
                .setPredictions(predictions)
                .addAllThresholds(entries);
        if (job.options.hasTruncate()) {
            request.setTruncate(job.options.getTruncate());
        }
        return job.targeting.call(channel -> {
            ChunkedVectors targeted = new ChunkedVectors();
            TargetingServiceGrpc.newBlockingStub(channel)
                    .fluctuate(request.build())
                    .forEachRemaining(piece -> targeted.add(piece.getTargetedOutcome()));
            return targeted;
        });
    }

    /** Steps 5 to 7. The efficient two-phase estimator needs a first pass, whose influence functions give H. */
    List<Answer> target(List<ThresholdPredictions> entries, double horizon) {
        if (!plan.isTargeted()) {
            return send(entries, observations(horizon, plan.twoPhase));
        }
        List<double[]> projections = plan.project(
                entries.stream().mapToDouble(ThresholdPredictions::getThreshold).toArray(),
                send(entries, observations(horizon, null)).stream()
                        .map(Answer::influence)
                        .toList());
        return send(
                IntStream.range(0, entries.size())
                        .mapToObj(e -> {
                            ThresholdPredictions.Builder entry = entries.get(e).toBuilder();
                            Vectors.add(projections.get(e), entry::addProjection);
                            return entry.build();
                        })
                        .toList(),
                observations(horizon, plan.twoPhase));
    }

    private Observations observations(double horizon, @Nullable TwoPhase twoPhase) {
        Observations.Builder observations = weighted.toBuilder();
        InferenceMessages.set(horizon, observations::setHorizon);
        return (twoPhase == null ? observations : observations.clearWeights().setTwoPhase(twoPhase)).build();
    }

    private List<Answer> send(List<ThresholdPredictions> entries, Observations observations) {
        TargetRequest.Builder request = TargetRequest.newBuilder()
                .setObservations(observations)
                .setPredictions(predictions)
                .addAllThresholds(entries);
        if (job.options.hasTruncate()) {
            request.setTruncate(job.options.getTruncate());
        }
        return job.targeting.call(channel -> {
            List<TargetedEstimate> estimates = new ArrayList<>();
            ChunkedVectors influences = new ChunkedVectors();
            TargetingServiceGrpc.newBlockingStub(channel)
                    .target(request.build())
                    .forEachRemaining(piece -> {
                        if (piece.hasEstimate()) {
                            estimates.add(piece.getEstimate());
                        } else {
                            influences.add(piece.getInfluence());
                        }
                    });
            return estimates.stream()
                    .map(estimate -> new Answer(estimate, influences.get(estimate.getIndex())))
                    .toList();
        });
    }
}
