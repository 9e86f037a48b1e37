package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EfficacyTest {
    private static final String ASK =
            "--marker titer --outcome infection --covariates age,sex --reference arm=placebo --learner glm --estimator srtmle"
                    + " --thresholds 10,30,100,200,400,600,800 --efficacy-target 0.5,0.7,0.99 --monotone decreasing --format csv";

    private static String first(List<Run.Row> rows, String column, double level) {
        return rows.stream()
                .filter(row -> row.number(column) >= level)
                .map(row -> row.text("threshold"))
                .findFirst()
                .orElse("");
    }

    @Test
    void aTargetsSetIsReadOffTheBandOfEfficacy() {
        List<Run.Row> rows = Run.analyze(Run.EXAMPLE, ASK).rows();
        Run.Row marker =
                Run.analyze(Run.EXAMPLE, ASK + " --table markers").rows().get(0);
        for (double level : new double[] {0.5, 0.7, 0.99}) {
            assertThat(marker.cells())
                    .containsEntry("efficacy_" + level + "_threshold", first(rows, "efficacy", level))
                    .containsEntry("efficacy_" + level + "_threshold_from", first(rows, "efficacy_band_upper", level))
                    .containsEntry("efficacy_" + level + "_threshold_to", first(rows, "efficacy_band_lower", level));
        }
        assertThat(marker.cells())
                .containsEntry("efficacy_0.5_threshold_open", "TRUE")
                .containsEntry("efficacy_0.7_threshold", "100");
        assertThat(marker.text("p_step_down")).isEqualTo(marker.text("p"));
        Run.analyze(Run.EXAMPLE, ASK.replace("0.99", "90")).refused("--efficacy-target", "0.9 for 90%");
    }

    @Test
    void theMonotoneCurveHasIntervalsAndTheEfficacyOfItsRisk() {
        List<Run.Row> rows = Run.analyze(Run.EXAMPLE, ASK).rows();
        double reference = rows.get(0).number("estimate") / (1 - rows.get(0).number("efficacy"));
        assertThat(rows.stream()
                        .mapToDouble(row -> row.number("monotone_efficacy_lower"))
                        .toArray())
                .isSorted();
        for (Run.Row row : rows) {
            assertThat(row.number("monotone_efficacy"))
                    .isCloseTo(1 - row.number("monotone") / reference, within(1e-12));
            assertThat(Stream.of("_band_lower", "_lower", "", "_upper", "_band_upper")
                            .map(part -> row.number("monotone" + part))
                            .toList())
                    .isSorted();
        }
    }

    @Test
    void aTrendThatTheDataContradictIsPointedOut() {
        assertThat(Run.analyze(Run.EXAMPLE, ASK).notices()).doesNotContain("NOT_MONOTONE");
        assertThat(Run.analyze(Run.EXAMPLE, ASK.replace("decreasing", "increasing"))
                        .err())
                .contains("leaves the band");
    }
}
