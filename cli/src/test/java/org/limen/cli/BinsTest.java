package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BinsTest {
    private static final String ASK =
            "--marker titer --outcome infection --where arm=vaccine --learner glm --folds 1 --format csv --covariates age,sex ";

    private static List<Run.Row> rows(String options) {
        return Run.analyze(Run.EXAMPLE, ASK + options).rows();
    }

    @ParameterizedTest
    @ValueSource(strings = {"srtmle", "bintmle", "unadjusted"})
    void theOuterBinsAreTheTwoSidesOfAThreshold(String estimator) {
        String options = "--estimator " + estimator;
        List<Run.Row> bins = rows(options + " --bin-edges 50,200 --log10 --table bins");
        Run.Row above = rows(options + " --thresholds 200 --log10").get(0);
        Run.Row below =
                rows(options + " --thresholds 49.5 --direction below --log10").get(0);
        for (String column : List.of("estimate", "se", "n_above")) {
            assertThat(bins.get(2).number(column)).isCloseTo(above.number(column), within(1e-7));
            assertThat(bins.get(0).number(column)).isCloseTo(below.number(column), within(1e-7));
        }
        assertThat(bins.get(1).cells())
                .containsEntry("marker_from_natural", "50")
                .containsEntry("marker_to_natural", "200");
        assertThat(bins.get(2).number("ratio"))
                .isCloseTo(above.number("estimate") / below.number("estimate"), within(1e-5));
        assertThat(bins.get(0).number("p_across_bins")).isLessThan(0.001);
    }

    @Test
    void tertilesHoldEqualWeightAndAddUpToTheOverallRisk() {
        List<Run.Row> bins = rows("--estimator unadjusted --sampling ipw --bins 3 --grid 1 --table bins");
        assertThat(bins)
                .hasSize(3)
                .allSatisfy(bin -> assertThat(bin.number("share_above")).isCloseTo(1 / 3.0, within(0.01)));
        assertThat(bins.stream()
                        .mapToDouble(bin -> bin.number("share_above") * bin.number("estimate"))
                        .sum())
                .isCloseTo(198 / 5927.0, within(1e-9));
        assertThat(rows("--estimator unadjusted --sampling ipw --bins 3 --grid 1 --table bins --direction below"))
                .isEqualTo(bins);
    }

    @Test
    void tiesAndEmptyBinsAreReported() {
        Path clean = Run.RESOURCES.resolve("cases/clean.csv");
        String options = "--marker titer --outcome y --estimator srtmle --learner glm --format csv --table bins ";
        Run tied = Run.analyze(clean, options + "--bins 10");
        assertThat(tied.rows())
                .extracting(row -> row.text("n_above"))
                .containsOnly("10")
                .hasSize(6);
        assertThat(tied.notices()).contains("FEWER_BINS");
        assertThat(Run.analyze(clean, options + "--bin-edges 5,30,1000").rows())
                .extracting(row -> row.text("status"))
                .containsExactly("NO_ROWS", "OK", "OK", "NO_ROWS");
    }

    @Test
    void whatATieAtTheLimitLeavesIsSharedEqually() {
        String table = "a,y\n"
                + IntStream.range(0, 200)
                        .mapToObj(i -> Math.max(139, i) + "," + i % 3 / 2)
                        .collect(Collectors.joining("\n"));
        assertThat(Run.analyzeText(
                                table,
                                "--marker a --outcome y --estimator unadjusted --bins 4 --format csv --table bins")
                        .rows())
                .extracting(row -> row.text("n_above"))
                .containsExactly("140", "20", "20", "20");
    }
}
