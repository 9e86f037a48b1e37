package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small seeded versions of the studies in docs/validation.md. Each bound allows three Monte Carlo errors. */
class CoverageTest {
    private static List<Run.Row> study(String arguments) {
        return Run.of(new byte[0], "simulate " + arguments + " --estimator srtmle --quiet --format csv")
                .rows();
    }

    private static Run.Row measure(List<Run.Row> study, String name) {
        return study.stream()
                .filter(row -> row.text("measure").equals(name))
                .findFirst()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "interaction -n 1000 --runs 40 --thresholds 0",
                "missingness -n 1000 --runs 100 --learner gam --thresholds 0.5,1",
                "missingness -n 1000 --runs 60 --learner gam --thresholds 0.5,1 --strategy hazard",
                "survival -n 1000 --runs 60 --learner glm --thresholds 0.5",
                "trial -n 4000 --runs 100 --learner glm --thresholds 2.2",
                "clusters -n 2000 --runs 100 --learner glm --thresholds 0"
            })
    void theBandCoversAndTheEstimateIsUnbiased(String arguments) {
        List<Run.Row> study = study(arguments);
        int runs = Integer.parseInt(arguments.replaceAll(".*--runs (\\d+).*", "$1"));
        assertThat(measure(study, "band_coverage").number("value"))
                .isGreaterThan(0.95 - 3 * Math.sqrt(0.95 * 0.05 / runs));
        assertThat(measure(study, "bias_percent").number("value"))
                .isCloseTo(0, within(3 * measure(study, "bias_percent").number("monte_carlo_se")));
        assertThat(measure(study, "mean_se").number("value"))
                .isCloseTo(measure(study, "sd").number("value"), withinPercentage(300 / Math.sqrt(2 * runs)));
    }

    @ParameterizedTest
    @CsvSource({"gam,mean,true", "mean,gam,true", "mean,mean,false"})
    void eitherPairOfNuisancesIsEnough(String outcome, String propensity, boolean consistent) {
        double bias = measure(
                        study("missingness -n 20000 --runs 12 --folds 1 --thresholds 0.5 --outcome-learner " + outcome
                                + " --propensity-learner " + propensity),
                        "bias_percent")
                .number("value");
        assertThat(Math.abs(bias)).matches(size -> consistent ? size < 5 : size > 40);
    }

    @Test
    void theRatioAndTheRiskAtAValueCoverWithATieAtTheFloor() {
        List<Run.Row> study = study(
                "correlates-floor -n 8000 --runs 60 --learner glm --sampling ipw --summaries --ratios --risk-at grid");

        assertThat(study.stream().filter(row -> row.text("measure").endsWith("misses_where_ok")))
                .hasSizeGreaterThan(10)
                .allSatisfy(row -> assertThat(row.number("value")).isLessThan(0.05 + 3 * Math.sqrt(0.95 * 0.05 / 60)));
        assertThat(measure(study, "risk_at_rows_ok").number("value")).isGreaterThan(0.7);
    }
}
