package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that break other tools: each gives a sound result or a named refusal. */
class HardTablesTest {
    private static final String ROLES = "--marker A --outcome Y --format csv --covariates W";

    /** Row i has marker i, plus the given outcome and a column X. */
    private static String table(int rows, IntFunction<Object> outcome, IntFunction<Object> extra) {
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.range(0, rows)
                .mapToObj(i -> i + "," + outcome.apply(i) + "," + random.nextGaussian() + "," + extra.apply(i))
                .collect(Collectors.joining("\n", "A,Y,W,X\n", ""));
    }

    private static IntFunction<Object> every(int step) {
        return i -> i % step == 0 ? 1 : 0;
    }

    /** The covariates are noise, so the adjusted estimate should lie near the unadjusted one, with a like error. */
    private static void isSound(Run run) {
        List<Run.Row> rows = run.rows();
        int half = rows.size() / 2;
        for (int j = 0; j < half; j++) {
            Run.Row adjusted = rows.get(j);
            Run.Row plain = rows.get(half + j);
            assertThat(adjusted.number("estimate"))
                    .isCloseTo(plain.number("estimate"), within(plain.number("se")))
                    .isStrictlyBetween(adjusted.number("band_lower"), adjusted.number("band_upper"));
            assertThat(adjusted.number("se") / plain.number("se")).isBetween(0.7, 1.6);
        }
    }

    static Stream<Arguments> soundTables() {
        return Stream.of(
                Arguments.of(
                        "9 events and 10 folds", table(180, every(20), i -> 0), " --folds 10 --thresholds 0,60", ""),
                Arguments.of("one event", table(100, i -> i == 70 ? 1 : 0, i -> 0), " --thresholds 0,30", ""),
                Arguments.of(
                        "80 clusters with 10 events",
                        table(400, every(40), i -> "site" + i % 79 + i / 399),
                        " --cluster X --grid 4",
                        ""),
                Arguments.of(
                        "2 missing outcomes in 66 rows",
                        table(66, i -> i % 33 == 5 ? "" : every(4).apply(i), i -> 0),
                        " --grid 4",
                        ""),
                Arguments.of(
                        "an indicator with two ones",
                        table(200, every(6), i -> i % 100 == 6 ? 1 : 0),
                        ",X --grid 4",
                        ""),
                Arguments.of(
                        "a category seen once",
                        table(200, every(7), i -> i == 98 ? "rare" : i % 2 == 0 ? "a" : "b"),
                        ",X --grid 4",
                        ""),
                Arguments.of("a constant covariate", table(200, every(6), i -> 3), ",X --grid 4", "'X' is constant"),
                Arguments.of(
                        "a duplicated covariate",
                        IdentitiesTest.withColumn(table(200, every(6), i -> 0), "V", row -> row.text("W")),
                        ",V --grid 4",
                        "'V' repeats 'W'"),
                Arguments.of(
                        "a blank covariate",
                        table(200, every(6), i -> i % 11 == 0 ? "NA" : i % 7),
                        ",X --grid 4",
                        "'X' is blank in 19 rows"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("soundTables")
    void givesASoundResult(String name, String table, String options, String warning) {
        Run run = Run.analyzeText(table, ROLES + options);
        isSound(run);
        assertThat(run.err()).as(name).contains(warning);
    }

    @ParameterizedTest
    @ValueSource(strings = {"per-threshold", "pooled", "hazard"})
    void thresholdsWithNoEventsOrNoRowsGetStatuses(String strategy) {
        List<Run.Row> rows = Run.analyzeText(
                        table(200, i -> i < 100 ? every(5).apply(i) : 0, i -> 0),
                        ROLES + " --thresholds 0,90,100,500 --estimator srtmle,bintmle,unadjusted --strategy "
                                + strategy)
                .rows();
        for (int first = 0; first < 12; first += 4) {
            assertThat(rows.subList(first, first + 4))
                    .extracting(row -> row.text("status"))
                    .containsExactly("OK", "FEW_EVENTS", "NO_EVENTS", "NO_ROWS");
            assertThat(rows.get(first + 2).cells())
                    .containsEntry("estimate", "0")
                    .containsEntry("se", "")
                    .containsEntry("band_upper", "");
            assertThat(rows.get(first + 2).number("upper")).isBetween(0.0362, 0.045);
            assertThat(rows.get(first + 3).text("estimate")).isEmpty();
        }
    }

    @Test
    void aCovariateThatAllButFixesTheMarkerIsFlagged() {
        assertThat(Run.analyzeText(table(400, every(5), i -> i + i * 7 % 3), ROLES + ",X --thresholds 200")
                        .rows()
                        .get(0)
                        .text("status"))
                .isEqualTo("WEAK_OVERLAP");
    }

    @Test
    void tiesAtTheDetectionLimitMergeIntoOneThresholdAndTheGridsTopIgnoresWhereCasesLie() {
        Run run = Run.analyzeText(
                table(300, every(7), i -> Math.max(150, i)),
                "--marker X --outcome Y --covariates W --format csv --grid 8");
        isSound(run);
        assertThat(run.rows().subList(0, run.rows().size() / 2))
                .extracting(row -> row.number("n_above"))
                .startsWith(300.0)
                .doesNotHaveDuplicates();
        // 10 of the 43 events are 23%, and so are 70 of the rows.
        assertThat(run.rows().get(run.rows().size() - 1).number("n_above")).isEqualTo(70);
        assertThat(Run.analyzeText(
                                table(300, i -> i < 43 ? 1 : 0, i -> Math.max(150, i)),
                                "--marker X --outcome Y --format csv --grid 8")
                        .rows())
                .extracting(row -> row.text("threshold"))
                .isEqualTo(run.rows().stream().map(row -> row.text("threshold")).toList());
    }

    @Test
    void aTimestampKeepsItsDigits() {
        String options = ROLES + ",X --thresholds 100 --learner xgboost";
        IntFunction<Object> outcome = i -> i * 37 % 101 > 60 ? 1 : 0;
        assertThat(Run.analyzeText(table(300, outcome, i -> 1_700_000_000_000L + i * 37 % 101), options)
                        .rows()
                        .get(0)
                        .number("estimate"))
                .isCloseTo(
                        Run.analyzeText(table(300, outcome, i -> i * 37 % 101), options)
                                .rows()
                                .get(0)
                                .number("estimate"),
                        within(1e-4));
    }

    static Stream<Arguments> refusals() {
        String plain = table(100, every(4), i -> i % 2);
        return Stream.of(
                Arguments.of(plain, ",Y", "it is the outcome"),
                Arguments.of(table(100, every(4), every(4)), ",X", "the outcome under another name"),
                Arguments.of(table(100, every(4), i -> "P" + i), ",X", "like an id"),
                Arguments.of(
                        table(100, every(4), i -> Instant.ofEpochSecond(90_000L * i)), ",X", "a date written as text"),
                Arguments.of(
                        table(100, i -> i == 8 ? 2 : 0, i -> 0), "", "column 'Y', row 9 (line 10): the outcome is 2"),
                Arguments.of(
                        table(100, every(4), i -> i == 2 ? -1 : 1),
                        " --weights X",
                        "column 'X', row 3 (line 4): the weight is -1"),
                Arguments.of(
                        table(100, every(4), i -> i == 2 ? -1 : 9),
                        " --time X --horizon 5",
                        "row 3 (line 4): the time is -1"),
                Arguments.of(
                        table(100, every(4), i -> i == 2 ? "" : 9),
                        " --time X --horizon 5",
                        "row 3 (line 4): the time is blank"),
                Arguments.of(
                        table(100, every(4), i -> 9),
                        " --time X --horizon 10",
                        "--horizon: 10 is beyond all follow-up"),
                Arguments.of(
                        plain.replaceAll("(?m)^\\d+(,0,.*,1)$", "$1"),
                        " --sampling-strata X",
                        "stratum (no event, 'X' = '1')"),
                Arguments.of(plain, " --reference X=0 --where X=1", "the reference arm is empty"),
                Arguments.of(plain, " --where X=7", "no row is left"),
                Arguments.of(plain, " --risk-target 1.5", "--risk-target: a target must lie strictly between"),
                Arguments.of(plain, " --folds 0", "--folds: must be from 1 to 20"),
                Arguments.of(plain, " --thresholds NaN", "not a finite number"),
                Arguments.of(plain, " --learner forest", "not one of ensemble"),
                Arguments.of(plain, " --colour", "Unknown option"));
    }

    @ParameterizedTest(name = "{2}")
    @MethodSource("refusals")
    void isRefusedByName(String table, String options, String message) {
        Run.analyzeText(table, ROLES + options).refused(message);
    }

    @Test
    void severalHorizonsGiveRisingRisksAndAWarningWhenFewRemain() {
        Run run = Run.analyzeText(
                table(200, every(3), i -> i * 7 % 50),
                ROLES + " --time X --horizon 0,20,49 --thresholds 50 --estimator srtmle");
        assertThat(run.rows())
                .extracting(row -> row.number("estimate"))
                .hasSize(3)
                .isSorted();
        assertThat(run.notices()).contains("FEW_AT_RISK");
    }
}
