package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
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

    /** Within a group the marker has no effect, so wherever everyone can reach a threshold, the risk is the overall one. */
    @ParameterizedTest
    @ValueSource(strings = {"ceiling", "limit", "cluster"})
    void aGroupWhoseMarkersPileUpIsNotSmoothedOver(String kind) {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder csv = new StringBuilder("A,Y,group\n");
        int n = 10_000;
        for (int i = 0; i < n; i++) {
            boolean group = i % 8 == 0;
            double z = random.nextGaussian();
            double own = switch (kind) {
                case "ceiling" -> Math.min(z + 1, 0.1);
                case "limit" -> Math.max(z - 1, 0);
                default -> random.nextDouble() < 0.85 ? 0.03 * z : 2 + z;
            };
            csv.append(group ? own : z)
                    .append(random.nextDouble() < (group ? 0.4 : 0.05) ? ",1," : ",0,")
                    .append(group ? "1\n" : "0\n");
        }
        String question =
                "--marker A --outcome Y --covariates group --estimator srtmle --format csv --thresholds=-0.3,-0.2,-0.1,0,0.05,0.1,0.15,0.2,0.3";
        List<Run.Row> usual = Run.analyzeText(csv.toString(), question).rows();
        List<Run.Row> each = Run.analyzeText(csv.toString(), question + " --strategy per-threshold")
                .rows();
        for (int j = 0; j < each.size(); j++) {
            double error = each.get(j).number("se");
            assertThat(usual.get(j).text("status")).isEqualTo(each.get(j).text("status"));
            assertThat(usual.get(j).number("se")).isCloseTo(error, within(error / 10));
            if (usual.get(j).text("status").equals("OK")) {
                assertThat(usual.get(j).number("estimate")).isCloseTo(0.4 / 8 + 0.05 * 7 / 8, within(3.5 * error));
            }
        }
        assertThat(usual.get(8).text("status")).isEqualTo(kind.equals("ceiling") ? "WEAK_OVERLAP" : "OK");
    }

    /** Markers are uniform, except that from 0.36 to 0.64 half of the people keep under 0.5, and the others over it. */
    @ParameterizedTest
    @ValueSource(strings = {"band", "seasons", "crossed"})
    void norIsAGroupThatNoLinearTermDescribes(String kind) {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder csv = new StringBuilder("A,Y,x,z\n");
        for (int i = 0; i < 5000; i++) {
            double x = random.nextDouble();
            int z = random.nextInt(2);
            boolean low = switch (kind) {
                case "band" -> Math.abs(x - 0.5) < 0.25;
                case "seasons" -> (int) (8 * x + 0.5) % 2 == 0;
                default -> (x < 0.5) == (z == 0);
            };
            double a = random.nextDouble();
            a = Math.abs(a - 0.5) < 0.14 ? (low ? 0.36 : 0.5) + (a - 0.36) / 2 : a;
            csv.append(a + "," + (random.nextDouble() < (a < 0.64 ? 0.8 : 0.05) ? 1 : 0) + "," + x + "," + z + "\n");
        }
        Run.Row middle = Run.analyzeText(
                        csv.toString(),
                        "--marker A --outcome Y --covariates x,z --estimator srtmle --format csv --strategy interpolated"
                                + " --thresholds 0.36,0.5,0.63")
                .rows()
                .get(1);
        double truth = (0.05 + (0.28 * 0.8 + 0.36 * 0.05) / 0.64) / 2;
        assertThat(middle.number("estimate")).isCloseTo(truth, within(3 * middle.number("se")));
    }
}
