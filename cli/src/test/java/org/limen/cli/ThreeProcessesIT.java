package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.SimulationStudy;
import org.limen.client.LimenClient;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.support.Enums;
import org.limen.support.Tables;
import org.limen.support.Vectors;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.AnalyzeResponse;
import org.limen.v1.CurveInference;
import org.limen.v1.Estimator;
import org.limen.v1.GetServerInfoResponse;
import org.limen.v1.InferRequest;
import org.limen.v1.InferenceOptions;
import org.limen.v1.InferenceServiceGrpc;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;
import org.limen.v1.Roles;
import org.limen.v1.TargetRequest;
import org.limen.v1.TargetResponse;
import org.limen.v1.TargetedEstimate;
import org.limen.v1.TargetingServiceGrpc;
import org.limen.v1.ThresholdPredictions;

/** The three jars, as three processes, over real sockets. */
class ThreeProcessesIT {
    private static final String QUESTION =
            "--marker titer --outcome infection --covariates age,sex,high_risk --where arm=vaccine --thresholds 10,100,300";

    @TempDir
    static Path folder;

    private static Programs programs;
    private static Programs.Started nuisance;
    private static Programs.Started targeting;
    private static Programs.Started inference;

    @BeforeAll
    static void start() throws Exception {
        programs = new Programs(folder);
        nuisance = programs.service("nuisance");
        targeting = programs.service("targeting");
        inference = programs.service(
                "inference", "--nuisance-address=" + nuisance.address(), "--targeting-address=" + targeting.address());
    }

    @AfterAll
    static void stop() {
        programs.close();
    }

    private static List<JsonObject> reference(String name) throws IOException {
        return JsonParser.parseString(
                        Files.readString(Run.RESOURCES.resolve("reference").resolve(name)))
                .getAsJsonArray()
                .asList()
                .stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
    }

    private static List<Double> numbers(JsonElement array) {
        return array.getAsJsonArray().asList().stream()
                .map(JsonElement::getAsDouble)
                .toList();
    }

    @Test
    void targetingMatchesAppendixH() throws Exception {
        try (Remote remote = Remote.connect(targeting.address(), Credentials.NONE)) {
            for (JsonObject example : reference("targeting.json")) {
                JsonObject input = example.getAsJsonObject("input");
                TargetRequest.Builder request = TargetRequest.newBuilder()
                        .setTruncate(example.get("truncate").getAsDouble());
                List<Double> observed = numbers(input.get("Delta"));
                request.getObservationsBuilder()
                        .addAllMarker(numbers(input.get("A")))
                        .addAllOutcome(numbers(input.get("Y")))
                        .addAllWeights(numbers(input.get("weights")))
                        .addAllMissingOutcomeRows(IntStream.range(0, observed.size())
                                .filter(i -> observed.get(i) == 0)
                                .boxed()
                                .toList());
                request.getPredictionsBuilder()
                        .addAllOutcomeRegression(numbers(input.get("Q")))
                        .addAllObservationProbability(numbers(input.get("G")));
                ThresholdPredictions.Builder entry = request.addThresholdsBuilder()
                        .setThreshold(input.get("threshold").getAsDouble())
                        .addAllProbabilityAbove(numbers(input.get("gv")))
                        .addAllThresholdRegression(numbers(input.get("Qv")))
                        .addAllObservationProbabilityAbove(numbers(input.get("Gv")));
                for (Estimator estimator : List.of(Estimator.ESTIMATOR_SRTMLE, Estimator.ESTIMATOR_BINTMLE)) {
                    entry.setEstimator(estimator);
                    JsonObject expected = example.getAsJsonObject(Enums.word(estimator));
                    Iterator<TargetResponse> answer = TargetingServiceGrpc.newBlockingStub(remote.channel())
                            .target(request.build());
                    TargetedEstimate estimate = answer.next().getEstimate();
                    assertThat(estimate.getEstimate())
                            .isCloseTo(expected.get("estimate").getAsDouble(), within(1e-7));
                    assertThat(estimate.getStandardError())
                            .isCloseTo(expected.get("se").getAsDouble(), within(1e-7));
                    assertThat(Vectors.array(answer.next().getInfluence().getValuesList()))
                            .containsExactly(Vectors.array(numbers(expected.get("eif"))), within(1e-7));
                }
            }
        }
    }

    @Test
    void criticalValuesMatchMvtnorm() throws Exception {
        try (Remote remote = Remote.connect(inference.address(), Credentials.NONE)) {
            for (JsonObject example : reference("critical-values.json")) {
                // The rows of a Cholesky factor are influence functions with the wanted correlation.
                double[][] factor = new org.hipparchus.linear.CholeskyDecomposition(
                                org.hipparchus.linear.MatrixUtils.createRealMatrix(
                                        example.getAsJsonArray("correlation").asList().stream()
                                                .map(row -> Vectors.array(numbers(row)))
                                                .toArray(double[][]::new)))
                        .getL()
                        .getData();
                InferRequest.Builder request = InferRequest.newBuilder()
                        .setOptions(InferenceOptions.newBuilder().addRiskTargets(0.1));
                for (int j = 0; j < factor.length; j++) {
                    request.getCurveBuilder()
                            .addEstimatesBuilder()
                            .setThreshold(j)
                            .setEstimate(0.5)
                            .addAllInfluence(Vectors.list(factor[j]));
                }
                for (long seed = 1; seed <= 10; seed++) {
                    CurveInference answer = InferenceServiceGrpc.newBlockingStub(remote.channel())
                            .infer(request.setSeed(seed).build())
                            .getInference();
                    assertThat(answer.getCriticalValue())
                            .isCloseTo(example.get("two_sided").getAsDouble(), within(0.01));
                    assertThat(answer.getRiskTargets(0).getCriticalValue())
                            .isCloseTo(example.get("one_sided").getAsDouble(), within(0.01));
                }
            }
        }
    }

    @Test
    void aRemoteRunGivesTheEmbeddedBitsUnderOneTraceIdAndLogsNoData() throws Exception {
        Run.analyzeText("A,Y\n1,31337\n2,0", "--marker A --outcome Y --server " + inference.address())
                .refused("column 'Y', row 1 (line 2)", "31337");
        assertThat(Run.analyze(Run.EXAMPLE, QUESTION + " --format json --server " + inference.address())
                        .succeeded())
                .isEqualTo(Run.analyze(Run.EXAMPLE, QUESTION + " --format json --threads 1")
                        .succeeded());
        List<JsonObject> calls = inference
                .logged()
                .lines()
                .map(line -> JsonParser.parseString(line).getAsJsonObject().getAsJsonObject("mdc"))
                .toList();
        String trace = calls.get(calls.size() - 1).get("trace_id").getAsString();
        for (Programs.Started server : List.of(nuisance, targeting, inference)) {
            assertThat(server.logged()).contains(trace).doesNotContain("31337\"", " 31337", "vaccine", "titer");
        }
        assertThat(nuisance.metric("limen_fits_total.*xgboost")).isPositive();
        assertThat(targeting.get("/prometheus").body()).contains("limen_truncated_rows_total", "limen_queue_depth");
    }

    /** Left alone, this analysis would run for hours. */
    @Test
    void aCancelledAnalysisStopsInEveryService() throws Exception {
        AnalysisOptions.Builder slow = AnalysisOptions.newBuilder()
                .setRepeats(50)
                .setFolds(20)
                .setLearner(LearnerOptions.newBuilder()
                        .setLearner(Learner.LEARNER_XGBOOST)
                        .setXgboostRounds(2000)
                        .setXgboostLearningRate(0.01));
        try (Remote remote = Remote.connect(inference.address(), Credentials.NONE)) {
            Iterator<AnalyzeResponse> events = AnalysisServiceGrpc.newBlockingStub(remote.channel())
                    .analyze(new SimulationStudy(Designs.named("missingness", 0), 50_000, slow.build()).request(0));
            assertThat(events.next().hasProgress()).isTrue();
            Programs.eventually(() -> nuisance.metric("limen_calls_running") > 0);
        }
        Programs.eventually(
                () -> nuisance.metric("limen_calls_running") + inference.metric("limen_calls_running") == 0);
        assertThat(nuisance.metric("limen_calls_seconds_count.*CANCELLED")).isPositive();
    }

    @Test
    void theNodeClientGetsTheCommandLinesNumbersAndBufFindsTheServicesByReflection() throws Exception {
        Path example = Run.ROOT.resolve("examples/node");
        Run.need(Files.exists(example.resolve("target/analyze.js")), "`npm ci && npm run build` in examples/node");
        matchesCommandLine(programs.run(
                Map.of(),
                Programs.tool("node"),
                example.resolve("target/analyze.js"),
                inference.address(),
                Run.EXAMPLE));
        assertThat(programs.run(
                                Map.of(),
                                example.resolve("node_modules/.bin/buf"),
                                "curl",
                                "--protocol",
                                "grpc",
                                "--http2-prior-knowledge",
                                "--list-methods",
                                "http://" + inference.address())
                        .succeeded())
                .contains(
                        "limen.v1.AnalysisService/Analyze",
                        "limen.v1.InferenceService/Compare",
                        "grpc.health.v1.Health/Check");
    }

    private static void matchesCommandLine(Run client) {
        List<List<Double>> expected = Run.analyze(Run.EXAMPLE, QUESTION + " --format csv").rows().stream()
                .map(row -> List.of(row.number("estimate"), row.number("se"), row.number("band_upper")))
                .toList();
        assertThat(client.rows().stream()
                        .map(row -> List.of(
                                row.number("estimate"), row.number("standard_error"), row.number("band_upper"))))
                .hasSize(6)
                .isEqualTo(expected);
    }

    @Test
    void aLargeTableGoesInPiecesAndGivesTheEmbeddedBitsWithinTheLimitThatTheServerStates() throws Exception {
        int rows = 420_000;
        SplittableRandom random = new SplittableRandom(1);
        List<String> sites = IntStream.range(0, 60_000)
                .mapToObj(k -> "a long name for the site number ".repeat(2) + k)
                .toList();
        AnalyzeRequest request = AnalyzeRequest.newBuilder()
                .setTable(Tables.write(List.of(
                        Variable.numeric("A", random.doubles(rows).toArray()),
                        Variable.numeric("Y", Rows.compute(rows, i -> i % 13 == 0 ? Double.NaN : random.nextInt(2))),
                        new Variable("site", Rows.compute(rows, i -> random.nextInt(sites.size())), sites))))
                .setRoles(Roles.newBuilder().addMarkers("A").setOutcome("Y").setCluster("site"))
                .setOptions(
                        AnalysisOptions.newBuilder().addThresholds(0.5).addEstimators(Estimator.ESTIMATOR_UNADJUSTED))
                .build();
        try (LimenClient remote = LimenClient.remote(inference.address(), Credentials.NONE);
                LimenClient embedded = LimenClient.embedded(1)) {
            assertThat(remote.analyze(request)).isEqualTo(embedded.analyze(request));
            assertThat(inference.metric("limen_calls_seconds_count.*AnalyzeInPieces.*OK"))
                    .isEqualTo(1);
            GetServerInfoResponse info = remote.serverInfo();
            assertThat(info.hasJobs()).isFalse();
            AnalyzeRequest.Builder larger = request.toBuilder();
            for (long k = 0; k <= info.getMaxRequestBytes() / (8L * rows); k++) {
                larger.getTableBuilder()
                        .addColumns(request.getTable().getColumns(0).toBuilder().setName("copy " + k));
            }
            assertThatThrownBy(() -> remote.analyze(larger.build()))
                    .hasMessageContainingAll("RESOURCE_EXHAUSTED", "over the server's limit");
        }
    }
}
