package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.SimulationStudy;
import org.limen.client.LimenClient;
import org.limen.core.numeric.Rows;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;
import org.limen.v1.Point;
import org.limen.v1.Strategy;

/** Interpolating between anchors, against fitting at every threshold. */
class StrategyTest {
    private static AnalysisResult analyze(String design, Strategy strategy, int threads) {
        AnalyzeRequest.Builder request = new SimulationStudy(
                        Designs.named(design, 0), 4000, AnalysisOptions.getDefaultInstance())
                .request(0).toBuilder();
        request.getOptionsBuilder()
                .clearThresholds()
                .setGridSize(20)
                .setStrategy(strategy)
                .setLearner(LearnerOptions.newBuilder()
                        .addMembers(Learner.LEARNER_RIDGE)
                        .addMembers(Learner.LEARNER_GAM));
        try (LimenClient client = LimenClient.embedded(threads)) {
            return client.analyze(request.build());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"missingness", "case-cohort", "survival", "detection-limit"})
    void itIsTheDefaultMovesNoEstimateByMuchOfItsErrorAndIgnoresTheThreads(String design) {
        AnalysisResult usual = analyze(design, Strategy.STRATEGY_UNSPECIFIED, 1);
        assertThat(usual.getProvenance().getOptions().getStrategy()).isEqualTo(Strategy.STRATEGY_INTERPOLATED);
        assertThat(usual).isEqualTo(analyze(design, Strategy.STRATEGY_INTERPOLATED, 3));
        List<Point> each = analyze(design, Strategy.STRATEGY_PER_THRESHOLD, 2)
                .getCurves(0)
                .getInference()
                .getPointsList();
        List<Point> interpolated = usual.getCurves(0).getInference().getPointsList();
        assertThat(Rows.where(
                        each.size(),
                        j -> each.get(j).getRisk().getEstimate()
                                != interpolated.get(j).getRisk().getEstimate()))
                .hasSizeGreaterThan(5);
        for (int j = 0; j < each.size(); j++) {
            double error = each.get(j).getRisk().getStandardError();
            assertThat(interpolated.get(j).getRisk().getEstimate())
                    .isCloseTo(each.get(j).getRisk().getEstimate(), within(error / 2 + 1e-12));
            assertThat(interpolated.get(j).getRisk().getStandardError()).isCloseTo(error, within(error / 5 + 1e-12));
        }
    }
}
