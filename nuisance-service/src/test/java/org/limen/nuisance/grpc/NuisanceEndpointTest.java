package org.limen.nuisance.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.support.ChunkedVectors;
import org.limen.support.InProcess;
import org.limen.support.Limits;
import org.limen.support.Meters;
import org.limen.support.Tables;
import org.limen.support.Vectors;
import org.limen.v1.FitReport;
import org.limen.v1.FitRequest;
import org.limen.v1.FitResponse;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;
import org.limen.v1.LearnerScore;
import org.limen.v1.ModelBundle;
import org.limen.v1.NuisanceKind;
import org.limen.v1.NuisanceServiceGrpc;
import org.limen.v1.PredictRequest;
import org.limen.v1.Roles;
import org.limen.v1.Strategy;

class NuisanceEndpointTest {
    private static final int N = 600;
    private static final NuisanceEndpoint ENDPOINT = new NuisanceEndpoint(Limits.wholeHeap(), 2, Meters.NONE);
    private static final InProcess HOST = InProcess.host(List.of(ENDPOINT.bindService()));
    private static final List<Variable> DATA = data();

    record Fitted(ChunkedVectors vectors, List<FitReport> reports, ByteString bundle) {}

    @AfterAll
    static void stop() {
        HOST.close();
        ENDPOINT.close();
    }

    private static List<Variable> data() {
        SplittableRandom random = new SplittableRandom(1);
        double[] w = random.doubles(N, -1, 1).toArray();
        double[] site = Rows.compute(N, i -> random.nextInt(3));
        double[] a = Rows.compute(N, i -> w[i] + w[i] * site[i] + random.nextGaussian());
        double[] y = Rows.compute(N, i -> random.nextDouble() < Logistic.expit(w[i] + (a[i] > 0 ? -2 : 0)) ? 1 : 0);
        w[5] = Double.NaN;
        return List.of(
                Variable.numeric("w", w),
                new Variable("site", site, List.of("a", "b", "c")),
                Variable.numeric("a", a),
                Variable.numeric("y", y),
                Variable.numeric("time", random.doubles(N).toArray()),
                Variable.numeric("fold", Rows.compute(N, i -> i % 3)));
    }

    private static FitRequest.Builder request(Strategy strategy) {
        FitRequest.Builder request = FitRequest.newBuilder()
                .setTable(Tables.write(DATA))
                .setStrategy(strategy)
                .setReturnBundle(true)
                .addTimeGrid(0.4)
                .addTimeGrid(0.8)
                .setRoles(Roles.newBuilder()
                        .addMarkers("a")
                        .setOutcome("y")
                        .setTime("time")
                        .addCovariates("w")
                        .addCovariates("site"));
        request.addNuisancesBuilder().setKind(NuisanceKind.NUISANCE_KIND_OUTCOME);
        for (double threshold : new double[] {-0.5, 0.1, 0.15}) {
            request.addNuisancesBuilder()
                    .setKind(NuisanceKind.NUISANCE_KIND_ABOVE)
                    .setThreshold(threshold);
        }
        request.addNuisancesBuilder()
                .setKind(NuisanceKind.NUISANCE_KIND_SEQUENTIAL)
                .setThreshold(0.1)
                .addAllResponse(Vectors.list(
                        Rows.compute(N, i -> Logistic.expit(DATA.get(2).values()[i]))));
        request.addNuisancesBuilder().setKind(NuisanceKind.NUISANCE_KIND_EVENT_HAZARD);
        return request;
    }

    private static Fitted fit(FitRequest.Builder request) {
        List<FitResponse> pieces = new ArrayList<>();
        NuisanceServiceGrpc.newBlockingStub(HOST.channel()).fit(request.build()).forEachRemaining(pieces::add);
        ChunkedVectors vectors = new ChunkedVectors();
        pieces.stream().filter(FitResponse::hasPredictions).forEach(piece -> vectors.add(piece.getPredictions()));
        return new Fitted(
                vectors,
                pieces.stream()
                        .filter(FitResponse::hasReport)
                        .map(piece -> piece.getReport().getReport())
                        .toList(),
                ByteString.copyFrom(pieces.stream().map(FitResponse::getBundle).toList()));
    }

    private static ChunkedVectors predict(ByteString bundle, List<Variable> rows) {
        ChunkedVectors vectors = new ChunkedVectors();
        NuisanceServiceGrpc.newBlockingStub(HOST.channel())
                .predict(PredictRequest.newBuilder()
                        .setBundle(bundle)
                        .setTable(Tables.write(rows))
                        .build())
                .forEachRemaining(piece -> vectors.add(piece.getPredictions()));
        return vectors;
    }

    @ParameterizedTest
    @CsvSource({
        "STRATEGY_PER_THRESHOLD,LEARNER_ENSEMBLE",
        "STRATEGY_POOLED,LEARNER_XGBOOST",
        "STRATEGY_HAZARD,LEARNER_GAM",
        "STRATEGY_PER_THRESHOLD,LEARNER_HAL"
    })
    void aBundlePredictsWhatTheFitDid(Strategy strategy, Learner learner) {
        Fitted fitted = fit(request(strategy)
                .setFolds(1)
                .setLearner(LearnerOptions.newBuilder().setLearner(learner)));
        ChunkedVectors again = predict(fitted.bundle(), DATA);
        for (int index = 0; index < 6; index++) {
            assertThat(again.get(index))
                    .hasSize(N)
                    .containsExactly(fitted.vectors().get(index));
        }
        assertThat(again.get(5, 1)).hasSize(N).containsExactly(fitted.vectors().get(5, 1));
    }

    @Test
    void aRowsOwnOutcomeDoesNotReachItsPrediction() {
        FitRequest.Builder request = request(Strategy.STRATEGY_PER_THRESHOLD)
                .setLearner(LearnerOptions.newBuilder().setLearner(Learner.LEARNER_XGBOOST));
        request.getRolesBuilder().setFold("fold");
        double[] before = fit(request).vectors().get(0);
        double[] y = DATA.get(3).values();
        request.getTableBuilder()
                .setColumns(3, Tables.write(Variable.numeric("y", Rows.compute(N, i -> i % 3 == 0 ? 1 - y[i] : y[i]))));
        double[] after = fit(request).vectors().get(0);
        int[] flipped = Rows.where(N, i -> i % 3 == 0);
        assertThat(Rows.pick(after, flipped)).containsExactly(Rows.pick(before, flipped));
        assertThat(after).isNotEqualTo(before);
    }

    @Test
    void theHazardStrategyKeepsTheProbabilityMonotoneAndNearTheShareAbove() {
        ChunkedVectors g = fit(request(Strategy.STRATEGY_HAZARD)).vectors();
        assertThat(IntStream.range(0, N)).allMatch(i -> g.get(1)[i] >= g.get(2)[i] && g.get(2)[i] >= g.get(3)[i]);
        assertThat(Stats.sum(g.get(2)) / N)
                .isCloseTo(
                        Arrays.stream(DATA.get(2).values())
                                        .filter(a -> a >= 0.1)
                                        .count()
                                / (double) N,
                        within(0.03));
    }

    @Test
    void theEnsembleIsConvexAndNoWorseThanItsBestMember() {
        Fitted fitted = fit(request(Strategy.STRATEGY_PER_THRESHOLD));
        List<LearnerScore> scores = fitted.reports().get(0).getLearnersList();
        double loss = IntStream.range(0, N)
                .mapToDouble(i ->
                        Logistic.loss(DATA.get(3).values()[i], fitted.vectors().get(0)[i]))
                .average()
                .orElseThrow();
        assertThat(scores).hasSize(5).allMatch(score -> score.getWeight() >= 0 && loss <= score.getLoss() + 1e-12);
        assertThat(scores.stream().mapToDouble(LearnerScore::getWeight).sum()).isCloseTo(1, within(1e-9));
    }

    @Test
    void aLearnerThatCannotBeFittedDropsOutByNameAndIsNeverSwappedWhenAlone() {
        SplittableRandom random = new SplittableRandom(2);
        List<Variable> wide = new ArrayList<>(DATA);
        FitRequest.Builder request = request(Strategy.STRATEGY_PER_THRESHOLD);
        for (int j = 0; j < 20; j++) {
            wide.add(Variable.numeric("x" + j, random.doubles(N).toArray()));
            request.getRolesBuilder().addCovariates("x" + j);
        }
        request.setTable(Tables.write(wide))
                .getLearnerBuilder()
                .setGamBasisSize(40)
                .addMembers(Learner.LEARNER_GAM)
                .addMembers(Learner.LEARNER_RIDGE);
        assertThat(fit(request).reports().get(0).getLearners(0))
                .matches(gam -> gam.getWeight() == 0 && gam.getFailure().contains("coefficients"));
        request.getLearnerBuilder().clearMembers().setLearner(Learner.LEARNER_GAM);
        assertThatThrownBy(() -> fit(request)).hasMessageContainingAll("INVALID_ARGUMENT", "gam could not be fitted");
    }

    @Test
    void refusesDamagedAndLaterBundlesAndUnseenLabels() throws IOException {
        ByteString bundle = stored();
        assertThatThrownBy(() -> predict(bundle.substring(0, bundle.size() / 2), DATA))
                .hasMessageContainingAll("INVALID_ARGUMENT", "damaged");
        assertThatThrownBy(() -> predict(
                        ModelBundle.parseFrom(bundle).toBuilder()
                                .setFormatVersion(2)
                                .build()
                                .toByteString(),
                        DATA))
                .hasMessageContaining("format version 2");
        List<Variable> renamed = new ArrayList<>(DATA);
        renamed.set(1, new Variable("site", DATA.get(1).values(), List.of("a", "b", "z")));
        assertThatThrownBy(() -> predict(bundle, renamed)).hasMessageContainingAll("'site', row", "'z' was not seen");
    }

    @Property(tries = 400, seed = "1")
    void aTamperedBundleWithAValidChecksumIsRefusedOrGivesFiniteNumbers(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        ModelBundle bundle = ModelBundle.parseFrom(stored());
        byte[] payload = bundle.getPayload().toByteArray();
        payload[random.nextInt(payload.length)] = (byte) random.nextInt();
        ByteString tampered = ByteString.copyFrom(payload);
        try (NuisanceEndpoint endpoint = new NuisanceEndpoint(Limits.wholeHeap(), 1, Meters.NONE);
                InProcess host = InProcess.host(List.of(endpoint.bindService()))) {
            NuisanceServiceGrpc.newBlockingStub(host.channel())
                    .predict(PredictRequest.newBuilder()
                            .setTable(Tables.write(DATA))
                            .setBundle(bundle.toBuilder()
                                    .setPayload(tampered)
                                    .setSha256(BundleWriter.checksum(tampered))
                                    .build()
                                    .toByteString())
                            .build())
                    .forEachRemaining(piece ->
                            assertThat(piece.getPredictions().getValuesList()).allMatch(Double::isFinite));
        } catch (StatusRuntimeException e) {
            assertThat(e.getStatus().getCode()).isIn(Status.Code.INVALID_ARGUMENT, Status.Code.RESOURCE_EXHAUSTED);
        }
    }

    /** The file holds every kind of term and fit. It must never be regenerated: it stands for users' saved bundles. */
    @Test
    void aVersionOneBundleStillPredictsWhatItDid() throws IOException {
        ChunkedVectors predicted = predict(
                stored(),
                List.of(
                        Variable.numeric("w", new double[] {0.3}),
                        new Variable("site", new double[] {0}, List.of("c")),
                        Variable.numeric("a", new double[] {-0.4})));
        assertThat(Rows.compute(6, index -> predicted.get(index)[0]))
                .containsExactly(
                        new double[] {
                            0.427046834773587,
                            0.8206765425077815,
                            0.6685374774329385,
                            0.649881440993669,
                            0.758635915663956,
                            0.18684195459864456
                        },
                        within(1e-12));
    }

    private static ByteString stored() throws IOException {
        return ByteString.copyFrom(Files.readAllBytes(Path.of("src/test/resources/bundle-v1.bin")));
    }

    @Test
    void predictionsAtOtherMarkersComeFromTheSameOutOfFoldModels() {
        FitRequest.Builder request = request(Strategy.STRATEGY_PER_THRESHOLD)
                .setLearner(LearnerOptions.newBuilder().setLearner(Learner.LEARNER_GLM));
        request.getRolesBuilder().setFold("fold");
        double[] marker = DATA.get(2).values();
        for (int entry : new int[] {0, 5}) {
            request.getNuisancesBuilder(entry)
                    .addOtherMarkers(Vectors.message(marker))
                    .addOtherMarkers(Vectors.message(Rows.compute(N, i -> marker[i] + 1)))
                    .addOtherMarkers(Vectors.message(new double[] {marker[7]}));
        }
        ChunkedVectors vectors = fit(request).vectors();
        assertThat(vectors.get(0, 0, 1)).hasSize(N).containsExactly(vectors.get(0));
        assertThat(vectors.get(5, 1, 1)).hasSize(N).containsExactly(vectors.get(5, 1));
        assertThat(vectors.get(0, 0, 3)[7]).isEqualTo(vectors.get(0)[7]);
        // A unit more of the marker adds its coefficient to the logit, and each fold has its own.
        double[] slopes =
                Rows.compute(N, i -> Logistic.logit(vectors.get(0, 0, 2)[i]) - Logistic.logit(vectors.get(0)[i]));
        IntStream.range(0, N).forEach(i -> assertThat(slopes[i]).isNegative().isCloseTo(slopes[i % 3], within(1e-9)));
        assertThat(slopes[0]).isNotCloseTo(slopes[1], within(1e-4));
    }

    @Test
    void aRegressionWithoutTheMarkerCannotPredictAtAnother() {
        FitRequest.Builder request = request(Strategy.STRATEGY_PER_THRESHOLD);
        request.getNuisancesBuilder(1).addOtherMarkers(Vectors.message(new double[] {0}));
        assertThatThrownBy(() -> fit(request)).hasMessageContaining("nuisances[1].other_markers");
    }
}
