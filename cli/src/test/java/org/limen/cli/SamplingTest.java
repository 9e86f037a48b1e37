package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limen.cli.Trial.known;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.limen.cli.Trial.Person;

/** Each kind of untidy sampling, on one cohort. */
class SamplingTest {
    private static final Trial TRIAL = Trial.draw(1, 8000, 0.4);
    private static final String ROLES =
            "--marker A --outcome Y --covariates score,frail --thresholds=-9,0 --estimator srtmle --learner glm ";
    private static final String CSV = ROLES + "--format csv ";
    private static final double RISK =
            TRIAL.people().stream().filter(Person::isCase).count() / 8000.0;

    private static boolean caseCohort(Person person) {
        return person.isCase() || person.luck() < 0.2;
    }

    private static String binary(Predicate<Person> sampled, Function<Person, Object> extra) {
        return TRIAL.csv(
                "score,frail,A,Y,X",
                p -> List.of(
                        p.score(), p.frail(), known(sampled.test(p), p.marker()), p.isCase() ? 1 : 0, extra.apply(p)));
    }

    private static String timed(Predicate<Person> sampled) {
        return TRIAL.csv(
                "score,frail,A,Y,T",
                p -> List.of(p.score(), p.frail(), known(sampled.test(p), p.marker()), p.event() ? 1 : 0, p.time()));
    }

    private static Object weight(Person person) {
        return person.isCase() ? 1 : 5;
    }

    private static void hasStatus(Run run, String status, String... said) {
        assertThat(run.rows())
                .allSatisfy(row -> assertThat(row.text("all_statuses")).contains(status));
        Arrays.stream(said).forEach(words -> assertThat(run.err()).contains(words));
    }

    @Test
    void theDesignAndBothFiguresArePrintedBack() {
        String table = binary(SamplingTest::caseCohort, p -> 0);
        long controls = TRIAL.people().stream().filter(p -> !p.isCase()).count();
        long sampled = TRIAL.people().stream()
                .filter(p -> !p.isCase() && caseCohort(p))
                .count();
        JsonObject design = JsonParser.parseString(Run.analyzeText(table, ROLES + "--sampling ipw --format json")
                        .succeeded())
                .getAsJsonObject()
                .getAsJsonObject("result")
                .getAsJsonArray("samples")
                .get(0)
                .getAsJsonObject()
                .getAsJsonObject("design");
        JsonObject stratum = design.getAsJsonArray("strata").get(0).getAsJsonObject();
        assertThat(stratum.get("rows").getAsLong()).isEqualTo(controls);
        assertThat(stratum.get("sampled").getAsLong()).isEqualTo(sampled);
        assertThat(stratum.get("weight").getAsDouble()).isCloseTo((double) controls / sampled, within(1e-9));
        assertThat(design.getAsJsonArray("risks")
                        .get(0)
                        .getAsJsonObject()
                        .get("cohort")
                        .getAsDouble())
                .isCloseTo(RISK, within(1e-12));
        assertThat(Run.analyzeText(table, ROLES).succeeded())
                .containsPattern("no event +" + controls + " +" + sampled)
                .contains("Self-check");
        assertThat(Run.analyzeText(binary(p -> true, p -> 0), ROLES).succeeded())
                .contains("check could not be made");
    }

    @Test
    void oneEarlyDropoutsMarkerChangesNothing() {
        Predicate<Person> completers = p -> p.event() || (p.exit() == Trial.END && p.luck() < 0.4);
        Person first = TRIAL.people().stream()
                .filter(p -> !p.event())
                .min(Comparator.comparingDouble(Person::exit))
                .orElseThrow();
        Run run = Run.analyzeText(timed(completers.or(first::equals)), CSV + "--time T --horizon 1");
        assertThat(run.succeeded())
                .isEqualTo(Run.analyzeText(timed(completers), CSV + "--time T --horizon 1")
                        .succeeded());
        assertThat(run.rows().get(0).number("estimate")).isCloseTo(RISK, withinPercentage(8));
        hasStatus(run, "OK", "Only 1 of", "set aside");
    }

    @Test
    void peopleWithNeitherOutcomeNorMarkerAreStoodFor() {
        String table = TRIAL.csv("score,frail,A,Y", p -> {
            boolean stayed = p.exit() > 1;
            return List.of(
                    p.score(),
                    p.frail(),
                    known(stayed && caseCohort(p), p.marker()),
                    known(stayed, p.isCase() ? 1 : 0));
        });
        Run run = Run.analyzeText(table, CSV);
        assertThat(run.rows().get(0).number("estimate")).isCloseTo(RISK, withinPercentage(8));
        hasStatus(run, "OK", "with no outcome has a marker");
    }

    @Test
    void lostAssaysAreFlaggedProveNoTargetAndCanBeCalibrated() {
        String table = binary(p -> p.isCase() ? p.luck() < 0.7 : p.luck() < 0.2, SamplingTest::weight);
        Run run = Run.analyzeText(table, CSV + "--weights X");
        hasStatus(run, "SAMPLING_MISMATCH", "--calibrate-weights");
        assertThat(run.err()).hasLineCount(1);
        assertThat(Run.analyzeText(table, CSV + "--weights X --risk-target 0.5 --table tests")
                        .rows())
                .isEmpty();
        Run calibrated = Run.analyzeText(table, CSV + "--weights X --calibrate-weights");
        hasStatus(calibrated, "OK");
        assertThat(calibrated.rows().get(0).number("estimate")).isCloseTo(RISK, withinPercentage(1));
    }

    @Test
    void aFileOfOnlyTheSampleCanBeNeitherCheckedNorCalibrated() {
        String table = binary(SamplingTest::caseCohort, SamplingTest::weight).replaceAll("(?m)^[^,]*,[^,]*,,.*\\n", "");
        hasStatus(Run.analyzeText(table, CSV + "--weights X"), "OK", "could not be checked");
        Run.analyzeText(table, CSV + "--weights X --calibrate-weights").refused("needs the whole cohort");
        String halfWithLostAssays = new Trial(TRIAL.people().stream()
                        .filter(p -> p.isCase() || p.luck() < 0.5)
                        .toList())
                .csv(
                        "score,frail,A,Y,X",
                        p -> List.of(
                                p.score(),
                                p.frail(),
                                known(p.row() % 4 > 0, p.marker()),
                                p.isCase() ? 1 : 0,
                                p.isCase() ? 1 : 2));
        Run.analyzeText(halfWithLostAssays, CSV + "--weights X --calibrate-weights")
                .refused("needs the whole cohort");
    }

    @Test
    void strataThatWereNotNamedAreFoundOut() {
        String table = binary(p -> p.isCase() || p.luck() < 0.1 + 0.4 * p.frail(), p -> 0);
        hasStatus(Run.analyzeText(table, CSV + "--sampling ipw"), "SAMPLING_MISMATCH", "'frail'", "--sampling-strata");
        hasStatus(Run.analyzeText(table, CSV + "--sampling ipw --sampling-strata frail"), "OK");
    }

    @Test
    void partsWithoutMarkersAreNamed() {
        Function<Person, Object> site = p -> "site" + p.row() % 12;
        hasStatus(
                Run.analyzeText(binary(p -> caseCohort(p) && p.row() % 12 != 7, site), CSV + "--covariates X"),
                "UNSAMPLED_GROUP",
                "'X' = 'site7'");
        hasStatus(
                Run.analyzeText(binary(p -> caseCohort(p) && p.score() < 1.5, site), CSV),
                "UNSAMPLED_GROUP",
                "'score' from 1.");
        hasStatus(
                Run.analyzeText(binary(p -> caseCohort(p) && !(p.isCase() && p.frail() == 1), site), CSV),
                "UNSAMPLED_GROUP",
                "'frail' = '1', among its cases");
        hasStatus(
                Run.analyzeText(timed(p -> p.event() ? p.onset() > 0.3 : p.luck() < 0.2), CSV + "--time T --horizon 1"),
                "UNSAMPLED_GROUP",
                "event at time");
    }

    @Test
    void aBlankConfounderIsFlaggedUntilItIsWeightedForAndBlankNoiseIsNot() {
        String table = TRIAL.csv(
                "score,frail,A,Y,X",
                p -> List.of(
                        known(p.luck() < 0.5, p.score()),
                        p.frail(),
                        p.marker(),
                        p.isCase() ? 1 : 0,
                        known(p.row() % 2 == 0, p.row() % 7)));
        Run run = Run.analyzeText(table, CSV + "--covariates X");
        assertThat(run.rows()).extracting(row -> row.text("status")).containsExactly("OK", "BLANK_CONFOUNDER");
        assertThat(run.err()).contains("'score' is blank for").doesNotContain("'X' is blank for");
        Run weighted = Run.analyzeText(table, CSV + "--phase-two-covariates score");
        hasStatus(weighted, "OK");
        Run.Row full = Run.analyzeText(binary(p -> true, p -> 0), CSV).rows().get(1);
        assertThat(weighted.rows().get(1).number("estimate"))
                .isCloseTo(full.number("estimate"), within(2 * full.number("se")));
    }

    @Test
    void aTwinThatIsBlankInTheSameRowsDoesNotHideAConfounder() {
        String table = TRIAL.csv(
                "score,frail,A,Y,X",
                p -> List.of(
                        known(p.luck() < 0.5, p.score()),
                        p.frail(),
                        p.marker(),
                        p.isCase() ? 1 : 0,
                        known(p.luck() < 0.5, p.score() + 0.01 * p.severity())));
        assertThat(Run.analyzeText(table, CSV + "--covariates X").rows().get(1).text("status"))
                .isEqualTo("BLANK_CONFOUNDER");
    }

    /** High scores are at more risk, and most of them drop out. */
    private static String dropouts(Predicate<Person> scored, Predicate<Person> sampled) {
        return TRIAL.csv(
                "score,frail,A,Y,arm",
                p -> List.of(
                        known(scored.test(p), p.score()),
                        p.frail(),
                        known(sampled.test(p), p.marker()),
                        known(stays(p), p.isCase() ? 1 : 0),
                        p.row() % 2));
    }

    private static boolean stays(Person person) {
        return person.score() < 0.5 || person.severity() > 7;
    }

    @Test
    void aCovariateThatExplainsDropoutIsUsedWhereItIsKnownAndMissedWhereItIsNot() {
        hasStatus(Run.analyzeText(dropouts(p -> p.luck() < 0.5, p -> true), CSV), "BLANK_CONFOUNDER", "leaving early");
        Predicate<Person> subcohort = p -> (stays(p) && p.isCase()) || p.luck() < 0.3;
        hasStatus(
                Run.analyzeText(dropouts(subcohort, subcohort), CSV + "--reference arm=0"),
                "REFERENCE_IN_DOUBT",
                "'score' predicts");
        Run declared = Run.analyzeText(
                dropouts(p -> p.row() % 25 > 0, subcohort.and(SamplingTest::stays)),
                CSV + "--phase-two-covariates score --propensity-learner ensemble");
        assertThat(declared.rows().get(0).number("estimate"))
                .isCloseTo(RISK, within(2 * declared.rows().get(0).number("se")));
    }

    @Test
    void aGuessAboutTheReferenceArmThatItsSizeContradictsIsInDoubt() {
        Predicate<Person> vaccinee = p -> p.row() % 2 == 1;
        hasStatus(
                Run.analyzeText(
                        arms(vaccinee.or(SamplingTest::caseCohort), vaccinee.and(SamplingTest::caseCohort), p -> true),
                        CSV + "--weights X --reference arm=0"),
                "REFERENCE_IN_DOUBT",
                "sizes suggest");
    }

    @Test
    void everyStatusIsListedWithTheGravestFirst() {
        Run.Row row = Run.analyzeText(binary(p -> caseCohort(p) && p.frail() == 0, p -> 0), CSV + "--thresholds 2.2")
                .rows()
                .get(2);
        assertThat(row.text("all_statuses"))
                .startsWith(row.text("status"))
                .contains("SAMPLING_MISMATCH;UNSAMPLED_GROUP");
    }

    private static String arms(Predicate<Person> kept, Predicate<Person> measured, Predicate<Person> weighted) {
        return new Trial(TRIAL.people().stream().filter(kept).toList())
                .csv(
                        "score,frail,A,Y,X,arm",
                        p -> List.of(
                                p.score(),
                                p.frail(),
                                known(measured.test(p), p.marker()),
                                p.isCase() ? 1 : 0,
                                known(weighted.test(p), weight(p)),
                                p.row() % 2));
    }

    /** The arms are alike, so there is no efficacy at the lowest threshold, however the file is laid out. */
    @Test
    void theReferenceArmIsWeightedOnlyWhereItIsASample() {
        Predicate<Person> all = p -> true;
        Predicate<Person> sampled = SamplingTest::caseCohort;
        Predicate<Person> vaccinee = p -> p.row() % 2 == 1;
        Map<String, String> files = Map.of(
                arms(all, sampled, sampled), "were not applied",
                arms(all, sampled, all), "were not applied",
                arms(all, sampled.and(vaccinee), all), "were not applied",
                arms(sampled, all, all), "were applied",
                arms(sampled, vaccinee.and(p -> p.row() > 30), all), "were applied",
                arms(sampled.or(vaccinee), sampled, sampled), "were applied",
                arms(sampled.or(vaccinee.negate()), sampled, sampled), "were not applied");
        files.forEach((table, choice) -> {
            Run run = Run.analyzeText(table, CSV + "--weights X --reference arm=0");
            assertThat(run.rows().get(0).number("efficacy")).isCloseTo(0, within(0.25));
            hasStatus(run, "OK", choice);
        });
        assertThat(Run.analyzeText(
                                arms(sampled, all, all),
                                CSV + "--weights X --reference arm=0 --reference-weights ignore")
                        .rows()
                        .get(0)
                        .number("efficacy"))
                .isGreaterThan(0.5);
    }

    @Test
    void aBlankArmIsRefusedAndPooledArmsAreNamed() {
        Run.analyzeText(binary(p -> true, p -> known(p.row() != 4, p.row() % 2)), CSV + "--reference X=0")
                .refused("column 'X', row 5", "the arm is blank");
        assertThat(Run.analyzeText(binary(p -> true, p -> "arm" + p.row() % 3), CSV + "--reference X=arm0")
                        .err())
                .contains("pooled: 'arm1'", "'arm2'");
    }

    @Test
    void armsThatDifferReachTheRow() {
        hasStatus(
                Run.analyzeText(
                        binary(p -> true, p -> p.luck() < 0.3 + 0.4 * p.frail() ? 0 : 1), CSV + "--reference X=0"),
                "ARMS_DIFFER",
                "'frail'");
    }
}
