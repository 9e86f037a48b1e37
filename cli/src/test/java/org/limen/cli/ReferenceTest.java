package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.Truth;

/** The command against R, on real data. */
class ReferenceTest {
    private static final String GLM =
            " --learner glm --folds 1 --truncate 0.005 --strategy per-threshold --estimator srtmle,bintmle,unadjusted --format csv";
    private static final String HVTN = "--marker IgG_V2 --outcome HIVwk28preunbl --covariates age,BMI,bhvrisk ";

    private static void matches(String reference, Run run, double tolerance) throws IOException {
        List<Run.Row> expected =
                Run.parse(Files.readString(Run.RESOURCES.resolve("reference").resolve(reference)));
        assertThat(run.rows()).hasSameSizeAs(expected);
        for (Run.Row wanted : expected) {
            Run.Row found = run.rows().stream()
                    .filter(row -> row.number("threshold") == wanted.number("threshold")
                            && row.text("estimator").equals(wanted.cells().getOrDefault("estimator", "unadjusted")))
                    .findFirst()
                    .orElseThrow();
            assertThat(found.number("estimate")).isCloseTo(wanted.number("estimate"), within(tolerance));
            assertThat(found.number("se")).isCloseTo(wanted.number("se"), within(tolerance));
        }
    }

    @Test
    void simulatedMissingness() throws IOException {
        matches(
                "missingness-glm.csv",
                Run.analyze(
                        Run.RESOURCES.resolve("reference/missingness.csv"),
                        "--marker A --outcome Y --covariates W1,W2,W3 --thresholds 0,0.25,0.5,0.75,1,1.25" + GLM),
                1e-6);
    }

    @Test
    void nhefs() throws IOException {
        matches(
                "nhefs-glm.csv",
                Run.analyze(
                        Run.shared("nhefs.csv"),
                        "--marker smokeintensity --outcome death --covariates age,sex,race,smokeyrs,wt71 --thresholds 1,10,20,30,40"
                                + GLM),
                1e-6);
    }

    @Test
    void hvtn505WithItsWeightsWhichDoNotAddUp() throws IOException {
        Run run = Run.analyze(
                Run.shared("hvtn505.csv"), HVTN + "--where trt=1 --weights wt --thresholds 0,0.5,1,1.5" + GLM);
        matches("hvtn505-glm.csv", run, 1e-6);
        assertThat(run.err()).contains("275", "1,161", "9.1%", "2.3%");
    }

    @Test
    void hvtn505WithEstimatedWeightsGivesTheCohortsRiskAndItsBinomialError() {
        Run.Row lowest = Run.analyze(Run.shared("hvtn505.csv"), HVTN + "--where trt=1 --grid 3 --format csv")
                .rows()
                .get(0);
        double risk = 27 / 1161.0;
        assertThat(lowest.number("estimate")).isCloseTo(risk, withinPercentage(1));
        assertThat(lowest.number("se")).isCloseTo(Math.sqrt(risk * (1 - risk) / 1161), withinPercentage(2));
    }

    /** No control who left before day 505 has a marker; ignoring that would give 2.3%. */
    @Test
    void hvtn505ToDay578GivesTheCohortsKaplanMeierRisk() {
        Run run = Run.analyze(
                Run.shared("hvtn505.csv"),
                HVTN + "--reference trt=0 --time HIVwk28preunblfu --horizon 578 --grid 3 --format csv");
        assertThat(run.rows().get(0).number("estimate")).isCloseTo(0.041, within(0.001));
        assertThat(run.rows()).allMatch(row -> row.number("efficacy_lower") < 0 && row.number("efficacy_upper") > 0);
        assertThat(run.err()).contains("censored before time 505");
    }

    @Test
    void kaplanMeier() throws IOException {
        String options = "--marker tumdiam --outcome relaps --time trel --horizon 3 --format csv --thresholds ";
        matches(
                "nwtsco-kaplan-meier.csv",
                Run.analyze(Run.shared("nwtsco.csv"), options + "5,10,12,15 --estimator unadjusted"),
                1e-9);
        assertThat(Run.analyze(Run.shared("nwtsco.csv"), options + "5 --estimator srtmle")
                        .rows()
                        .get(0)
                        .number("estimate"))
                .isCloseTo(0.156757106154829, within(0.002));
    }

    @ParameterizedTest
    @CsvSource({"missingness,missingness", "confounding,coverage", "case-control,case-control"})
    void theSimulatorsTruthIsRs(String key, String design) throws IOException {
        JsonObject reference = JsonParser.parseString(Files.readString(Run.RESOURCES.resolve("reference/truth.json")))
                .getAsJsonObject()
                .getAsJsonObject(key);
        for (int j : new int[] {0, 3}) {
            assertThat(Truth.risk(
                            Designs.named(design, 0),
                            reference.getAsJsonArray("thresholds").get(j).getAsDouble(),
                            1))
                    .isCloseTo(reference.getAsJsonArray("truth").get(j).getAsDouble(), within(2e-4));
        }
    }
}
