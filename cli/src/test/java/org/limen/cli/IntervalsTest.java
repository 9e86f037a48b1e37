package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.Truth;

/** What makes a band honest, and what the sentences around it claim. */
class IntervalsTest {
    private static final String SRTMLE = "--marker A --outcome Y --estimator srtmle --format csv ";

    private static String table(int rows, String header, IntFunction<String> row) {
        return IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", ""));
    }

    private static double logit(double p) {
        return Math.log(p / (1 - p));
    }

    /** In stratum 1, 10 of 200 reach the threshold and none of them is a case, though a fifth of the others are. */
    @Test
    void aLuckyAbsenceOfCasesDoesNotNarrowTheInterval() {
        String table = table(
                1000,
                "A,Y,W",
                i -> i < 200
                        ? (i < 10 ? 1 : 0) + "," + (i >= 10 && i % 5 == 0 ? 1 : 0) + ",1"
                        : i % 2 + "," + (i % 20 < 2 ? 1 : 0) + ",0");
        String options = SRTMLE + "--covariates W --thresholds 1 --learner glm --folds 1 ";
        Run.Row robust = Run.analyzeText(table, options).rows().get(0);
        Run.Row paper =
                Run.analyzeText(table, options + "--variance influence").rows().get(0);
        assertThat(robust.number("se")).isEqualTo(paper.number("se")).isEqualTo(paper.number("interval_se"));
        assertThat(robust.number("interval_se")).isGreaterThan(1.3 * robust.number("se"));
        double p = paper.number("estimate");
        assertThat(logit(paper.number("upper")) - logit(p))
                .isCloseTo(1.959964 * paper.number("se") / (p * (1 - p)), within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--time T --horizon 5"})
    void withNothingToAdjustForTheModelsAddNothing(String time) {
        Run.Row row = Run.analyzeText(
                        table(600, "A,Y,T", i -> i % 2 + "," + (i % 6 == 1 ? 1 + "," + i % 5 : "0,5")),
                        SRTMLE + "--thresholds 1 " + time)
                .rows()
                .get(0);
        assertThat(row.number("interval_se")).isCloseTo(Math.sqrt(2 / 9.0 / 300), withinPercentage(0.5));
    }

    /** For equal clusters, the jackknife's SE is that of their means times √(G / (G − 1)). */
    @Test
    void fewClustersGetTheJackknifeAndStudentsT() {
        String table = table(
                1200, "A,Y,C", i -> i / 100 + "," + (i % 100 < (i / 100 % 2 == 0 ? 10 : 30) ? 1 : 0) + "," + i / 100);
        List<Run.Row> rows = Run.analyzeText(
                        table,
                        "--marker A --outcome Y --cluster C --thresholds 0,8 --estimator unadjusted --scale linear --format csv")
                .rows();
        Run.Row all = rows.get(0);
        assertThat(all.number("interval_se")).isCloseTo(0.1 * Math.sqrt(12) / 11, within(1e-12));
        // R: qt(0.975, 11).
        assertThat((all.number("upper") - 0.2) / all.number("interval_se")).isCloseTo(2.200985, within(1e-5));
        assertThat(rows).extracting(row -> row.text("status")).containsExactly("OK", "FEW_CLUSTERS");
    }

    @Test
    void aSmallGroupWithMuchOfTheRiskIsNamedAndProvesNothing() {
        String table = IdentitiesTest.simulated("hidden-group", 3000, 1);
        String options = SRTMLE + "--covariates W1,rare --thresholds=-9,0.5 --risk-target 0.3 ";
        Run run = Run.analyzeText(table, options);
        assertThat(run.rows()).extracting(row -> row.text("status")).containsExactly("OK", "WEAK_OVERLAP");
        assertThat(run.err()).containsPattern("'rare' = '1': [\\d.]+% of rows, \\d+% of events");
        assertThat(Run.analyzeText(table, options + "--table tests").rows())
                .extracting(row -> row.text("threshold"))
                .containsExactly("-9");
    }

    @Test
    void aGroupAtLowRiskThatNeverReachesTheThresholdOrIsNeverObservedIsFlaggedToo() {
        String options = SRTMLE + "--covariates W --thresholds 1 --learner glm";
        String unreached = table(2000, "A,Y,W", i -> i < 500 ? "0,0,1" : i % 2 + "," + (i % 10 < 2 ? 1 : 0) + ",0");
        String unobserved = table(2000, "A,Y,W", i -> i % 2 + "," + (i < 80 ? ",1" : (i % 50 < 2 ? 1 : 0) + ",0"));
        assertThat(Stream.of(unreached, unobserved)
                        .map(table ->
                                Run.analyzeText(table, options).rows().get(0).text("status")))
                .containsOnly("WEAK_OVERLAP");
    }

    @Test
    void groupsThatTheLearnerCannotMakeAlikeAreFlagged() {
        String table = table(
                2000,
                "A,Y,W,G",
                i -> i / 7 % 2 + "," + (i % 5 == 0 ? 1 : 0) + "," + (i % 7 - 3) * (1 + 3 * (i / 1000)) + ","
                        + i / 1000);
        Run run = Run.analyzeText(
                table, SRTMLE + "--covariates W --thresholds 1 --learner glm --by G --common-population");
        assertThat(run.rows()).allMatch(row -> row.text("status").equals("WEAK_OVERLAP"));
        assertThat(run.notices()).contains("GROUPS_DO_NOT_OVERLAP");
    }

    @Test
    void theEnsembleFindsConfoundingByTwoSteps() {
        Run.Row row = Run.analyzeText(
                        IdentitiesTest.simulated("steps", 12_000, 1),
                        SRTMLE + "--covariates W1,W2,W3,W4 --thresholds 0.5 --members mean,ridge")
                .rows()
                .get(0);
        assertThat(row.number("estimate"))
                .isCloseTo(Truth.risk(Designs.named("steps", 0), 0.5, 1), within(3 * row.number("se")));
    }

    /** 100 sampled controls stand for 2,000, so the limit is near the exact one for 2,000 people. */
    @Test
    void aboveTheLastCaseTheLimitCountsThePeopleWhomRowsStandFor() {
        String table =
                table(4040, "A,Y", i -> i >= 4000 ? "0,1" : (i % 20 == 0 ? Integer.toString(i / 2000) : "") + ",0");
        Run.Row row = Run.analyzeText(table, SRTMLE + "--thresholds 1").rows().get(0);
        assertThat(row.text("status")).isEqualTo("NO_EVENTS");
        assertThat(row.number("upper")).isCloseTo(1 - Math.pow(0.025, 1 / 2000.0), withinPercentage(3));
    }

    @Test
    void theMockCovidTrialIsNotFlatAndIsSafeAboveItsLastCase() {
        Path file = Run.shared("covid_vetrial_mock.csv");
        String options =
                "--where Bserostatus=0 --where Trt=1 --marker Day57bind --outcome EventInd --time EventTime --horizon 170 --estimator srtmle ";
        assertThat(Run.analyze(file, options).succeeded()).contains("flat: p < 0.0001");
        assertThat(Run.analyze(file, options + "--thresholds 4.8 --format csv")
                        .rows()
                        .get(0)
                        .number("upper"))
                .isLessThan(0.005);
    }

    private static String titers() {
        return table(
                1200, "A,Y,T", i -> (10 << i % 4) + "," + (i / 4 % (4 + 4 * (i % 4)) == 0 ? 1 + "," + i % 11 : "0,20"));
    }

    @ParameterizedTest
    @CsvSource({"above,40,'10,20,40,80'", "below,20,'10,20,40,80'", "above,40,'10,80'", "below,20,'10,80'"})
    void betweenTwoTitersTheRiskIsTheStricterOnes(String direction, double level, String thresholds) {
        Run run =
                Run.analyzeText(titers(), SRTMLE + "--thresholds " + thresholds + " --at 30 --direction " + direction);
        assertThat(run.notices().contains("THRESHOLDS_ADDED")).isEqualTo(thresholds.equals("10,80"));
        Map<Double, Double> risks = run.rows().stream()
                .collect(Collectors.toMap(row -> row.number("threshold"), row -> row.number("estimate")));
        assertThat(risks.get(30.0)).isEqualTo(risks.get(level));
    }

    @Test
    void aTargetMetAtTheFirstThresholdHasAnOpenSetAndEachHorizonCountsItsOwnEvents() {
        long early =
                Run.parse(titers()).stream().filter(row -> row.number("T") <= 5).count();
        long all =
                Run.parse(titers()).stream().filter(row -> row.number("Y") == 1).count();
        assertThat(Run.analyzeText(
                                titers(),
                                "--marker A --outcome Y --thresholds 20,40 --risk-target 0.5 --time T --horizon 5,20")
                        .succeeded()
                        .replace('\n', ' '))
                .contains("is at most 20; it may be under 20, the lowest tried")
                .containsSubsequence("by time 5", "with " + early + " events", "by time 20", "with " + all + " events");
    }

    /** Both groups have a risk of 10% where W = 0 and 40% where W = 1, but W is commoner in the second. */
    @Test
    void equalCurvesAreEqualOnACommonPopulation() {
        String table = table(2000, "A,Y,W,G", i -> {
            int w = i % 1000 < (i < 1000 ? 200 : 800) ? 1 : 0;
            return i / 10 % 2 + "," + (i % 10 < 1 + 3 * w ? 1 : 0) + "," + w + "," + i / 1000;
        });
        String options = SRTMLE
                + "--covariates W --thresholds 1 --learner glm --folds 1 --by G --contrast groups --table contrasts ";
        Run own = Run.analyzeText(table, options);
        assertThat(own.rows().get(0).number("ratio")).isCloseTo(0.34 / 0.16, within(1e-6));
        assertThat(own.rows().get(0).text("status")).isEqualTo("ARMS_DIFFER");
        assertThat(own.notices()).contains("ARMS_DIFFER");
        Run.Row common =
                Run.analyzeText(table, options + "--common-population").rows().get(0);
        assertThat(common.number("ratio")).isCloseTo(1, within(1e-6));
        assertThat(common.text("status")).isEqualTo("OK");
    }

    @Test
    void peopleAreShownTheEValueAgainstTheArmsOverallRisk(@TempDir Path folder) throws IOException {
        Run.analyze(
                        Run.EXAMPLE,
                        "--marker titer --outcome infection --reference arm=placebo --thresholds 100 --estimator unadjusted",
                        "--out",
                        folder)
                .succeeded();
        String html = Files.readString(folder.resolve("report.html"));
        assertThat(html.substring(html.indexOf("against arm")))
                .containsSubsequence("</table>", "against overall", "E-value");
        assertThat(html.indexOf(">E-value<")).isGreaterThan(html.indexOf("against overall"));
    }
}
