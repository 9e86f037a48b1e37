package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.base.Joiner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One invented cohort of 200, in the shapes in which trials deliver it. The risks are R's Kaplan-Meier values. */
class RowsAndJoinsTest {
    private static final String FIT =
            " --thresholds 10,40 --learner glm --folds 1 --estimator unadjusted --format csv ";
    private static final String BINARY = "--marker titer --covariates age" + FIT;
    private static final String TIMED = BINARY + "--outcome y --horizon 300 ";

    @TempDir
    Path folder;

    private static Path file(String name) {
        return Run.RESOURCES.resolve("rows").resolve(name);
    }

    private static void assertRisks(Run run, double... risks) {
        assertThat(run.rows().stream()
                        .mapToDouble(row -> row.number("estimate"))
                        .toArray())
                .containsExactly(risks, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "base.csv|--time time|",
                "start-stop.csv|--time tstop --start tstart|INTERVALS_MERGED",
                "start-stop-usubjid.csv|--time tstop --start tstart --cluster USUBJID|INTERVALS_MERGED",
                "timedelta.parquet|--time time|TIME_UNIT",
                "timedelta.csv|--time time|TIME_UNIT",
                "dates.xlsx|--time end --start start|",
                "dates.csv|--time end --start start|",
                "dataset-json.json|--time time|",
                "labelrow.csv|--time time|LABEL_ROW",
                "status12.csv|--time time --event 2|"
            })
    void everyShapeGivesTheCohortsRisks(String name, String options, String notice) {
        Run run = Run.analyze(file(name), TIMED + options);
        assertRisks(run, 0.279249, 0.164568);
        assertThat(run.notices()).isEqualTo(Stream.ofNullable(notice).toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "start-stop.csv|--time tstop|'id'|--start tstart",
                "start-stop-usubjid.csv|--time tstop --cluster USUBJID|'USUBJID'|--start tstart",
                "dates.xlsx|--time end|44273 to 44740|--start",
                "dates.csv|--time end|'end'|--start",
                "status12.csv|--time time|'y'|--event 2",
                "trial.dta|--time time|Stata|read_stata",
                "trial.sav|--time time|SPSS|read_sav"
            })
    void aRefusalNamesTheCauseAndTheWayOut(String name, String options, String cause, String way) {
        Run.analyze(file(name), TIMED + options).refused(cause, way);
    }

    @Test
    void withoutATimeIntervalsAreStillNotPeople() {
        Run.analyze(file("start-stop.csv"), BINARY + "--outcome y --cluster id").refused("'id'", "'tstart'");
    }

    @Test
    void aRedcapExportIsRightAfterTheFilterThatItsRefusalGives() {
        String options = BINARY + "--outcome illness___1 ";
        Run.analyze(file("redcap-checkbox0.csv"), options)
                .refused("'record_id'", "--where 'redcap_repeat_instrument='");
        assertRisks(
                Run.analyze(file("redcap-checkbox0.csv"), options + "--where redcap_repeat_instrument="),
                0.305,
                0.176471);
    }

    @Test
    void namesWithCommasWorkAsFlagsAndInTheirPlan() {
        for (String covariates : List.of("Age, years,sex", "\"Age, years\",sex")) {
            Run run = Run.analyze(
                    file("redcap-labels.csv"),
                    "--marker titer" + FIT,
                    "--covariates",
                    covariates,
                    "--outcome",
                    "Illness (choice=Fever, confirmed)",
                    "--out",
                    folder);
            assertRisks(run, 0.305, 0.176471);
            assertThat(Run.analyze("--plan=" + folder.resolve("plan.toml"), "--format csv")
                            .succeeded())
                    .isEqualTo(run.out());
        }
    }

    @Test
    void threeAdamDataSetsGiveWhatTheirJoinDoesAndTheirPlanRepeatsIt() throws IOException {
        String common = "--horizon 300 --covariates AGE" + FIT;
        Run run = Run.analyze(
                file("adsl.csv"),
                common + "--where adtte.PARAMCD=INFECT --marker adis.AVAL --censor CNSR --time adtte.AVAL",
                "--join",
                file("adtte.csv"),
                "--join",
                file("adis.csv"),
                "--where",
                "adis.AVISIT=Day 57",
                "--out",
                folder);
        assertRisks(run, 0.279322, 0.158595);
        assertThat(run.notices()).isEmpty();
        assertThat(run.out().replace("adis.AVAL", "titer"))
                .isEqualTo(Run.analyze(file("joined.csv"), common + "--marker titer --outcome y --time time")
                        .succeeded());
        assertThat(Files.readString(folder.resolve("report.html"))).contains("131 of the cohort");
        assertThat(Run.analyze("--plan=" + folder.resolve("plan.toml"), "--format csv")
                        .succeeded())
                .isEqualTo(run.out());
    }

    @Test
    void theTutorialsDataSetsGiveWhatTheirJoinedTableDoes() {
        String fit = "--learner glm --folds 1 --format csv ";
        String joined = Run.analyze(
                        Run.ROOT.resolve("examples/adam-trial.csv"),
                        fit
                                + "--marker NABTITER --below-limit half --log10 --censor CNSR --time AVAL --horizon 365 --reference TRT01P=Placebo --covariates AGE,SEX,RISKFL --blank-is-no RISKFL --thresholds 10,40,80,160,320",
                        "--where",
                        "AVISIT in Day 57,")
                .succeeded();
        assertThat(Run.analyze("--plan=" + Run.ROOT.resolve("examples/adam-trial.toml"), fit)
                        .succeeded())
                .isEqualTo(joined.replace("NABTITER", "adis.AVALC"));
    }

    @Test
    void theReportSaysThatDatesGaveDays() {
        assertThat(Run.analyze(file("dates.csv"), TIMED.replace("--format csv", "") + "--start start --time end")
                        .succeeded())
                .contains("from start to end, in days");
    }

    @Test
    void anotherEndpointsTimeAndFlagAreNoId() {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder table = new StringBuilder("a,age,relapse_month,relapsed,last_month,died,month,event\n");
        for (int i = 0; i < 1400; i++) {
            int last = 2 + random.nextInt(250);
            boolean relapsed = random.nextDouble() < 0.1;
            int first = relapsed ? 1 + random.nextInt(last) : last;
            table.append(Joiner.on(',')
                            .join(
                                    random.nextInt(30),
                                    40 + random.nextInt(40),
                                    first,
                                    relapsed ? 1 : 0,
                                    last,
                                    random.nextInt(2),
                                    first,
                                    relapsed ? 1 : 0))
                    .append('\n');
        }

        assertThat(Run.analyzeText(
                                table.toString(),
                                "--marker a --outcome event --time month --horizon 120 --covariates age --thresholds 0 --estimator unadjusted --format csv")
                        .rows()
                        .get(0)
                        .cells())
                .containsEntry("n_above", "1400");
    }
}
