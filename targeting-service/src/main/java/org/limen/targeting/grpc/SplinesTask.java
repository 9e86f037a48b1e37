package org.limen.targeting.grpc;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Stats;
import org.limen.core.regression.NaturalSpline;
import org.limen.support.Diagnostics;
import org.limen.support.Enums;
import org.limen.support.Limits;
import org.limen.support.Reply;
import org.limen.support.Vectors;
import org.limen.targeting.tmle.Evidence;
import org.limen.targeting.tmle.MarkerInterval;
import org.limen.targeting.tmle.RiskSurface;
import org.limen.targeting.tmle.SplineProjection;
import org.limen.v1.PointStatus;
import org.limen.v1.RiskAtMarker;
import org.limen.v1.TargetSplinesRequest;
import org.limen.v1.TargetSplinesResponse;
import org.limen.v1.TargetedEstimate;
import org.limen.v1.TargetedSpline;

/** Checks a {@code TargetSplinesRequest}, and answers it. */
final class SplinesTask {
    private static final int MOST_ENTRIES = 50;
    private static final int MOST_SPLINES = 5;

    private final TargetingInput input;
    private final List<MarkerInterval> windows;
    private final List<NaturalSpline> splines;
    private final SplineProjection projection;

    SplinesTask(TargetSplinesRequest request, Limits limits) {
        InvalidInput.requireCount("knots (their sets)", request.getKnotsCount(), 1, MOST_SPLINES);
        input = new TargetingInput(
                request.getObservations(),
                request.getPredictions(),
                request.getKnotsCount(),
                request.hasTruncate() ? request.getTruncate() : null,
                limits);
        splines = request.getKnotsList().stream()
                .map(knots -> new NaturalSpline(increasing(knots.getValuesList(), "knots")))
                .toList();
        int knots =
                splines.stream().mapToInt(spline -> spline.knots().length).max().orElseThrow();
        limits.admit(
                input.data.rows(),
                4,
                (long) knots
                        + request.getAnchorsCount()
                        + request.getPredictions().getEventHazardsCount(),
                0);
        windows = intervals(request.getWindowsList(), "windows");
        projection = new SplineProjection(
                input.data,
                input.design.weights(),
                omega(intervals(request.getBinsList(), "bins")),
                input.outcomeModel(),
                surface(request.getAnchorsList()));
    }

    void run(Reply<TargetSplinesResponse> reply) {
        for (int index = 0; index < windows.size(); index++) {
            Evidence evidence = windows.get(index).evidence(input.data, input.design.weights(), input.outcomeModel());
            reply.send(TargetSplinesResponse.newBuilder()
                    .setWindow(TargetedEstimate.newBuilder()
                            .setIndex(index)
                            .setStatus(Enums.toContract(evidence.status(), PointStatus.class))
                            .setSupport(Diagnostics.write(evidence.support())))
                    .build());
        }
        for (int index = 0; index < splines.size(); index++) {
            SplineProjection.Result result = projection.on(splines.get(index), reply);
            reply.send(TargetSplinesResponse.newBuilder()
                    .setSpline(TargetedSpline.newBuilder()
                            .setIndex(index)
                            .addAllLogits(Vectors.list(result.logits()))
                            .addAllModelExcess(Arrays.stream(result.modelExcess())
                                    .map(Vectors::message)
                                    .toList()))
                    .build());
            for (int knot = 0; knot < result.logits().length; knot++) {
                Vectors.chunk(
                        index,
                        knot,
                        result.influence()[knot],
                        chunk -> reply.send(TargetSplinesResponse.newBuilder()
                                .setInfluence(chunk)
                                .build()));
            }
        }
    }

    private double[] omega(List<MarkerInterval> bins) {
        double[] omega = new double[input.data.rows()];
        for (int b = 0; b < bins.size(); b++) {
            if (b > 0 && bins.get(b).from() < bins.get(b - 1).to()) {
                throw InvalidInput.element(
                        InvalidInput.Reason.OUT_OF_RANGE, "bins", b, "it must start after the one before it ends");
            }
            Stats.addScaled(
                    omega, 1, bins.get(b).stabilizedWeights(input.data, input.design.weights(), input.truncation));
        }
        if (Stats.dot(omega, input.design.weights()) == 0) {
            throw InvalidInput.field(InvalidInput.Reason.NO_ROWS, "bins", "no row with any weight lies in them");
        }
        return omega;
    }

    private RiskSurface surface(List<RiskAtMarker> anchors) {
        return new RiskSurface(
                increasing(anchors.stream().map(RiskAtMarker::getMarker).toList(), "anchors"),
                anchors.stream()
                        .map(anchor -> Arrays.stream(
                                        Vectors.probabilities(anchor.getRiskList(), "anchors.risk", input.data.rows()))
                                .map(Logistic::logit)
                                .toArray())
                        .toArray(double[][]::new));
    }

    private List<MarkerInterval> intervals(List<org.limen.v1.MarkerInterval> given, String field) {
        InvalidInput.requireAtMost(field, given.size(), MOST_ENTRIES, "intervals");
        return given.stream()
                .map(interval -> {
                    double[] ends = increasing(List.of(interval.getMarkerFrom(), interval.getMarkerTo()), field);
                    return new MarkerInterval(
                            ends[0],
                            ends[1],
                            Vectors.probabilities(
                                    interval.getProbabilityList(), field + ".probability", input.data.rows()));
                })
                .toList();
    }

    private static double[] increasing(List<Double> given, String field) {
        InvalidInput.requireCount(field + " (their number)", given.size(), 1, MOST_ENTRIES);
        double[] values = Vectors.finite(given, field);
        if (IntStream.range(1, values.length).anyMatch(k -> values[k] <= values[k - 1])) {
            throw InvalidInput.field(InvalidInput.Reason.OUT_OF_RANGE, field, "the marker values must increase");
        }
        return values;
    }
}
