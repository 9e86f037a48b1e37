package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limen.core.numeric.Logistic;

/** The summaries, the ratios and the risk at a value, on a case-cohort trial whose hazard ratio is exp(−0.5) a unit. */
class CorrelatesTest {
    private static final Trial TRIAL = Trial.draw(25, 8000, 0.1);
    private static final String TIMED =
            "--marker a --outcome y --time t --horizon 1 --covariates score,frail --learner glm --grid 1 --estimator srtmle --format csv ";

    private static boolean isSampled(Trial.Person person) {
        return person.event() || person.luck() < 0.2;
    }

    private static String table(ToDoubleFunction<Trial.Person> marker) {
        return TRIAL.csv(
                "a,y,t,score,frail,twice,severity",
                p -> List.of(
                        Trial.known(isSampled(p), marker.applyAsDouble(p)),
                        p.event() ? 1 : 0,
                        p.time(),
                        p.score(),
                        p.frail(),
                        p.score() + p.frail(),
                        p.isCase() ? p.severity() : 0));
    }

    private static Run run(ToDoubleFunction<Trial.Person> marker, String options) {
        return Run.analyzeText(table(marker), TIMED + options);
    }

    private static List<String> statuses(Run run) {
        return run.rows().stream().map(row -> row.text("status")).toList();
    }

    @Test
    void theSummariesAreTheWeightedMeansOfEachKindOfPerson() {
        List<Run.Row> rows = run(
                        p -> Math.max(-1, p.marker()),
                        "--summaries --marker-is-log10 --lower-limit=-1 --sampling ipw --table summaries")
                .rows();
        List<Trial.Person> cases =
                TRIAL.people().stream().filter(p -> p.event() && p.time() <= 1).toList();

        assertThat(rows)
                .extracting(row -> row.text("people") + " " + row.text("statistic"))
                .containsExactly(
                        "all geometric_mean",
                        "all response_rate",
                        "cases geometric_mean",
                        "cases response_rate",
                        "non-cases geometric_mean",
                        "non-cases response_rate");
        assertThat(Math.log10(rows.get(2).number("estimate")))
                .isCloseTo(
                        cases.stream()
                                .mapToDouble(p -> Math.max(-1, p.marker()))
                                .average()
                                .orElseThrow(),
                        within(1e-9));
        assertThat(rows.get(3).number("estimate"))
                .isCloseTo((double) cases.stream().filter(p -> p.marker() > -1).count() / cases.size(), within(1e-9));
        assertThat(rows.get(2).number("ratio"))
                .isCloseTo(rows.get(2).number("estimate") / rows.get(4).number("estimate"), within(1e-9));
        assertThat(TRIAL.people().stream().filter(p -> p.marker() > -1).count() / 8000.0)
                .isBetween(rows.get(1).number("lower"), rows.get(1).number("upper"));
    }

    @Test
    void theDirectionAndARepeatedCovariateChangeNoRatio() {
        Run.Row plain = run(Trial.Person::marker, "--ratios --sampling ipw --table ratios")
                .rows()
                .get(0);
        Run other = run(
                Trial.Person::marker, "--ratios --sampling ipw --table ratios --direction below --covariates twice");

        assertThat(Math.exp(-0.5)).isBetween(plain.number("lower"), plain.number("upper"));
        assertThat(other.rows().get(0).number("estimate")).isCloseTo(plain.number("estimate"), within(1e-7));
        assertThat(statuses(other)).containsOnly("OK");
        assertThat(other.notices()).contains("COVARIATE_NOT_DETERMINED");
    }

    @Test
    void whatHasNoFiniteRatioHasNoNumber() {
        Run separated = run(p -> p.event() ? -p.luck() + p.time() - 3 : p.luck(), "--ratios --table ratios");
        Run fixed = run(p -> 2 * p.score() - p.frail(), "--ratios --table ratios");

        assertThat(statuses(separated).subList(2, 4)).containsOnly("NOT_ESTIMABLE");
        assertThat(statuses(separated)).doesNotContain("OK");
        assertThat(fixed.rows().get(0).cells())
                .containsEntry("status", "NOT_ESTIMABLE")
                .containsEntry("estimate", "");
        assertThat(fixed.err()).contains("the covariates fix the marker");
    }

    @Test
    void aMarkerThatMattersOnlyEarlyFailsTheCheckOfProportionalHazards() {
        Run run = run(p -> p.luck() * 1e4 % 1 - (p.event() && p.time() < 0.5 ? 0.3 : 0), "--ratios --table ratios");

        assertThat(run.rows().get(0).number("p_proportional_hazards")).isLessThan(0.001);
        assertThat(statuses(run)).containsOnly("MODEL_MISFIT");
    }

    @Test
    void aBendLeavesTheSplineRightAndTheStraightModelNotOk() {
        List<Run.Row> straight =
                run(Trial.Person::marker, "--risk-at=-1,0 --table risk-at").rows();
        List<Run.Row> bent = run(p -> Math.exp(1.5 * p.marker()), "--risk-at " + Math.exp(-1.5) + ",1 --table risk-at")
                .rows();

        assertThat(straight).extracting(row -> row.text("status")).containsOnly("OK");
        assertThat(bent)
                .extracting(row -> row.text("status"))
                .containsExactly("MODEL_MISFIT", "MODEL_MISFIT", "OK", "OK");
        for (int k = 0; k < 2; k++) {
            assertThat(straight.get(k).number("estimate"))
                    .isBetween(bent.get(2 + k).number("lower"), bent.get(2 + k).number("upper"));
        }
    }

    @Test
    void atATieTheSplinesRowIsThatBinsRisk() {
        ToDoubleFunction<Trial.Person> floored = p -> p.marker() < -1 ? -3 : p.marker();
        Run run = run(floored, "--risk-at=-3,-2,99 --ratios --table risk-at");
        Run.Row bin = run(floored, "--bin-edges=-2 --table bins").rows().get(0);

        assertThat(run.rows().get(3).number("estimate")).isCloseTo(bin.number("estimate"), within(1e-9));
        assertThat(statuses(run).subList(4, 6)).containsOnly("NO_ROWS");
        assertThat(run.rows().get(1).text("all_statuses")).contains("WEAK_OVERLAP");
        assertThat(run.notices()).contains("RATIO_HANGS_ON_TIE");
    }

    @Test
    void aValueThatAGroupNeverHasIsWeakOverlap() {
        assertThat(run(
                                p -> p.frail() == 1 ? Math.min(p.marker(), -0.5 - p.luck()) : p.marker(),
                                "--risk-at=-1,1 --table risk-at")
                        .rows())
                .extracting(row -> row.text("all_statuses").contains("WEAK_OVERLAP"))
                .containsExactly(false, true, false, true);
    }

    @ParameterizedTest
    @ValueSource(strings = {"summaries", "ratios", "risk-at"})
    void weightsThatMissTheCohortReachEveryRow(String name) {
        String table = TRIAL.csv(
                "a,y,t,score,frail,w",
                p -> List.of(
                        Trial.known(isSampled(p), p.marker()),
                        p.event() ? 1 : 0,
                        p.time(),
                        p.score(),
                        p.frail(),
                        p.event() ? 1 : 2));

        assertThat(statuses(
                        Run.analyzeText(table, TIMED + "--weights w --summaries --ratios --risk-at 0 --table " + name)))
                .containsOnly("SAMPLING_MISMATCH");
    }

    @Test
    void aScoreHasNoRatioAndAWholePaperSaysSo() {
        String options =
                "--marker a --outcome severity --outcome-range 0,10 --covariates score --learner glm --grid 2 ";
        Run paper = Run.analyzeText(table(Trial.Person::marker), options + "--correlates");

        Run.analyzeText(table(Trial.Person::marker), options + "--ratios").refused("--ratios", "score");
        assertThat(paper.succeeded())
                .contains("Left out: hazard and odds ratios", "Left out: efficacy", "exactly this value");
        assertThat(paper.notices()).contains("ANALYSIS_SKIPPED");
    }

    @Test
    void aPaperIsDrawnAgainFromItsResultAndLeavesTheThresholdCurveAsItWas(@TempDir Path folder) throws IOException {
        Path plan = Run.ROOT.resolve("examples/adam-correlates.toml");
        Function<String, Path> saved = options -> {
            Path out = folder.resolve("run" + options.length());
            Run.of(new byte[0], options + " --learner glm --quiet", "analyze", "--plan", plan, "--out", out)
                    .succeeded();
            return out;
        };
        Path paper = saved.apply("");
        Run.of(new byte[0], "", "report", paper.resolve("result.json"), "--out", folder.resolve("again"))
                .succeeded();

        assertThat(folder.resolve("again/report.html")).hasSameTextualContentAs(paper.resolve("report.html"));
        assertThat(saved.apply("--correlates=false").resolve("results.csv"))
                .hasSameTextualContentAs(paper.resolve("results.csv"));
        assertThat(Files.readString(paper.resolve("report.html")))
                .containsSubsequence(
                        "<h2>Summary",
                        "cases and non-cases",
                        "Hazard ratios",
                        "at exactly a value",
                        "at least a threshold",
                        "<h2>Methods")
                .doesNotContain("NaN");
        assertThat(Run.parse(Files.readString(paper.resolve("ratios.csv")))
                        .get(0)
                        .number("p_step_down"))
                .isLessThan(0.001);
        assertThat(Run.parse(Files.readString(paper.resolve("risk-at-targets.csv"))))
                .hasSize(4);
        assertThat(Stream.of("forest", "1-titers", "1-forest", "1-incidence", "2-risk-at", "2-efficacy-at"))
                .allMatch(name -> Files.exists(paper.resolve("figure-" + name + ".svg")));
    }

    @Test
    void completersWhoStandForDropoutsDoNotChangeWhoTheCasesAre() {
        Trial trial = Trial.draw(3, 8000, 0.5);
        String table = trial.csv(
                "a,y,t,score,frail",
                p -> List.of(
                        Trial.known(p.event() || (p.time() == Trial.END && p.luck() < 0.5), p.marker() + 2 * p.frail()),
                        p.event() ? 1 : 0,
                        p.time(),
                        p.score(),
                        p.frail()));
        List<Run.Row> rows =
                Run.analyzeText(table, TIMED + "--summaries --table summaries").rows();
        Map<Boolean, Double> means = trial.people().stream()
                .collect(Collectors.partitioningBy(
                        p -> p.event() && p.time() <= 1, Collectors.averagingDouble(p -> p.marker() + 2 * p.frail())));

        assertThat(rows.get(1).number("estimate")).isCloseTo(means.get(true), within(1e-9));
        assertThat(means.get(false))
                .isBetween(rows.get(2).number("lower"), rows.get(2).number("upper"));
    }

    @Test
    void efficacyAtAValueIsAdjustedInBothArmsWhateverTheCurvesEstimator() {
        String table = TRIAL.csv(
                "a,y,score,arm",
                p -> List.of(
                        p.marker(),
                        Trial.known(p.score() < 0 || p.luck() < 0.3, p.isCase() ? 1 : 0),
                        p.score(),
                        p.row() % 2));
        Function<String, List<Run.Row>> by = estimator -> Run.analyzeText(
                        table,
                        "--marker a --outcome y --covariates score --reference arm=0 --learner glm --grid 1 --risk-at 0 --format csv --table risk-at --estimator "
                                + estimator)
                .rows();

        assertThat(by.apply("unadjusted")).isEqualTo(by.apply("srtmle"));
    }

    @Test
    void aCovariateThatConfoundsThroughABendLeavesNoRatioOk() {
        String table = TRIAL.csv(
                "a,y,score",
                p -> List.of(
                        p.marker() + p.score() / 2 + p.score() * p.score(),
                        p.luck() < Logistic.expit(-3 + 0.5 * p.score() * p.score()) ? 1 : 0,
                        p.score()));
        Run run = Run.analyzeText(
                table,
                "--marker a --outcome y --covariates score --estimator unadjusted --grid 1 --ratios --format csv --table ratios");

        assertThat(statuses(run)).containsOnly("MODEL_MISFIT");
        assertThat(run.err()).contains("bend and interact");
    }
}
