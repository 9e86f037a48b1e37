package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Designs of real trials whose answers are known, and what is said about them. */
class OrdinaryTrialsTest {
    private static final String ROLES = "--marker A --outcome Y --estimator srtmle ";
    private static final Trial TRIAL = Trial.draw(3, 6000, 0.1);

    @TempDir
    Path folder;

    private static String rows(String header, int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    private String written(String table, String options, String file) throws IOException {
        Path data = Files.writeString(folder.resolve("data.csv"), table);
        Run.analyze(data, options, "--out", folder.resolve("out")).succeeded();
        return Files.readString(folder.resolve("out").resolve(file));
    }

    @Test
    void groupsWhoseLongLabelsBeginAlikeKeepTheirOwnReferenceArms() {
        String table = rows(
                "G,arm,A,Y",
                3200,
                i -> "x".repeat(90) + i % 2 + "," + i / 2 % 2 + "," + i + ","
                        + (i / 4 % 40 < (i % 2 == 0 ? 4 : 16) / (1 + i / 2 % 2) ? 1 : 0));
        assertThat(Run.analyzeText(table, ROLES + "--by G --reference arm=0 --thresholds=-9 --format csv")
                        .rows())
                .hasSize(2)
                .allSatisfy(row -> assertThat(row.number("efficacy")).isCloseTo(0.5, within(0.002)));
    }

    /** Half of 40 sites have three times the risk and allocate 3:1. Efficacy is 50% in every site. */
    @Test
    void unequalAllocationIsFoundAndACommonPopulationMendsIt() {
        String table = rows("site,arm,A,Y", 32_000, i -> {
            boolean risky = i % 40 < 20;
            int arm = i / 40 % 4 < (risky ? 3 : 2) ? 1 : 0;
            return "S" + i % 40 + "," + arm + "," + i % 97 + ","
                    + (i / 160 % 100 < (risky ? 12 : 4) / (1 + arm) ? 1 : 0);
        });
        String options = ROLES + "--covariates site --reference arm=0 --thresholds=-9 --format csv";
        assertThat(Run.analyzeText(table, options).rows().get(0).text("status")).isEqualTo("ARMS_DIFFER");
        Run.Row mended =
                Run.analyzeText(table, options + " --common-population").rows().get(0);
        assertThat(mended.text("status")).isEqualTo("OK");
        assertThat(mended.number("efficacy")).isCloseTo(0.5, within(0.02));
    }

    @Test
    void sitesThatALearnerIgnoresAreUnbalanced() {
        String table = TRIAL.csv(
                "site,A,Y", p -> List.of("S" + p.row() % 30, p.marker() + p.row() % 30 / 15.0, p.isCase() ? 1 : 0));
        String options = ROLES + "--covariates site --thresholds 1 --format csv";
        assertThat(Run.analyzeText(table, options).rows().get(0).text("status")).isEqualTo("OK");
        Run ignored = Run.analyzeText(table, options + " --learner mean");
        assertThat(ignored.rows().get(0).text("status")).isEqualTo("UNBALANCED");
        assertThat(ignored.err()).contains("at threshold 1 still differ from the cohort in 'site'");
    }

    @Test
    void confoundingBySiteAndSexTogetherIsUnbalanced() {
        IntFunction<String> status = shift -> Run.analyzeText(
                        TRIAL.csv(
                                "site,sex,A,Y",
                                p -> List.of(
                                        "S" + p.row() % 100,
                                        p.row() / 100 % 2,
                                        p.marker() + shift * ((p.row() + p.row() / 100) % 2 - 0.5),
                                        p.isCase() ? 1 : 0)),
                        ROLES + "--covariates site,sex --thresholds 0 --format csv")
                .rows()
                .get(0)
                .text("status");
        assertThat(status.apply(0)).isEqualTo("OK");
        assertThat(status.apply(1)).isEqualTo("UNBALANCED");
    }

    @Test
    void armsAreComparedOnACovariateThatOnlyTheirSubsamplesHave() {
        IntFunction<String> statuses = shift -> Run.analyzeText(
                        TRIAL.csv("arm,X,A,Y", p -> {
                            int arm = p.row() % 2;
                            boolean sampled = p.isCase() || p.row() / 2 % 4 == 0;
                            return List.of(
                                    arm,
                                    sampled ? p.score() + shift * arm : "",
                                    sampled && arm == 1 ? p.marker() : "",
                                    p.isCase() ? 1 : 0);
                        }),
                        ROLES + "--covariates X --reference arm=0 --thresholds=-9 --format csv")
                .rows()
                .get(0)
                .text("all_statuses");
        assertThat(statuses.apply(0)).doesNotContain("ARMS_DIFFER");
        assertThat(statuses.apply(1)).contains("ARMS_DIFFER");
    }

    @Test
    void aRiskNeverFallsBetweenHorizons() {
        String table = Trial.draw(4, 500, 0.6)
                .csv("score,A,Y,T", p -> List.of(p.score(), p.marker(), p.event() ? 1 : 0, p.time()));
        Run run = Run.analyzeText(
                table,
                ROLES
                        + "--covariates score --time T --horizon 1,1.02,1.04,1.06,1.08 --thresholds=-1,0,0.5 --learner glm --format csv");
        assertThat(run.rows().stream()
                        .collect(Collectors.groupingBy(row -> row.text("threshold")))
                        .values())
                .hasSize(3)
                .allSatisfy(rows -> assertThat(rows)
                        .extracting(row -> row.number("estimate"))
                        .isSorted());
        assertThat(run.notices()).contains("RISK_CARRIED_FORWARD");
    }

    @Test
    void theMethodsNameImputedBlanksAndSummarizedSites() throws IOException {
        String table = TRIAL.csv(
                "score,site,A,Y",
                p -> List.of(
                        Trial.known(p.luck() > 0.05, p.score()), "S" + p.row() % 30, p.marker(), p.isCase() ? 1 : 0));
        assertThat(written(table, ROLES + "--covariates score,site --thresholds 0", "methods.txt")
                        .replace('\n', ' '))
                .contains("Missing values of score were imputed", "Each level of site");
    }

    @Test
    void anUnadjustedCurveSupposesNothingAndARisingOneOffersNoProtection() throws IOException {
        String table = TRIAL.csv("A,Y", p -> List.of(-p.marker(), p.isCase() ? 1 : 0));
        assertThat(written(table, "--marker A --outcome Y --estimator unadjusted --bins 3", "report.html"))
                .contains("unadjusted, among those whose marker is")
                .doesNotContain("if everyone", "if every participant", "absolute protection");
    }

    @Test
    void fewNonEventsAreNamedAsTheCause() {
        Run run = Run.analyzeText(
                rows("A,Y", 100, i -> i + "," + (i % 15 == 0 || (i < 50 && i % 2 == 0) ? 0 : 1)),
                ROLES + "--thresholds 0,60");
        assertThat(run.succeeded() + run.err()).contains("37 events at threshold 60, but fewer than 5 people");
    }

    @Test
    void naturalUnitsForALog10MarkerGetAWarning() {
        String table = TRIAL.csv("A,Y", p -> List.of(2 + p.marker() / 2, p.isCase() ? 1 : 0));
        Run run = Run.analyzeText(table, ROLES + "--marker-is-log10 --thresholds 2,100");
        assertThat(run.succeeded() + run.err())
                .contains("For 100 in natural units, give 2.")
                .doesNotContain("E+");
    }
}
