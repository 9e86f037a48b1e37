package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.SimulationStudy;
import org.limen.client.LimenClient;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.support.Limits;
import org.limen.support.Pieces;
import org.limen.support.Tables;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Column;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;
import org.limen.v1.Sample;
import org.limen.v1.Table;
import org.limen.v1.ValidateResponse;

/** Requests in pieces, and dry runs. */
class PiecesTest {
    @Property(tries = 50, seed = "1")
    void blocksOfRowsWithLabelsOfTheirOwnJoinToTheWholeTable(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 30) int block) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Variable> whole = List.of(
                Variable.numeric("x", Rows.compute(60, i -> random.nextInt(5) == 0 ? Double.NaN : random.nextDouble())),
                new Variable(
                        "site",
                        Rows.compute(60, i -> random.nextInt(5) == 0 ? Double.NaN : random.nextInt(3)),
                        List.of("c", "a", "b")));
        AnalyzeRequest.Builder merged = AnalyzeRequest.newBuilder();
        for (int from = 0; from < 60; from += block) {
            int[] rows = IntStream.range(from, Math.min(60, from + block)).toArray();
            merged.mergeTable(Tables.write(whole.stream()
                    .map(column -> column.pick(rows).inOrderOfAppearance())
                    .toList()));
        }
        assertThat(Tables.digest(Tables.read(Pieces.joined(merged.build()).getTable(), Limits.wholeHeap())
                        .variables()))
                .isEqualTo(Tables.digest(whole));
    }

    @Test
    void aPieceMayNotChangeItsColumnsKindOrUseAnothersLabel() {
        Column labelled = Tables.write(new Variable("x", new double[] {0, 1}, List.of("a", "b")));
        Function<Column, AnalyzeRequest> after = next -> Pieces.joined(AnalyzeRequest.newBuilder()
                .setTable(Table.newBuilder().addColumns(labelled).addColumns(next))
                .build());
        assertThatThrownBy(() -> after.apply(Tables.write(Variable.numeric("x", new double[1]))))
                .hasMessageContaining("numbers in one piece");
        assertThatThrownBy(() -> after.apply(Tables.write(new Variable("x", new double[] {1}, List.of("b")))))
                .hasMessageContaining("row 3");
    }

    @Test
    void aDryRunGivesTheOptionsAndTheDesignThatTheAnalysisThenHas() {
        AnalyzeRequest request = new SimulationStudy(
                        Designs.named("case-cohort", 0),
                        2000,
                        AnalysisOptions.newBuilder()
                                .setLearner(LearnerOptions.newBuilder().setLearner(Learner.LEARNER_GLM))
                                .build())
                .request(0);
        try (LimenClient client = LimenClient.embedded(1)) {
            ValidateResponse dry = client.validate(request);
            AnalysisResult result = client.analyze(request);
            assertThat(dry.getProvenance()).isEqualTo(result.getProvenance());
            assertThat(dry.getRows()).isEqualTo(result.getRows());
            Function<Sample, List<String>> strata = sample -> sample.getDesign().getStrataList().stream()
                    .map(stratum -> stratum.getLabel() + stratum.getRows() + "/" + stratum.getSampled())
                    .toList();
            assertThat(strata.apply(dry.getSamples(0))).hasSize(2).isEqualTo(strata.apply(result.getSamples(0)));
            assertThat(dry.getPoints())
                    .isGreaterThanOrEqualTo(
                            2 * result.getCurves(0).getInference().getPointsCount());
            assertThatThrownBy(() ->
                            client.validate(request.toBuilder().clearRoles().build()))
                    .hasMessageStartingWith("INVALID_ARGUMENT");
        }
    }
}
