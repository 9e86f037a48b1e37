package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.limen.cli.embedded.EmbeddedEngine;
import org.limen.client.Engine;
import org.limen.client.LimenClient;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.support.Errors;
import org.limen.support.Tables;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.AnalyzeResponse;
import org.limen.v1.Estimator;
import org.limen.v1.Roles;

/** 150 groups, each with the balance of 450 covariates at 8 thresholds, make a result of over 4 MiB. */
class LargeResultsTest {
    private static final int ROWS = 3000;

    private static AnalyzeRequest request() {
        SplittableRandom random = new SplittableRandom(1);
        List<String> covariates = IntStream.range(0, 450)
                .mapToObj(k -> "a covariate with a long name, number " + k)
                .toList();
        List<Variable> columns = new ArrayList<>(List.of(
                Variable.numeric("A", Rows.compute(ROWS, i -> i)),
                Variable.numeric("Y", Rows.compute(ROWS, i -> i / 150 % 2)),
                Variable.numeric("G", Rows.compute(ROWS, i -> i % 150))));
        covariates.forEach(name -> columns.add(Variable.numeric(name, Rows.compute(ROWS, i -> random.nextDouble()))));
        return AnalyzeRequest.newBuilder()
                .setTable(Tables.write(columns))
                .setRoles(Roles.newBuilder().addMarkers("A").setOutcome("Y").addAllCovariates(covariates))
                .setOptions(AnalysisOptions.newBuilder()
                        .setBy("G")
                        .setGridSize(8)
                        .addEstimators(Estimator.ESTIMATOR_UNADJUSTED))
                .build();
    }

    @Test
    void aCallerThatTakesPiecesGetsAllOfIt() {
        try (LimenClient client = LimenClient.embedded(2)) {
            AnalysisResult result = client.analyze(request());
            assertThat(result.getSerializedSize()).isGreaterThan(4 << 20);
            assertThat(result.getCurvesList()).hasSize(150).allMatch(curve -> curve.getBalanceTermsCount() == 450);
        }
    }

    @Test
    void anyOtherIsRefusedBeforeAnyWork() {
        Engine.Connection engine = new EmbeddedEngine().start(2);
        try {
            Iterator<AnalyzeResponse> events =
                    AnalysisServiceGrpc.newBlockingStub(engine.channel()).analyze(request());
            assertThatThrownBy(events::next)
                    .satisfies(failure -> assertThat(Errors.info((StatusRuntimeException) failure)
                                    .getReason())
                            .isEqualTo("LIMIT_EXCEEDED"));
        } finally {
            engine.closer().run();
        }
    }
}
