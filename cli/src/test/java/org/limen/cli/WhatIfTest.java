package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bounds, the mediation, the shifts and the bridge. The hazard ratio is exp(−0.5) a unit, and odd rows are the reference arm. */
class WhatIfTest {
    private static final Trial TRIAL = Trial.draw(26, 12_000, 0.1);
    private static final String ROLES =
            "--marker a --outcome y --time t --horizon 1 --covariates score,frail --estimator srtmle --format csv ";
    private static final String GLM = ROLES + "--learner glm ";

    @TempDir
    Path folder;

    private static String table(Trial trial, ToDoubleFunction<Trial.Person> marker) {
        return trial.csv(
                "a,y,t,score,frail",
                p -> List.of(
                        Trial.known(p.event() || p.luck() < 0.2, marker.applyAsDouble(p)),
                        p.event() ? 1 : 0,
                        p.time(),
                        p.score(),
                        p.frail()));
    }

    private static List<Run.Row> rows(ToDoubleFunction<Trial.Person> marker, String options) {
        return Run.analyzeText(table(TRIAL, marker), GLM + options).rows();
    }

    private static double risk(double marker, double score, int frail) {
        return -Math.expm1(-Math.exp(-2.8 - 0.5 * marker + 0.6 * score + 0.7 * frail));
    }

    private Path study(String header, Function<Trial.Person, List<Object>> cells) throws IOException {
        return Files.writeString(
                folder.resolve("study.csv"), Trial.draw(1, 2000, 1).csv(header, cells));
    }

    @Test
    void theBoundsCloseWhereEveryoneReachesAndWithoutConfounding() {
        List<Run.Row> curve = rows(Trial.Person::marker, "--thresholds=-9,0");
        List<Run.Row> bounds = rows(Trial.Person::marker, "--thresholds=-9,0 --hidden-confounding 1,3 --table bounds");

        for (int k = 0; k < 3; k++) {
            assertThat(bounds.get(k).number("bound_lower"))
                    .isCloseTo(curve.get(k % 2).number("estimate"), within(1e-12));
            assertThat(bounds.get(k).number("bound_upper"))
                    .isCloseTo(curve.get(k % 2).number("estimate"), within(1e-12));
        }
        assertThat(bounds.get(1).number("band_upper")).isCloseTo(curve.get(1).number("band_upper"), within(1e-9));
        assertThat(Stream.of("band_lower", "lower", "bound_lower", "bound_upper", "upper", "band_upper")
                        .map(bounds.get(3)::number))
                .isSorted();
        assertThat(bounds.get(3).text("covariate")).isEqualTo("score");
    }

    @Test
    void atTheStrengthThatExplainsAFallAwayTheBoundIsTheOverallRisk() {
        Run.Row row = rows(Trial.Person::marker, "--thresholds=-9,0 --hidden-confounding 2 --table bounds")
                .get(1);
        List<Run.Row> explained = rows(
                Trial.Person::marker,
                "--thresholds=-9,0 --table bounds --hidden-confounding " + row.text("explain_away"));

        assertThat(explained.get(1).number("bound_upper"))
                .isCloseTo(explained.get(0).number("bound_upper"), within(1e-8));
        assertThat(row.number("explain_away"))
                .isGreaterThan(row.number("e_value"))
                .isGreaterThan(row.number("explain_away_limit"));
    }

    @Test
    void withoutCovariatesTheBoundIsTheCrudeRiskWithItsCounterfactualPartScaled() {
        String table = TRIAL.csv("a,y", p -> List.of(p.marker(), p.isCase() ? 1 : 0));
        List<Run.Row> rows = Run.analyzeText(
                        table,
                        "--marker a --outcome y --thresholds 0 --learner mean --folds 1 --hidden-confounding 2,1000 --format csv --table bounds")
                .rows();
        List<Trial.Person> above =
                TRIAL.people().stream().filter(p -> p.marker() >= 0).toList();
        double share = above.size() / 12_000.0;
        double seen = (double) above.stream().filter(Trial.Person::isCase).count() / above.size();

        assertThat(rows.get(0).number("bound_upper")).isCloseTo(seen * (share + (1 - share) * 4 / 3), within(1e-9));
        assertThat(rows.get(1).number("bound_upper")).isCloseTo(seen * share + 1 - share, within(1e-9));
    }

    /** Vaccinees keep their risk; the reference arm's is made higher, and its markers are given. */
    private static Run mediation(double limit, ToDoubleFunction<Trial.Person> placebo, double extraRisk) {
        String table = TRIAL.csv(
                "a,y,score,frail,arm",
                p -> List.of(
                        p.row() % 2 == 1
                                ? Trial.known(!Double.isNaN(placebo.applyAsDouble(p)), placebo.applyAsDouble(p))
                                : Math.max(p.marker(), limit - 0.01),
                        p.isCase() || (p.row() % 2 == 1 && p.luck() < extraRisk) ? 1 : 0,
                        p.score(),
                        p.frail(),
                        p.row() % 2));
        return Run.analyzeText(
                table,
                "--marker a --outcome y --covariates score,frail --reference arm=1 --learner glm --grid 1 --mediation --format csv --table mediation --lower-limit="
                        + limit);
    }

    @Test
    void theEffectsMultiplyAndTheProportionIsTheShareOfTheLogarithm() {
        List<Run.Row> rows = mediation(-0.5, p -> -0.51, 0.2).rows();
        double total = rows.get(0).number("estimate");

        assertThat(rows).extracting(row -> row.text("status")).containsOnly("OK");
        assertThat(rows.get(1).number("estimate") * rows.get(2).number("estimate"))
                .isCloseTo(total, within(1e-12));
        assertThat(rows.get(3).number("estimate"))
                .isCloseTo(1 - Math.log(rows.get(1).number("estimate")) / Math.log(total), within(1e-12));
        assertThat(rows.get(3).number("upper") - rows.get(3).number("lower"))
                .isCloseTo(2 * 1.96 * rows.get(3).number("se"), withinPercentage(10));
    }

    @Test
    void whereTheDataCannotSayTheRowsSayWhy() {
        Map<String, Run> runs = Map.of(
                "reach the assay's limit",
                mediation(-0.5, p -> p.luck() - 1.3, 0.2),
                "measured rows reach",
                mediation(-0.5, p -> p.isCase() ? 1 : p.luck() < 0.2 || p.row() < 10 ? -0.51 : Double.NaN, 0.2),
                "No vaccinee is under",
                mediation(-4.5, p -> -4.6 - p.luck(), 0.2));
        runs.forEach((reason, run) -> assertThat(run.rows().subList(1, 4)).allSatisfy(row -> {
            assertThat(row.text("reason")).contains(reason);
            assertThat(row.text("estimate")).isEmpty();
            assertThat(row.text("status")).isNotEqualTo("OK");
        }));
        assertThat(mediation(-0.5, p -> -0.51, 0).rows().get(3).text("reason")).contains("holds 1");
        Run.analyze(Run.EXAMPLE, "--marker titer --outcome infection --reference arm=placebo --mediation")
                .refused("--lower-limit");
    }

    @Test
    void noShiftIsTheOverallRisk() {
        Run.Row overall = rows(Trial.Person::marker, "--thresholds=-9").get(0);
        Run.Row none =
                rows(Trial.Person::marker, "--grid 1 --shift 0 --table shifts").get(0);

        assertThat(none.number("estimate")).isCloseTo(overall.number("estimate"), within(1e-8));
        assertThat(none.number("se")).isCloseTo(overall.number("se"), within(1e-8));
    }

    @Test
    void aDilutionSeriesMovesInWholeStepsAndItsFloorStays() {
        List<Run.Row> rows = rows(
                p -> 10 * Math.pow(2, Math.max(0, Math.rint(2 * p.marker() + 3))),
                "--log10 --grid 1 --shift 0.5,0.7,1024 --table shifts");

        assertThat(rows).extracting(row -> row.text("status")).containsExactly("OK", "NOT_ESTIMABLE", "WEAK_OVERLAP");
        assertThat(rows.get(0).number("share_in_ties"))
                .isCloseTo(
                        TRIAL.people().stream()
                                        .filter(p -> Math.rint(2 * p.marker() + 3) <= 0)
                                        .count()
                                / 12_000.0,
                        within(0.02));
    }

    @ParameterizedTest
    @CsvSource({"glm,mean,true", "mean,glm,true", "mean,mean,false"})
    void theShiftAndTheBridgeAreRightIfEitherRegressionIs(String outcome, String propensity, boolean right)
            throws IOException {
        Trial large = Trial.draw(5, 40_000, 1e-9);
        String table = large.csv("a,y,score,frail", p -> List.of(p.marker(), p.isCase() ? 1 : 0, p.score(), p.frail()));
        Path study = study("a,score,frail", p -> List.of(p.marker() + 0.6, p.score(), p.frail()));
        Path out = folder.resolve("out");
        Run.of(
                        table.getBytes(StandardCharsets.UTF_8),
                        "--marker a --outcome y --covariates score,frail --estimator unadjusted --grid 1 --folds 1 --shift 0.6 --quiet --outcome-learner "
                                + outcome + " --propensity-learner " + propensity,
                        "analyze",
                        "-",
                        "--bridge",
                        study,
                        "--out",
                        out)
                .succeeded();
        double truth = large.people().stream()
                .mapToDouble(p -> risk(p.marker() + 0.6, p.score(), p.frail()))
                .average()
                .orElseThrow();

        for (String name : List.of("shifts.csv", "bridge.csv")) {
            assertThat(Math.abs(Run.parse(Files.readString(out.resolve(name)))
                                            .get(0)
                                            .number("estimate")
                                    / truth
                            - 1))
                    .as(name)
                    .isBetween(right ? 0 : 0.2, right ? 0.06 : 1);
        }
    }

    @Test
    void theOtherStudyIsReadAsTheTrialIsAndByItsOwnGroups() throws IOException {
        DoubleFunction<String> titer = a -> a < -1.5 ? "<3" : "1:" + Math.round(100 * Math.pow(10, a));
        String table = TRIAL.csv(
                "a,y,t,score,frail",
                p -> List.of(titer.apply(p.marker()), p.event() ? 1 : 0, p.time(), p.score(), p.frail()));
        Path study = study(
                "frail,a,dose,score",
                p -> List.of(
                        p.frail(),
                        p.row() == 0 ? "" : titer.apply(p.marker() + 5 * (p.row() % 2)),
                        p.row() % 2 == 0 ? "same" : "vast",
                        p.score()));
        Run run = Run.of(
                table.getBytes(StandardCharsets.UTF_8),
                GLM + "--log10 --below-limit half --grid 1 --by dose --table bridge --quiet",
                "analyze",
                "-",
                "--bridge",
                study);

        assertThat(run.rows())
                .extracting(row -> row.text("group") + " " + row.text("n") + " " + row.text("status"))
                .containsExactly("same 999 OK", "vast 1000 WEAK_OVERLAP");
        assertThat(TRIAL.people().stream()
                        .mapToDouble(p -> risk(p.marker(), p.score(), p.frail()))
                        .average()
                        .orElseThrow())
                .isBetween(run.rows().get(0).number("lower"), run.rows().get(0).number("upper"));
        assertThat(run.rows().get(1).text("reason")).contains("a marker outside the trial's values");
        assertThat(run.notices()).contains("BRIDGE_BLANK_MARKERS");
    }

    @Test
    void aTieThatGainsPeopleIsRemarkedOnAndThenInDoubt() throws IOException {
        byte[] table = table(TRIAL, p -> Math.max(-1.3, p.marker())).getBytes(StandardCharsets.UTF_8);
        Path study = study(
                "a,score,frail,fall",
                p -> List.of(Math.max(-1.3, p.marker() - 2 * (p.row() % 2)), p.score(), p.frail(), 2 * (p.row() % 2)));
        Run shifts = Run.of(table, GLM + "--grid 1 --quiet --shift=-2,-0.4 --table shifts", "analyze", "-");

        assertThat(shifts.rows()).extracting(row -> row.text("status")).containsExactly("WEAK_OVERLAP", "OK");
        assertThat(shifts.rows().get(1).number("share_in_ties_after"))
                .isCloseTo(
                        TRIAL.people().stream().filter(p -> p.marker() <= -0.9).count() / 12_000.0, within(0.02));
        assertThat(shifts.notices()).contains("MORE_IN_TIES");
        assertThat(Run.of(table, GLM + "--grid 1 --quiet --by fall --table bridge", "analyze", "-", "--bridge", study)
                        .rows())
                .extracting(row -> row.text("status"))
                .containsExactly("OK", "WEAK_OVERLAP");
    }

    @Test
    void theOtherStudysOwnReferenceArmIsLeftOut() throws IOException {
        byte[] table = TRIAL.csv("a,y,score,arm", p -> List.of(p.marker(), p.isCase() ? 1 : 0, p.score(), p.row() % 2))
                .getBytes(StandardCharsets.UTF_8);
        Path study = study(
                "a,score,arm", p -> List.of(p.row() % 4 == 1 ? -9 : p.marker(), p.score(), p.row() % 4 == 1 ? 1 : 0));
        Run run = Run.of(
                table,
                "--marker a --outcome y --covariates score --reference arm=1 --learner glm --grid 1 --quiet --format csv --table bridge",
                "analyze",
                "-",
                "--bridge",
                study);

        assertThat(run.rows())
                .extracting(row -> row.text("n") + " " + row.text("status"))
                .containsExactly("1500 OK");
        assertThat(run.notices()).contains("BRIDGE_REFERENCE_ROWS");
    }

    @Test
    void aRareKindThatIsNeverFollowedUpCannotBeBridgedTo() throws IOException {
        byte[] table = TRIAL.csv(
                        "a,y,t,late",
                        p -> p.row() % 60 == 0
                                ? List.of(p.marker(), p.event() && p.time() < 0.2 ? 1 : 0, Math.min(0.2, p.time()), 1)
                                : List.of(p.marker(), p.event() ? 1 : 0, p.time(), 0))
                .getBytes(StandardCharsets.UTF_8);
        Path study = study("a,late", p -> List.of(p.marker(), p.row() % 2));
        List<Run.Row> rows = Run.of(
                        table,
                        "--marker a --outcome y --time t --horizon 1 --covariates late --grid 1 --quiet --format csv --table bridge",
                        "analyze",
                        "-",
                        "--bridge",
                        study)
                .rows();

        assertThat(rows.get(0).text("status")).isEqualTo("WEAK_OVERLAP");
        assertThat(rows.get(0).text("reason")).contains("hardly ever shows");
    }

    @Test
    void aFaultInTheOtherStudyNamesThatFile() throws IOException {
        byte[] table = table(TRIAL, Trial.Person::marker).getBytes(StandardCharsets.UTF_8);

        Run.of(
                        table,
                        GLM + "--quiet",
                        "analyze",
                        "-",
                        "--bridge",
                        study("a,score", p -> List.of(p.marker(), p.score())))
                .refused("study.csv", "frail");
        Run.of(
                        table,
                        GLM + "--quiet",
                        "analyze",
                        "-",
                        "--bridge",
                        study("a,score,frail", p -> List.of(p.marker(), p.score(), p.frail() == 1 ? "frail" : "fit")))
                .refused("--bridge", "frail", "numeric");
    }
}
