package org.limen.inference.peers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.message.Status;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Outcome;
import org.limen.inference.workflow.Nuisances.Fitted;
import org.limen.inference.workflow.Targeting;
import org.limen.inference.workflow.Targeting.Entry;
import org.limen.inference.workflow.Targeting.Targeted;
import org.limen.support.ChunkedVectors;
import org.limen.support.Diagnostics;
import org.limen.support.Enums;
import org.limen.support.Vectors;
import org.limen.v1.AlongWeight;
import org.limen.v1.Estimator;
import org.limen.v1.FluctuateRequest;
import org.limen.v1.MarkerInterval;
import org.limen.v1.Observations;
import org.limen.v1.OutcomePredictions;
import org.limen.v1.TargetRequest;
import org.limen.v1.TargetSplinesRequest;
import org.limen.v1.TargetedEstimate;
import org.limen.v1.TargetedSpline;
import org.limen.v1.TargetingServiceGrpc;
import org.limen.v1.ThresholdPredictions;
import org.limen.v1.TwoPhase;

/** One sample's observations, written once, and sent to the targeting service with any list of entries. */
final class TargetCall implements Targeting.Targeter {
    private final RemoteTargeting service;
    private final OutcomePredictions predictions;
    private final Observations weighted;
    private final Observations designed;

    TargetCall(RemoteTargeting service, Weighting weighting, Map<NuisanceKind, Fitted> shared, double[] timeGrid) {
        this.service = service;
        predictions = predictions(shared, timeGrid);
        weighted = observations(weighting);
        designed = weighting
                .twoPhase()
                .map(design -> weighted.toBuilder()
                        .clearWeights()
                        .setTwoPhase(twoPhase(weighting.sampled(), design))
                        .build())
                .orElse(weighted);
    }

    @Override
    public List<double[]> fluctuate(Outcome endpoint, List<Entry> entries) {
        FluctuateRequest.Builder request = FluctuateRequest.newBuilder()
                .setObservations(at(endpoint, weighted))
                .setPredictions(predictions);
        entries.forEach(entry -> entry.along()
                .ifPresentOrElse(
                        along -> request.addAlongWeights(write(entry, along)),
                        () -> request.addThresholds(write(entry))));
        service.truncate().ifPresent(request::setTruncate);
        return service.peer().call(channel -> {
            ChunkedVectors targeted = new ChunkedVectors();
            TargetingServiceGrpc.newBlockingStub(channel)
                    .fluctuate(request.build())
                    .forEachRemaining(piece -> targeted.add(piece.getTargetedOutcome()));
            return IntStream.range(0, entries.size()).mapToObj(targeted::get).toList();
        });
    }

    @Override
    public List<Targeted> target(Outcome endpoint, List<Entry> entries) {
        return send(at(endpoint, designed), entries);
    }

    @Override
    public List<Targeted> targetAsWeighted(Outcome endpoint, List<Entry> entries) {
        return send(at(endpoint, weighted), entries);
    }

    @Override
    public Targeting.Splines splines(Outcome endpoint, Targeting.SplineEntry entry) {
        TargetSplinesRequest.Builder request = TargetSplinesRequest.newBuilder()
                .setObservations(at(endpoint, weighted))
                .setPredictions(predictions);
        for (int k = 0; k < entry.anchors().length; k++) {
            Vectors.add(entry.risks().get(k), request.addAnchorsBuilder().setMarker(entry.anchors()[k])::addRisk);
        }
        entry.bins().forEach(bin -> request.addBins(write(bin)));
        entry.windows().forEach(window -> request.addWindows(write(window)));
        entry.knots().forEach(knots -> request.addKnots(Vectors.message(knots)));
        service.truncate().ifPresent(request::setTruncate);
        return service.peer().call(channel -> {
            List<Targeted> windows = new ArrayList<>();
            List<TargetedSpline> splines = new ArrayList<>();
            ChunkedVectors influences = new ChunkedVectors();
            TargetingServiceGrpc.newBlockingStub(channel)
                    .targetSplines(request.build())
                    .forEachRemaining(piece -> {
                        if (piece.hasWindow()) {
                            windows.add(read(piece.getWindow(), new double[0]));
                        } else if (piece.hasSpline()) {
                            splines.add(piece.getSpline());
                        } else {
                            influences.add(piece.getInfluence());
                        }
                    });
            return new Targeting.Splines(
                    splines.stream().map(spline -> read(spline, influences)).toList(), windows);
        });
    }

    private static MarkerInterval write(Targeting.Interval interval) {
        MarkerInterval.Builder out =
                MarkerInterval.newBuilder().setMarkerFrom(interval.from()).setMarkerTo(interval.to());
        Vectors.add(interval.probability(), out::addProbability);
        return out.build();
    }

    private static Targeting.Spline read(TargetedSpline spline, ChunkedVectors influences) {
        return new Targeting.Spline(
                Vectors.array(spline.getLogitsList()),
                IntStream.range(0, spline.getLogitsCount())
                        .mapToObj(knot -> influences.get(spline.getIndex(), knot))
                        .toList(),
                spline.getModelExcessList().stream()
                        .map(row -> Vectors.array(row.getValuesList()))
                        .toArray(double[][]::new));
    }

    private List<Targeted> send(Observations observations, List<Entry> entries) {
        TargetRequest.Builder request =
                TargetRequest.newBuilder().setObservations(observations).setPredictions(predictions);
        entries.forEach(entry -> entry.along()
                .ifPresentOrElse(
                        along -> request.addAlongWeights(write(entry, along)),
                        () -> request.addThresholds(write(entry))));
        service.truncate().ifPresent(request::setTruncate);
        return service.peer().call(channel -> {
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
                    .map(estimate -> read(estimate, influences.get(estimate.getIndex())))
                    .toList();
        });
    }

    private static Observations at(Outcome endpoint, Observations observations) {
        return endpoint instanceof Outcome.TimeToEvent timed
                ? observations.toBuilder().setHorizon(timed.horizon()).build()
                : observations;
    }

    private static Observations observations(Weighting weighting) {
        Observations.Builder observations = Observations.newBuilder();
        double[] outcome = weighting.sample().outcome().events();
        for (int i = 0; i < outcome.length; i++) {
            observations.addOutcome(Double.isNaN(outcome[i]) ? 0 : outcome[i]);
            if (Double.isNaN(outcome[i])) {
                observations.addMissingOutcomeRows(i);
            }
        }
        if (weighting.sample().outcome() instanceof Outcome.TimeToEvent timed) {
            Vectors.add(timed.time(), observations::addTime);
            Arrays.stream(timed.competingRows()).forEach(observations::addCompetingRows);
        }
        Vectors.add(weighting.sample().marker(), observations::addMarker);
        Vectors.add(weighting.weights(), observations::addWeights);
        return observations.build();
    }

    private static TwoPhase twoPhase(int[] sampled, Weighting.TwoPhase design) {
        TwoPhase.Builder out = TwoPhase.newBuilder();
        Arrays.stream(sampled).forEach(out::addSampledRows);
        Vectors.add(design.probability(), out::addProbability);
        Vectors.add(design.cohortWeights(), out::addCohortWeights);
        design.strata().ifPresent(codes -> Arrays.stream(codes).forEach(out::addStrata));
        return out.build();
    }

    private static OutcomePredictions predictions(Map<NuisanceKind, Fitted> shared, double[] timeGrid) {
        OutcomePredictions.Builder out = OutcomePredictions.newBuilder().addAllTimeGrid(Vectors.list(timeGrid));
        shared.forEach((kind, fitted) -> fitted.vectors().forEach(values -> {
            switch (kind) {
                case OUTCOME -> Vectors.add(values, out::addOutcomeRegression);
                case OBSERVATION -> Vectors.add(values, out::addObservationProbability);
                case EVENT_HAZARD -> out.addEventHazards(Vectors.message(values));
                case COMPETING_HAZARD -> out.addCompetingHazards(Vectors.message(values));
                case CENSORING_HAZARD -> out.addCensoringHazards(Vectors.message(values));
                default -> throw new IllegalArgumentException(kind + " is not shared by thresholds");
            }
        }));
        return out.build();
    }

    private static AlongWeight write(Entry entry, Targeting.Along along) {
        AlongWeight.Builder out = AlongWeight.newBuilder();
        Vectors.add(along.weight(), out::addWeight);
        entry.projection().ifPresent(projection -> Vectors.add(projection, out::addProjection));
        return (along.elsewhere().isEmpty() ? out : out.setElsewhere(predictions(along.elsewhere(), new double[0])))
                .build();
    }

    private static ThresholdPredictions write(Entry entry) {
        ThresholdPredictions.Builder out = ThresholdPredictions.newBuilder()
                .setThreshold(entry.threshold())
                .setEstimator(Enums.toContract(entry.estimator(), Estimator.class));
        entry.fits()
                .forEach((kind, fitted) -> Vectors.add(
                        fitted.values(),
                        switch (kind) {
                            case ABOVE -> out::addProbabilityAbove;
                            case SEQUENTIAL, OUTCOME_ABOVE -> out::addThresholdRegression;
                            case OBSERVATION_ABOVE -> out::addObservationProbabilityAbove;
                            default -> throw new IllegalArgumentException(kind + " has no threshold");
                        }));
        entry.projection().ifPresent(projection -> Vectors.add(projection, out::addProjection));
        return out.build();
    }

    private static Targeted read(TargetedEstimate estimate, double[] influence) {

        return new Targeted(
                Enums.toPlain(estimate.getStatus(), Status.class),
                estimate.hasEstimate() ? estimate.getEstimate() : Double.NaN,
                estimate.getStandardError(),
                estimate.getModelStandardError(),
                estimate.hasStandardError() ? Optional.of(influence) : Optional.empty(),
                Diagnostics.read(estimate.getSupport()));
    }
}
