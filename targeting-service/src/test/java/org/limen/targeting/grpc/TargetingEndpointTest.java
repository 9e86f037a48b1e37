package org.limen.targeting.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import com.google.rpc.BadRequest;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.support.ChunkedVectors;
import org.limen.support.Errors;
import org.limen.support.InProcess;
import org.limen.support.Limits;
import org.limen.support.Meters;
import org.limen.support.Vectors;
import org.limen.v1.Estimator;
import org.limen.v1.FluctuateRequest;
import org.limen.v1.OutcomePredictions;
import org.limen.v1.PointStatus;
import org.limen.v1.TargetRequest;
import org.limen.v1.TargetResponse;
import org.limen.v1.TargetedEstimate;
import org.limen.v1.TargetingServiceGrpc;

class TargetingEndpointTest {
    private static final int N = 120;

    private static TargetRequest.Builder request(long seed, Estimator estimator, double weightScale) {
        SplittableRandom random = new SplittableRandom(seed);
        Supplier<List<Double>> probabilities =
                () -> Vectors.list(random.doubles(N, 0.001, 0.999).toArray());
        TargetRequest.Builder request = TargetRequest.newBuilder();
        request.getObservationsBuilder()
                .addAllMarker(probabilities.get())
                .addAllOutcome(Vectors.list(Rows.compute(N, i -> random.nextInt(2))))
                .addMissingOutcomeRows(7)
                .addAllWeights(Vectors.list(Rows.compute(N, i -> weightScale * random.nextDouble(0.1, 9))));
        request.getPredictionsBuilder()
                .addAllOutcomeRegression(probabilities.get())
                .addAllObservationProbability(probabilities.get());
        request.addThresholdsBuilder()
                .setThreshold(0.4)
                .setEstimator(estimator)
                .addAllProbabilityAbove(probabilities.get())
                .addAllThresholdRegression(probabilities.get())
                .addAllObservationProbabilityAbove(probabilities.get());
        return request;
    }

    private static List<TargetResponse> target(TargetRequest.Builder request) {
        try (InProcess host =
                InProcess.host(List.of(new TargetingEndpoint(Limits.wholeHeap(), Meters.NONE).bindService()))) {
            List<TargetResponse> pieces = new ArrayList<>();
            TargetingServiceGrpc.newBlockingStub(host.channel())
                    .target(request.build())
                    .forEachRemaining(pieces::add);
            return pieces;
        }
    }

    @Property(tries = 150, seed = "1")
    void theInfluenceHasMeanZeroTheEstimateIsAProbabilityAndWeightsHaveNoScale(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int estimator) {
        List<TargetResponse> answer = target(request(seed, Estimator.forNumber(estimator), 1));
        TargetedEstimate estimate = answer.get(0).getEstimate();
        TargetedEstimate scaled = target(request(seed, Estimator.forNumber(estimator), 731.7))
                .get(0)
                .getEstimate();
        assertThat(Stats.sum(Vectors.array(answer.get(1).getInfluence().getValuesList())) / N)
                .isCloseTo(0, within(1e-10));
        assertThat(estimate.getEstimate()).isBetween(0.0, 1.0).isCloseTo(scaled.getEstimate(), within(1e-11));
        assertThat(estimate.getStandardError()).isCloseTo(scaled.getStandardError(), within(1e-11));
    }

    @Property(tries = 50, seed = "1")
    void targetingTheSamplingProbabilitiesSolvesTheTwoPhaseScore(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed + 1);
        TargetRequest.Builder request = request(seed, Estimator.ESTIMATOR_SRTMLE, 1);
        request.getObservationsBuilder()
                .clearWeights()
                .getTwoPhaseBuilder()
                .addAllSampledRows(IntStream.range(0, N).mapToObj(s -> 3 * s).toList())
                .addAllProbability(
                        Vectors.list(random.doubles(3 * N, 0.25, 0.45).toArray()));
        request.getThresholdsBuilder(0)
                .addAllProjection(Vectors.list(random.doubles(3 * N, -1, 1).toArray()));
        List<TargetResponse> answer = target(request);
        assertThat(answer.get(1).getInfluence().getLength()).isEqualTo(3 * N);
        assertThat(answer.get(0).getEstimate().getSupport().getUnsolvedScore()).isCloseTo(0, within(1e-10));
    }

    @ParameterizedTest
    @CsvSource({
        "0,0.4,POINT_STATUS_NO_EVENTS,true",
        "1,0.4,POINT_STATUS_ALL_EVENTS,true",
        "0.3,0.4,POINT_STATUS_NO_VARIATION,true",
        "1,2,POINT_STATUS_NO_ROWS,false"
    })
    void aDegenerateThresholdGetsAStatusAndNoStandardError(
            double outcome, double threshold, PointStatus status, boolean estimated) {
        TargetRequest.Builder request = request(1, Estimator.ESTIMATOR_SRTMLE, 1);
        request.getObservationsBuilder().clearOutcome().addAllOutcome(Collections.nCopies(N, outcome));
        request.getThresholdsBuilder(0).setThreshold(threshold);
        assertThat(target(request))
                .singleElement()
                .extracting(TargetResponse::getEstimate)
                .matches(estimate -> estimate.getStatus() == status
                        && estimate.hasEstimate() == estimated
                        && !estimate.hasStandardError());
    }

    static Stream<Arguments> faults() {
        BiFunction<Consumer<TargetRequest.Builder>, String, Arguments> fault = Arguments::of;
        return Stream.of(
                fault.apply(r -> r.getObservationsBuilder().setMarker(2, Double.NaN), "observations.marker, row 3"),
                fault.apply(r -> r.getObservationsBuilder().setOutcome(4, 2), "observations.outcome, row 5"),
                fault.apply(r -> r.getObservationsBuilder().setWeights(0, -1), "observations.weights, row 1"),
                fault.apply(
                        r -> r.getObservationsBuilder().addMissingOutcomeRows(N),
                        "observations.missing_outcome_rows, row 2"),
                fault.apply(
                        r -> r.getThresholdsBuilder(0).setProbabilityAbove(9, 1.2),
                        "thresholds[0].probability_above, row 10"),
                fault.apply(
                        r -> r.getPredictionsBuilder().addOutcomeRegression(0.5),
                        "predictions.outcome_regression: it has 121 values"),
                fault.apply(
                        r -> r.getPredictionsBuilder().clearObservationProbability(),
                        "predictions.observation_probability"),
                fault.apply(TargetRequest.Builder::clearObservations, "observations.marker: there are no rows"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void badInputNamesItsFieldAndRow(Consumer<TargetRequest.Builder> fault, String expected) {
        TargetRequest.Builder request = request(1, Estimator.ESTIMATOR_SRTMLE, 1);
        fault.accept(request);
        StatusRuntimeException error = catchThrowableOfType(StatusRuntimeException.class, () -> target(request));
        assertThat(error).hasMessageContainingAll("INVALID_ARGUMENT", expected);
        assertThat(expected)
                .startsWith(Errors.detail(error, BadRequest.getDefaultInstance())
                        .getFieldViolations(0)
                        .getField());
    }

    /** A ~ N(0, 1), the risk is expit(−1 − A), and everyone's marker is raised by a half. */
    @ParameterizedTest
    @CsvSource({"true,true,false", "false,true,false", "true,false,false", "true,true,true", "false,true,true"})
    void aShiftIsRightIfEitherItsWeightOrItsRegressionIs(boolean rightRegression, boolean rightWeight, boolean timed) {
        int n = 40_000;
        SplittableRandom random = new SplittableRandom(1);
        double[] a = Rows.compute(n, i -> random.nextGaussian());
        DoubleFunction<double[]> risk = shift -> Rows.compute(n, i -> Logistic.expit(-1 - a[i] - shift));
        DoubleFunction<OutcomePredictions.Builder> model = shift -> {
            double[] q = rightRegression ? risk.apply(shift) : Rows.filled(n, 0.5);
            return timed
                    ? OutcomePredictions.newBuilder()
                            .addTimeGrid(1)
                            .addEventHazards(Vectors.message(q))
                            .addCensoringHazards(Vectors.message(new double[n]))
                    : OutcomePredictions.newBuilder().addAllOutcomeRegression(Vectors.list(q));
        };
        double[] y = Arrays.stream(risk.apply(0))
                .map(p -> random.nextDouble() < p ? 1 : 0)
                .toArray();
        TargetRequest.Builder request = TargetRequest.newBuilder().setPredictions(model.apply(0));
        request.getObservationsBuilder().addAllMarker(Vectors.list(a)).addAllOutcome(Vectors.list(y));
        if (timed) {
            request.getObservationsBuilder()
                    .setHorizon(1)
                    .addAllTime(Vectors.list(Rows.compute(n, i -> y[i] == 1 ? 0.5 : 2)));
        }
        request.addAlongWeightsBuilder()
                .setElsewhere(model.apply(0.5))
                .addAllWeight(Vectors.list(Rows.compute(n, i -> rightWeight ? Math.exp(a[i] / 2 - 0.125) : 1)));
        TargetedEstimate estimate = target(request).get(0).getEstimate();
        assertThat(estimate.getStatus()).isEqualTo(PointStatus.POINT_STATUS_OK);
        assertThat(estimate.getEstimate())
                .isCloseTo(Stats.sum(risk.apply(0.5)) / n, within(3 * estimate.getStandardError()));
        assertThat(estimate.getStandardError()).isLessThan(0.003);
        assertThat(estimate.getSupport().getUnsolvedScore()).isCloseTo(0, within(1e-10));
    }

    @Property(tries = 30, seed = "1")
    void aThresholdsOwnWeightGivesItsFluctuation(@ForAll long seed) {
        TargetRequest given = request(seed, Estimator.ESTIMATOR_SRTMLE, 1).build();
        FluctuateRequest.Builder request = FluctuateRequest.newBuilder()
                .setObservations(given.getObservations())
                .setPredictions(given.getPredictions())
                .addThresholds(given.getThresholds(0))
                .setTruncate(0);
        request.addAlongWeightsBuilder()
                .addAllWeight(Vectors.list(Rows.compute(
                        N,
                        i -> given.getObservations().getMarker(i) >= 0.4
                                ? 1 / given.getThresholds(0).getProbabilityAbove(i)
                                : 0)));
        ChunkedVectors targeted = new ChunkedVectors();
        try (InProcess host =
                InProcess.host(List.of(new TargetingEndpoint(Limits.wholeHeap(), Meters.NONE).bindService()))) {
            TargetingServiceGrpc.newBlockingStub(host.channel())
                    .fluctuate(request.build())
                    .forEachRemaining(piece -> targeted.add(piece.getTargetedOutcome()));
        }
        assertThat(targeted.get(1)).hasSize(N).containsExactly(targeted.get(0), within(1e-12));
    }
}
