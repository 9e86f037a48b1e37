package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limen.client.LimenClient;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.grpc.InferenceEndpoint;
import org.limen.nuisance.grpc.NuisanceEndpoint;
import org.limen.support.InProcess;
import org.limen.support.Limits;
import org.limen.support.Meters;
import org.limen.support.Tables;
import org.limen.support.Vectors;
import org.limen.targeting.grpc.TargetingEndpoint;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Column;
import org.limen.v1.CurveInference;
import org.limen.v1.Detail;
import org.limen.v1.Estimate;
import org.limen.v1.EstimateSet;
import org.limen.v1.FitRequest;
import org.limen.v1.FluctuateRequest;
import org.limen.v1.InferRequest;
import org.limen.v1.InferResponse;
import org.limen.v1.InferenceServiceGrpc;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;
import org.limen.v1.Nuisance;
import org.limen.v1.NuisanceKind;
import org.limen.v1.NuisanceServiceGrpc;
import org.limen.v1.Observations;
import org.limen.v1.OutcomePredictions;
import org.limen.v1.PredictRequest;
import org.limen.v1.Roles;
import org.limen.v1.Strategy;
import org.limen.v1.TargetRequest;
import org.limen.v1.TargetResponse;
import org.limen.v1.TargetedEstimate;
import org.limen.v1.TargetingServiceGrpc;
import org.limen.v1.ThresholdPredictions;

/** The single RPCs, called as docs/api.md says, against the whole analysis. */
class StepsByHandTest {
    private static final List<Double> THRESHOLDS = List.of(-0.5, 0.25, 1.0);
    private static final long SEED = 7;
    private static final int ROWS = 600;

    private static List<Variable> columns(long seed) {
        List<Trial.Person> people = Trial.draw(seed, ROWS, 0.3).people();
        Function<ToDoubleFunction<Trial.Person>, double[]> of =
                cell -> people.stream().mapToDouble(cell).toArray();
        return List.of(
                Variable.numeric("A", of.apply(Trial.Person::marker)),
                Variable.numeric("Y", of.apply(p -> p.exit() < 0.5 ? Double.NaN : p.onset() < 3 ? 1 : 0)),
                Variable.numeric("score", of.apply(Trial.Person::score)),
                new Variable("frail", of.apply(Trial.Person::frail), List.of("no", "yes")),
                new Variable(
                        "site",
                        of.apply(p -> p.row() % 30),
                        IntStream.range(0, 30).mapToObj(k -> "s" + k).toList()));
    }

    private static AnalyzeRequest request(List<Variable> columns, boolean clustered, Learner learner) {
        return AnalyzeRequest.newBuilder()
                .setTable(Tables.write(columns))
                .setRoles(Roles.newBuilder()
                        .addMarkers("A")
                        .setOutcome("Y")
                        .addAllCovariates(List.of("score", "frail"))
                        .setCluster(clustered ? "site" : ""))
                .setOptions(AnalysisOptions.newBuilder()
                        .addAllThresholds(THRESHOLDS)
                        .setSeed(SEED)
                        .setStrategy(Strategy.STRATEGY_PER_THRESHOLD)
                        .setLearner(LearnerOptions.newBuilder().setLearner(learner)))
                .build();
    }

    private static InProcess steps(NuisanceEndpoint nuisance) {
        return InProcess.host(List.of(
                nuisance.bindService(),
                new TargetingEndpoint(Limits.wholeHeap(), Meters.NONE).bindService(),
                new InferenceEndpoint(Limits.wholeHeap()).bindService()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theStepsGiveTheBitsOfAnalyze(boolean clustered) {
        List<Variable> columns = columns(1);
        AnalyzeRequest whole = request(columns, clustered, Learner.LEARNER_ENSEMBLE);
        try (NuisanceEndpoint nuisance = new NuisanceEndpoint(Limits.wholeHeap(), 2, Meters.NONE);
                InProcess steps = steps(nuisance);
                LimenClient client = LimenClient.embedded(2)) {
            FitRequest template = FitRequest.newBuilder()
                    .setTable(whole.getTable())
                    .setRoles(whole.getRoles())
                    .setSeed(SEED)
                    .setAnalysisSplit(0)
                    .setReturnFolds(true)
                    .build();
            List<Double> folds = new ArrayList<>();
            Function<Nuisance.Builder, List<Double>> fit = wanted -> {
                List<Double> values = new ArrayList<>();
                folds.clear();
                NuisanceServiceGrpc.newBlockingStub(steps.channel())
                        .fit(template.toBuilder().addNuisances(wanted).build())
                        .forEachRemaining(piece -> {
                            values.addAll(piece.getPredictions().getValuesList());
                            folds.addAll(piece.getFolds().getValuesList());
                        });
                return values;
            };
            double[] marker = columns.get(0).values();
            Column outcome = whole.getTable().getColumns(1);
            Observations observations = Observations.newBuilder()
                    .addAllMarker(Vectors.list(marker))
                    .addAllOutcome(outcome.getNumbers().getValuesList())
                    .addAllMissingOutcomeRows(outcome.getMissingRowsList())
                    .build();
            OutcomePredictions shared = OutcomePredictions.newBuilder()
                    .addAllOutcomeRegression(
                            fit.apply(Nuisance.newBuilder().setKind(NuisanceKind.NUISANCE_KIND_OUTCOME)))
                    .addAllObservationProbability(
                            fit.apply(Nuisance.newBuilder().setKind(NuisanceKind.NUISANCE_KIND_OBSERVATION)))
                    .build();
            TargetingServiceGrpc.TargetingServiceBlockingStub targeting =
                    TargetingServiceGrpc.newBlockingStub(steps.channel());
            EstimateSet.Builder curve = EstimateSet.newBuilder();
            IntStream.range(0, clustered ? ROWS : 0).forEach(i -> curve.addClusters(i % 30));
            for (double v : THRESHOLDS) {
                Nuisance at = Nuisance.newBuilder().setThreshold(v).build();
                List<Double> above = fit.apply(at.toBuilder().setKind(NuisanceKind.NUISANCE_KIND_ABOVE));
                ThresholdPredictions.Builder entry =
                        ThresholdPredictions.newBuilder().setThreshold(v).addAllProbabilityAbove(above);
                List<Double> fluctuated = targeting
                        .fluctuate(FluctuateRequest.newBuilder()
                                .setObservations(observations)
                                .setPredictions(shared)
                                .addThresholds(entry)
                                .build())
                        .next()
                        .getTargetedOutcome()
                        .getValuesList();
                entry.addAllThresholdRegression(fit.apply(at.toBuilder()
                        .setKind(NuisanceKind.NUISANCE_KIND_SEQUENTIAL)
                        .addAllResponse(fluctuated)));
                Iterator<TargetResponse> pieces = targeting.target(TargetRequest.newBuilder()
                        .setObservations(observations)
                        .setPredictions(shared)
                        .addThresholds(entry)
                        .build());
                TargetedEstimate done = pieces.next().getEstimate();
                curve.addEstimatesBuilder()
                        .setThreshold(v)
                        .setEstimate(done.getEstimate())
                        .setStatus(done.getStatus())
                        .setSupport(done.getSupport())
                        .setModelStandardError(done.getModelStandardError())
                        .addAllInfluence(pieces.next().getInfluence().getValuesList())
                        .addAllRowWeights(Vectors.list(Rows.compute(
                                ROWS,
                                i -> marker[i] < v
                                        ? 0
                                        : 1 / Math.max(done.getSupport().getFloor(), above.get(i)))));
            }
            InferResponse byHand = InferenceServiceGrpc.newBlockingStub(steps.channel())
                    .infer(InferRequest.newBuilder()
                            .setCurve(curve)
                            .setSeed(SEED)
                            .build());

            List<Detail> details = new ArrayList<>();
            CurveInference expected = client.analyze(
                            whole.toBuilder().setDetails(true).build(), progress -> {}, details::add)
                    .getCurves(0)
                    .getInference();
            assertThat(byHand.getNoticesList()).isEmpty();
            assertThat(byHand.getInference().getPointsList().stream()
                            .map(point -> List.of(point.getRisk(), point.getStatus())))
                    .isEqualTo(expected.getPointsList().stream()
                            .map(point -> List.of(point.getRisk(), point.getStatus()))
                            .toList());
            assertThat(byHand.getInference().getFlatPValue()).isEqualTo(expected.getFlatPValue());
            assertThat(details.stream().map(Detail::getValuesList)).contains(folds);
        }
    }

    @Test
    void blanksInPredictAndAnUncentredInfluenceFunctionAreNoticed() {
        List<Variable> columns = columns(1);
        AnalyzeRequest whole = request(columns, false, Learner.LEARNER_GLM);
        try (NuisanceEndpoint nuisance = new NuisanceEndpoint(Limits.wholeHeap(), 1, Meters.NONE);
                InProcess steps = steps(nuisance)) {
            NuisanceServiceGrpc.NuisanceServiceBlockingStub stub = NuisanceServiceGrpc.newBlockingStub(steps.channel());
            PredictRequest.Builder predict = PredictRequest.newBuilder().setTable(whole.getTable());
            stub.fit(FitRequest.newBuilder()
                            .setTable(whole.getTable())
                            .setRoles(whole.getRoles())
                            .setLearner(whole.getOptions().getLearner())
                            .addNuisances(Nuisance.newBuilder().setKind(NuisanceKind.NUISANCE_KIND_OUTCOME))
                            .setReturnBundle(true)
                            .build())
                    .forEachRemaining(
                            piece -> predict.setBundle(predict.getBundle().concat(piece.getBundle())));
            assertThat(stub.predict(predict.build()).next().getNoticesList()).isEmpty();
            predict.getTableBuilder().getColumnsBuilder(2).addMissingRows(4);
            assertThat(stub.predict(predict.build()).next().getNotices(0).getMessage())
                    .contains("'score'", "row 5", "median");

            Estimate.Builder uncentred = Estimate.newBuilder()
                    .setEstimate(0.3)
                    .addAllInfluence(Vectors.list(columns.get(3).values()));
            assertThat(InferenceServiceGrpc.newBlockingStub(steps.channel())
                            .infer(InferRequest.newBuilder()
                                    .setCurve(EstimateSet.newBuilder().addEstimates(uncentred))
                                    .build())
                            .getNotices(0)
                            .getCode())
                    .isEqualTo("UNCENTRED_INFLUENCE");
        }
    }

    @Property(tries = 5, seed = "1")
    void theOrderOfLabelsChangesNeitherTheDigestNorTheResult(@ForAll @IntRange(min = 1, max = 1000) int seed) {
        List<Variable> columns = columns(seed);
        List<Variable> shuffled = columns.stream()
                .map(column -> {
                    if (column.labels() == null) {
                        return column;
                    }
                    List<String> labels = new ArrayList<>(column.labels());
                    Collections.shuffle(labels, new Random(seed));
                    return new Variable(column.name(), Rows.compute(ROWS, i -> labels.indexOf(column.text(i))), labels);
                })
                .toList();
        try (LimenClient client = LimenClient.embedded(2)) {
            assertThat(client.analyze(request(shuffled, false, Learner.LEARNER_GLM)))
                    .isEqualTo(client.analyze(request(columns, false, Learner.LEARNER_GLM)));
        }
    }
}
