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
import org.junit.jupiter.params.provider.ValueSource;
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
        assertThat(run.rows()).allMatch(row -> row.text("status").equals("SAMPLING_MISMATCH"));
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

    @ParameterizedTest
    @ValueSource(strings = {"IgG_env", "age,IgG_env,IgG_V3 --sampling ipw", "BMI,bhvrisk,IgG_V3 --learner glm"})
    void hvtn505KeepsItsKaplanMeierRiskWithCovariatesThatOnlyTheSampleHas(String covariates) {
        Run.Row lowest = Run.analyze(
                        Run.shared("hvtn505.csv"),
                        "--marker IgG_V2 --outcome HIVwk28preunbl --reference trt=0 --time HIVwk28preunblfu --horizon 578 --thresholds 0 --format csv --covariates "
                                + covariates)
                .rows()
                .get(0);
        assertThat(lowest.number("estimate")).isCloseTo(0.0407, withinPercentage(8));
        // The placebo arm's Kaplan-Meier risk is 2.88%.
        assertThat(lowest.number("estimate") / (1 - lowest.number("efficacy"))).isCloseTo(0.0288, withinPercentage(8));
    }

    @Test
    void hvtn505sEfficacyDoesNotHangOnOneMarker() throws IOException {
        String table = Files.readString(Run.shared("hvtn505.csv"));
        String blanked = table.replaceFirst("(?m)^(\"[^\"]+\",1,0,(?:[^,]+,){4}1,[^,]+,[^,]+,)[^,]+", "$1NA");
        String options = HVTN
                + "--where casecontrol=1 --weights wt --reference trt=0 --thresholds 0 --estimator unadjusted --format csv";
        Run.Row whole = Run.analyzeText(table, options).rows().get(0);
        Run.Row less = Run.analyzeText(blanked, options).rows().get(0);
        assertThat(less.number("n_above")).isEqualTo(whole.number("n_above") - 1);
        assertThat(less.number("efficacy")).isCloseTo(-0.32, within(0.03));
        assertThat(less.text("status")).isEqualTo("OK");
    }

    /** The package's variance has finite-sample factors that the influence function lacks, so errors agree less closely. */
    @Test
    void twoPhaseWeightingIsTheSurveyPackages() throws IOException {
        List<Run.Row> found = Run.analyze(
                        Run.RESOURCES.resolve("reference/two-phase.csv"),
                        "--marker A --outcome Y --sampling ipw --sampling-strata site --estimator unadjusted --thresholds=-9,-0.5,0,0.5 --format csv")
                .rows();
        List<Run.Row> expected = Run.parse(Files.readString(Run.RESOURCES.resolve("reference/two-phase-survey.csv")));
        assertThat(found).hasSameSizeAs(expected);
        for (int j = 0; j < found.size(); j++) {
            assertThat(found.get(j).number("estimate"))
                    .isCloseTo(expected.get(j).number("estimate"), within(1e-9));
            assertThat(found.get(j).number("se")).isCloseTo(expected.get(j).number("se"), withinPercentage(0.5));
        }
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
