package org.limen.benchmarks;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.SimulationStudy;
import org.limen.core.numeric.Rows;
import org.limen.core.random.Seeds;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.CompareRequest;
import org.limen.v1.ContrastKind;
import org.limen.v1.Estimate;
import org.limen.v1.EstimateSet;
import org.limen.v1.FitRequest;
import org.limen.v1.FluctuateRequest;
import org.limen.v1.InferRequest;
import org.limen.v1.InferenceOptions;
import org.limen.v1.InferenceServiceGrpc;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;
import org.limen.v1.NuisanceKind;
import org.limen.v1.NuisanceServiceGrpc;
import org.limen.v1.Observations;
import org.limen.v1.OutcomePredictions;
import org.limen.v1.PredictRequest;
import org.limen.v1.Provenance;
import org.limen.v1.Strategy;
import org.limen.v1.TargetRequest;
import org.limen.v1.TargetingServiceGrpc;
import org.limen.v1.ThresholdPredictions;
import org.limen.v1.TwoPhase;
import org.limen.v1.Vector;

/** Sends mutated requests to every RPC of one server, and tallies what comes back. */
final class Fuzzer {
    private static final int ROWS = 60;

    private static final MethodDescriptor.Marshaller<ByteString> RAW = new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(ByteString value) {
            return value.newInput();
        }

        @Override
        public ByteString parse(InputStream stream) {
            throw new UnsupportedOperationException("only requests are raw");
        }
    };

    private final Channel channel;
    private final List<Seed> seeds = new ArrayList<>();

    private record Seed(MethodDescriptor<?, ? extends Message> method, Message request) {}

    Fuzzer(Channel channel) {
        this.channel = channel;
        AnalysisOptions options = AnalysisOptions.newBuilder()
                .setFolds(2)
                .setLearner(LearnerOptions.newBuilder().setLearner(Learner.LEARNER_GAM))
                .addContrasts(ContrastKind.CONTRAST_KIND_OVERALL)
                .setInference(InferenceOptions.newBuilder().addRiskTargets(0.2).addInterpolateAt(0.1))
                .addThresholds(0)
                .addThresholds(0.5)
                .build();
        for (String design : List.of("efficiency", "survival", "trial")) {
            seeds.add(new Seed(
                    AnalysisServiceGrpc.getAnalyzeMethod(),
                    new SimulationStudy(Designs.named(design, 0), design.equals("trial") ? 300 : ROWS, options)
                            .request(0)));
        }
        AnalyzeRequest survival = (AnalyzeRequest) seeds.get(1).request();
        List<Double> shares =
                Vectors.list(new SplittableRandom(1).doubles(ROWS, 0.1, 0.9).toArray());
        FitRequest.Builder fit = FitRequest.newBuilder()
                .setTable(survival.getTable())
                .setRoles(survival.getRoles())
                .setFolds(2)
                .addTimeGrid(0.5)
                .addTimeGrid(1)
                .setReturnBundle(true)
                .setStrategy(Strategy.STRATEGY_HAZARD);
        fit.addNuisancesBuilder()
                .setKind(NuisanceKind.NUISANCE_KIND_SEQUENTIAL)
                .setThreshold(0)
                .addAllResponse(shares);
        fit.addNuisancesBuilder().setKind(NuisanceKind.NUISANCE_KIND_EVENT_HAZARD);
        seeds.add(new Seed(NuisanceServiceGrpc.getFitMethod(), fit.build()));
        List<ByteString> bundle = new ArrayList<>();
        NuisanceServiceGrpc.newBlockingStub(channel)
                .fit(fit.build())
                .forEachRemaining(piece -> bundle.add(piece.getBundle()));
        seeds.add(new Seed(
                NuisanceServiceGrpc.getPredictMethod(),
                PredictRequest.newBuilder()
                        .setBundle(ByteString.copyFrom(bundle))
                        .setTable(survival.getTable())
                        .build()));
        addTargeting(shares);
        Estimate estimate =
                Estimate.newBuilder().setEstimate(0.3).addAllInfluence(shares).build();
        EstimateSet curve = EstimateSet.newBuilder()
                .addEstimates(estimate)
                .addEstimates(
                        estimate.toBuilder().setThreshold(1).setEstimate(0.1).setInfluence(0, -3))
                .build();
        seeds.add(new Seed(
                InferenceServiceGrpc.getInferMethod(),
                InferRequest.newBuilder()
                        .setCurve(curve)
                        .setOptions(options.getInference())
                        .build()));
        seeds.add(new Seed(
                InferenceServiceGrpc.getCompareMethod(),
                CompareRequest.newBuilder()
                        .setCurve(curve)
                        .setBaseline(EstimateSet.newBuilder().addEstimates(estimate))
                        .build()));
    }

    /** Counts by status. A fault is counted under its description, and so is a reply that holds NaN or infinity. */
    Map<String, Integer> run(int count, long seed) {
        Map<String, Integer> tally = new TreeMap<>();
        for (int k = 0; k < count; k++) {
            Mutator mutator = new Mutator(new SplittableRandom(Seeds.derive(seed, "mutation", k)));
            Seed chosen = seeds.get(k % seeds.size());
            Message request =
                    mutator.field(mutator.random().nextBoolean() ? chosen.request() : mutator.field(chosen.request()));
            tally.merge(
                    send(
                            chosen.method(),
                            mutator.random().nextInt(5) == 0
                                    ? mutator.bytes(chosen.request().toByteString())
                                    : request.toByteString()),
                    1,
                    Integer::sum);
        }
        return tally;
    }

    private void addTargeting(List<Double> shares) {
        Observations observations = Observations.newBuilder()
                .addAllMarker(shares)
                .addAllOutcome(Vectors.list(Rows.compute(ROWS, i -> i % 2)))
                .build();
        OutcomePredictions predictions = OutcomePredictions.newBuilder()
                .addAllOutcomeRegression(shares)
                .addTimeGrid(0.7)
                .addEventHazards(Vector.newBuilder().addAllValues(shares))
                .addCensoringHazards(Vector.newBuilder().addAllValues(shares))
                .build();
        ThresholdPredictions entry = ThresholdPredictions.newBuilder()
                .setThreshold(0.4)
                .addAllProbabilityAbove(shares)
                .addAllThresholdRegression(shares)
                .build();
        seeds.add(new Seed(
                TargetingServiceGrpc.getFluctuateMethod(),
                FluctuateRequest.newBuilder()
                        .setObservations(
                                observations.toBuilder().addAllTime(shares).setHorizon(0.7))
                        .setPredictions(predictions)
                        .addThresholds(entry)
                        .build()));
        TwoPhase cohort = TwoPhase.newBuilder()
                .addAllSampledRows(IntStream.range(0, ROWS).boxed().toList())
                .addAllProbability(shares)
                .addAllProbability(shares)
                .build();
        seeds.add(new Seed(
                TargetingServiceGrpc.getTargetMethod(),
                TargetRequest.newBuilder()
                        .setObservations(observations.toBuilder().setTwoPhase(cohort))
                        .setPredictions(predictions)
                        .addThresholds(
                                entry.toBuilder().addAllProjection(shares).addAllProjection(shares))
                        .build()));
    }

    private <R extends Message> String send(MethodDescriptor<?, R> method, ByteString request) {
        try {
            Iterator<R> replies = ClientCalls.blockingServerStreamingCall(
                    channel,
                    method.toBuilder(RAW, method.getResponseMarshaller()).build(),
                    CallOptions.DEFAULT.withDeadlineAfter(30, TimeUnit.SECONDS),
                    request);
            boolean finite = true;
            while (replies.hasNext()) {
                finite &= isFinite(replies.next());
            }
            return finite ? "OK" : "FAULT: a number that is not finite from " + method.getBareMethodName();
        } catch (StatusRuntimeException e) {
            Status.Code code = e.getStatus().getCode();
            return code == Status.Code.INVALID_ARGUMENT || code == Status.Code.RESOURCE_EXHAUSTED
                    ? code.name()
                    : "FAULT: " + method.getBareMethodName() + " " + e.getMessage();
        }
    }

    /** Provenance repeats the caller's own options, so it is not looked at. */
    private static boolean isFinite(Object value) {
        if (value instanceof Message message) {
            return message instanceof Provenance
                    || message.getAllFields().values().stream().allMatch(Fuzzer::isFinite);
        }
        return value instanceof List<?> items
                ? items.stream().allMatch(Fuzzer::isFinite)
                : !(value instanceof Number number) || Double.isFinite(number.doubleValue());
    }
}
