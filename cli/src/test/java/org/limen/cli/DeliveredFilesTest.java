package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Streams;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as trials deliver them. The right answers of the clean table are counts: 14 events in 60 rows. */
class DeliveredFilesTest {
    private static final Path CASES = Run.RESOURCES.resolve("cases");
    private static final String FIT = " --learner glm --folds 1 --estimator srtmle --format csv ";
    private static final String USUAL = "--marker titer --outcome y --thresholds 10,40,160" + FIT;

    private static Run run(String file, String options, Object... more) {
        return Run.analyze(CASES.resolve(file), options, more);
    }

    private static String text(String file) throws IOException {
        return Files.readString(CASES.resolve(file));
    }

    private static String clean() {
        return run("clean.csv", USUAL).succeeded();
    }

    private static List<String> column(Run run, String name) {
        return run.rows().stream().map(row -> row.text(name)).distinct().toList();
    }

    /** The clean table with one more column, whose cell depends on the row's number. */
    private static String with(String name, IntFunction<String> cell) throws IOException {
        return Streams.mapWithIndex(
                        text("clean.csv").lines(), (line, n) -> line + "," + (n == 0 ? name : cell.apply((int) n - 1)))
                .collect(Collectors.joining("\n"));
    }

    @Test
    void theCleanTableGivesItsProportion() {
        Run.Row row = run("clean.csv", USUAL).rows().get(0);
        assertThat(row.number("estimate")).isCloseTo(14 / 60.0, within(1e-9));
        assertThat(row.number("se")).isCloseTo(Math.sqrt(14.0 * 46 / 60) / 60, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "pandas-zero.csv||pandas",
                "titer-as-time.xlsx||turned into times",
                "titer-ratio.csv|--below-limit half|half the lower limit",
                "r-spaces.txt||''",
                "iso-date.xlsx||''",
                "footnote.xlsx||Titers by HAI",
                "merged-site.xlsx||''",
                "flag-y-blank.csv|--blank-is-no y|''"
            })
    void isAsClean(String file, String options, String warning) {
        Run run = run(file, USUAL + Objects.toString(options, ""));
        assertThat(run.succeeded()).isEqualTo(clean());
        assertThat(run.err()).contains(warning);
    }

    @ParameterizedTest
    @CsvSource({"sas-compressed, 40", "sas-deleted-row, 39", "sas-stattransfer, 40"})
    void sasFilesKeepEveryRow(String file, int rows) {
        Run.Row row =
                run(file + ".sas7bdat", USUAL.replace("10,40,160", "0")).rows().get(0);
        assertThat(row.number("n_above")).isEqualTo(rows);
        assertThat(row.number("estimate")).isCloseTo(10.0 / rows, within(1e-9));
    }

    @Test
    void cnsrIsCensoringAndNeverTheEvent() {
        String timed = "--marker titer --time AVAL --horizon 300 --thresholds 10,40,160" + FIT;
        run("adtte-cnsr.csv", timed + "--outcome CNSR").refused("--censor CNSR");
        Run censored = run("adtte-cnsr.csv", timed + "--censor CNSR");
        assertThat(censored.rows().stream()
                        .mapToDouble(row -> row.number("estimate"))
                        .toArray())
                .containsExactly(new double[] {0.264, 0.167, 0}, within(0.0006));
        assertThat(run("adtte-cnsr-012.csv", timed + "--censor CNSR").succeeded())
                .isEqualTo(censored.out());
        assertThat(run("adtte-cnsr.csv", timed + "--outcome CNSR --event 0").succeeded())
                .isEqualTo(censored.out());
        run("adtte-cnsr.csv", "--marker titer --censor CNSR").refused("--time");
    }

    @Test
    void aPersonCountsOnce() throws IOException {
        String options = USUAL.replace("titer", "AVAL");
        run("adis-long.csv", options).refused("'USUBJID'", "'PARAMCD' ('NAB', 'IGG')", "'AVISIT'");
        Run.analyzeText(text("adis-long.csv"), options + "--where PARAMCD=NAB").refused("'AVISIT'");
        String one = "--where PARAMCD=NAB --where AVISIT=D57";
        assertThat(run("adis-long.csv", options + one).succeeded()).isEqualTo(clean().replace("titer", "AVAL"));
        assertThat(column(run("adis-long.csv", options + "--where AVISIT=D57 --by PARAMCD"), "group"))
                .hasSize(2);
        run("adis-long.csv", options + "--where AVISIT=D57 --by PARAMCD --contrast groups")
                .refused("twice");
        assertThat(run("adis-long.csv", options + "--cluster USUBJID")
                        .rows()
                        .get(0)
                        .number("se"))
                .isCloseTo(0.0546, within(0.001));
        Run.analyzeText(text("clean.csv").replace("S01", "S00"), USUAL + "--id id")
                .refused("'S00' has 2 rows");
        assertThat(run("adis-other-assay.csv", options + "--log10 " + one).rows())
                .hasSize(3);
    }

    @Test
    void subjidNamesAPersonWithinASite() throws IOException {
        String table = with("SUBJID,SITEID", row -> row % 30 + "," + row / 30);
        assertThat(Run.analyzeText(table, USUAL).succeeded()).isEqualTo(clean());
        Run.analyzeText(table.replace("SITEID", "other"), USUAL).refused("'SUBJID'", "--id none");
    }

    @Test
    void aCodeIsRefusedUntilItIsSettled() {
        run("code-99.csv", USUAL).refused("-99", "--missing");
        String right = run("code-99-right.csv", USUAL).succeeded();
        assertThat(run("code-99.csv", USUAL + "--missing -99").succeeded()).isEqualTo(right);
        assertThat(run("code-99.csv", USUAL + "--missing titer=-99,-98").succeeded())
                .isEqualTo(right);
        run("code-99.csv", USUAL + "--missing age=-99").refused("-99");
        assertThat(run("code-99.csv", USUAL + "--missing none").rows().get(0).number("n_above"))
                .isEqualTo(42);
    }

    @ParameterizedTest
    @CsvSource({
        "999, true",
        "-9, true",
        "-1, true",
        "9999.9, true",
        "888, true",
        "100000, true",
        "99, false",
        "120, false"
    })
    void codesAreToldFromData(String value, boolean code) throws IOException {
        Run run = Run.analyzeText(with("w", row -> row % 11 == 0 ? value : "" + (20 + row)), USUAL + "--covariates w");
        assertThat(run.err().contains("looks like a code")).as(run.err()).isEqualTo(code);
    }

    @Test
    void aStrayFractionIsRefusedUnlessTheOutcomeIsAScore() throws IOException {
        String table = text("clean.csv").replace("S01,55,20,0", "S01,55,20,0.5");
        Run.analyzeText(table, USUAL).refused("row 2", "fraction");
        assertThat(Run.analyzeText(table, USUAL + "--outcome-range 0,1")
                        .rows()
                        .get(0)
                        .number("estimate"))
                .isCloseTo(14.5 / 60, within(1e-9));
    }

    @Test
    void flagsNeedToBeDeclared() {
        String file = "flag-y-blank.csv";
        String options = USUAL.replace("outcome y", "outcome event");
        run(file, USUAL).refused("--blank-is-no y");
        run(file, options + "--by ELDERFL").refused("--blank-is-no ELDERFL");
        run(file, options + "--where ELDERFL=N").refused("--blank-is-no ELDERFL");
        Run groups = run(file, options + "--by ELDERFL --blank-is-no ELDERFL");
        assertThat(column(groups, "group")).containsExactly("N", "Y");
        assertThat(run(file, options + "--where ELDERFL=N --blank-is-no ELDERFL")
                        .rows()
                        .get(0)
                        .text("estimate"))
                .isEqualTo(groups.rows().get(0).text("estimate"));
        assertThat(run(file, options + "--covariates ELDERFL --blank-is-no ELDERFL")
                        .succeeded())
                .isEqualTo(run(file, options + "--covariates ELDERFL").succeeded());
    }

    @Test
    void limitsFollowTheScaleAndAreAskedForWhereUnstated() throws IOException {
        Run logs = run(
                "log-limit.csv",
                "--marker titer --outcome y --marker-is-log10 --below-limit half --thresholds 1,1.01" + FIT);
        assertThat(column(logs, "n_above")).containsExactly("60", "50");
        for (String word : List.of("BLQ", "<LLOQ", "< LOD")) {
            String table = text("titer-ratio.csv").replace("<1:20", word);
            Run.analyzeText(table, USUAL + "--below-limit half").refused("--lower-limit");
            assertThat(Run.analyzeText(table, USUAL + "--below-limit half --lower-limit 20")
                            .succeeded())
                    .isEqualTo(clean());
        }
        Run.analyzeText(text("titer-ratio.csv").replace("1:80", "2:20"), USUAL + "--below-limit half")
                .refused("time of day");
    }

    @Test
    void thousandsAreReadOnlyWhereThereIsNoDoubt() throws IOException {
        String options = "--marker titer --outcome y --thresholds 1680,1681" + FIT;
        assertThat(column(run("thousands.csv", options), "n_above")).containsExactly("20", "10");
        String european = text("thousands.csv")
                .replace(',', ';')
                .replaceAll("\"(\\d);(\\d+)\\.00\"", "$1.$2,00")
                .replace(".00;", ",00;");
        assertThat(column(Run.analyzeText(european, options), "n_above")).containsExactly("20", "10");
        Run.analyzeText(text("clean.csv").replace(",10,", ",1.280,"), USUAL).refused("--decimal");
    }

    @Test
    void labelsStayAsTyped() throws IOException {
        List<String> labels = List.of("01", "1", "2.1", "2.10", "10");
        String table = with("site", row -> labels.get(row / 12));
        assertThat(column(Run.analyzeText(table, USUAL + "--by site"), "group")).isEqualTo(labels);
        assertThat(Run.analyzeText(table, USUAL + "--where site=2.10")
                        .rows()
                        .get(0)
                        .number("n_above"))
                .isEqualTo(12);
        run("region-na.csv", USUAL + "--by region").refused("--missing region=none");
        assertThat(column(run("region-na.csv", USUAL + "--by region --missing region=none"), "group"))
                .containsExactly("EU", "NA");
    }

    @Test
    void workbooksKeepMergedCellsAndStoredResults() {
        assertThat(run("merged-site.xlsx", USUAL + "--by site").rows())
                .filteredOn(row -> row.number("threshold") == 10)
                .extracting(row -> row.text("n_above"))
                .containsExactly("20", "20", "20");
        assertThat(run("formula-blank.xlsx", USUAL).rows().get(0).number("n_above"))
                .isLessThan(60);
    }

    @Test
    void anOutcomeThatWasNotObservedMayHoldAnything() throws IOException {
        String table = with("seen", row -> row == 1 ? "N" : "Y");
        assertThat(Run.analyzeText(table.replace("S01,55,20,0", "S01,55,20,lost"), USUAL + "--observed seen")
                        .succeeded())
                .isEqualTo(Run.analyzeText(table.replace("S01,55,20,0", "S01,55,20,"), USUAL)
                        .succeeded());
        Run.analyzeText(table.replace("S02,74,40,0", "S02,74,40,"), USUAL + "--observed seen")
                .refused("row 3", "was observed");
    }

    @Property(tries = 40, seed = "14")
    void aFilterEqualsDeletingTheOtherRows(
            @ForAll @net.jqwik.api.constraints.IntRange(min = 35, max = 60) int age,
            @ForAll @net.jqwik.api.constraints.IntRange(max = 5) int kind)
            throws IOException {
        String test = List.of("age!=", "age<", "age<=", "age>", "age>=", "age not in 75,")
                        .get(kind)
                + age;
        List<IntPredicate> rules = List.of(
                a -> a != age, a -> a < age, a -> a <= age, a -> a > age, a -> a >= age, a -> a != 75 && a != age);
        Predicate<String> kept =
                line -> line.startsWith("id") || rules.get(kind).test(Integer.parseInt(line.substring(4, 6)));
        String spoiled = text("clean.csv")
                .lines()
                .map(line -> kept.test(line) ? line : line.substring(0, 7) + "not,checked,")
                .collect(Collectors.joining("\n"));
        assertThat(Run.of(spoiled.getBytes(StandardCharsets.UTF_8), USUAL + "--quiet", "analyze", "-", "--where", test)
                        .succeeded())
                .isEqualTo(
                        Run.analyzeText(text("clean.csv").lines().filter(kept).collect(Collectors.joining("\n")), USUAL)
                                .succeeded());
    }

    @Test
    void aFilterOnTheAssayDoesNotLoseTheUnsampled() throws IOException {
        String table = text("code-99-right.csv")
                .replaceAll("(?m)^(S\\d+,\\d+,\\d.*)$", "$1,NAB")
                .replaceAll("(?m)^(S\\d+,\\d+,,.*)$", "$1,")
                .replace("time", "time,PARAMCD");
        Run.analyzeText(table, USUAL + "--where PARAMCD=NAB").refused("'PARAMCD in NAB,'");
        assertThat(Run.of(
                                table.getBytes(StandardCharsets.UTF_8),
                                USUAL + "--quiet",
                                "analyze",
                                "-",
                                "--where",
                                "PARAMCD in NAB,")
                        .succeeded())
                .isEqualTo(run("code-99-right.csv", USUAL).succeeded());
    }

    @Test
    void aCutGivesTheGroupsThatFiltersWould() {
        Run cut = run("clean.csv", USUAL + "--by age --cut age=40,65");
        assertThat(column(cut, "group")).containsExactly("<40", "40 to <65", ">=65");
        assertThat(cut.rows().get(3).text("estimate"))
                .isEqualTo(run("clean.csv", USUAL + "--where age>=40 --where age<65")
                        .rows()
                        .get(0)
                        .text("estimate"));
        run("clean.csv", USUAL + "--cut age=65").refused("--by");
    }

    @Test
    void eachMarkerMayHaveItsOwnWeights() throws IOException {
        String table = with("other,w1,w2", row -> (row % 4 == 3 ? "" : 10 * (1 + row % 20)) + ",1," + (1 + row % 3));
        String options = " --outcome y --thresholds 10,40" + FIT;
        assertThat(Run.analyzeText(table, "--marker titer,other --weights w1,w2" + options)
                        .rows())
                .extracting(row -> row.text("estimate"))
                .isEqualTo(Stream.of("titer --weights w1", "other --weights w2")
                        .flatMap(one -> Run.analyzeText(table, "--marker " + one + options).rows().stream())
                        .map(row -> row.text("estimate"))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({"ANL01FL=Y, Y, ''", "ADY>=50, 57, ''", "ISFL=Y, Y, N"})
    void noFilterDropsTheUnsampledInSilence(String filter, String sampled, String unsampled) {
        String table = "titer,y," + filter.replaceFirst("\\W.*", "") + "\n"
                + IntStream.range(0, 300)
                        .mapToObj(i ->
                                i < 90 ? (10 << i % 5) + "," + (i < 30 ? 1 : 0) + "," + sampled : ",0," + unsampled)
                        .collect(Collectors.joining("\n"));
        Run.analyzeText(table, USUAL + "--where " + filter).refused("210 rows with no marker");
        assertThat(Run.analyzeText(table, USUAL + "--where titer!= --where " + filter)
                        .rows()
                        .get(0)
                        .number("estimate"))
                .isCloseTo(1 / 3.0, within(1e-9));
    }

    @Test
    void anUnknownOutcomeIsNeverTakenForNo() throws IOException {
        String flags = text("flag-y-blank.csv");
        assertThat(Run.analyzeText(flags.replace("S01,55,20,", "S01,55,20,NA"), USUAL + "--blank-is-no y")
                        .succeeded())
                .isEqualTo(Run.analyzeText(text("clean.csv").replace("S01,55,20,0", "S01,55,20,"), USUAL)
                        .succeeded());
        Run.analyzeText(flags.replace("S01,55,20,", "S01,55,20,Unknown"), USUAL + "--event Y")
                .refused("'Unknown'", "--missing");
    }

    @Test
    void aSecondTableIsNotTakenForMoreRows() throws IOException {
        Run.analyzeText(text("clean.csv") + "\nExcluded subjects,,,,\nX1,50,10,1,3\n", USUAL)
                .refused("line 63", "heading");
        assertThat(Run.analyzeText(text("clean.csv") + "\n,2900,6300,14,\nLLOQ,,10,,\n", USUAL)
                        .succeeded())
                .isEqualTo(clean());
    }

    @Test
    void aThresholdThatJustMissesARoundedLogarithmIsPointedOut() {
        assertThat(run(
                                "log-limit.csv",
                                "--marker titer --outcome y --marker-is-log10 --below-limit half --thresholds 1.90309"
                                        + FIT)
                        .err())
                .contains("10 rows at 1.903 just miss");
    }

    @Test
    void aFilterMayDropAnotherArmWithItsUnsampled() {
        String table = "titer,y,arm\n"
                + IntStream.range(0, 600)
                        .mapToObj(
                                i -> (i < 400 ? 10 << i % 5 : "") + "," + (i < 150 ? 1 : 0) + "," + "ab".charAt(i % 2))
                        .collect(Collectors.joining("\n"));
        assertThat(Run.analyzeText(table, USUAL + "--where arm=a").rows().get(0).number("estimate"))
                .isCloseTo(0.25, within(1e-9));
    }

    /** The clusters first appear in another order among the rows that are kept. */
    @Test
    void aFilterLeavesTheFoldsOfClustersAsTheFirstReleaseDealtThem() {
        String table = "A,Y,W,site,arm\n"
                + IntStream.range(0, 400)
                        .mapToObj(i -> i * 37 % 101 + "," + (i * 7 % 11 < 3 ? 1 : 0) + "," + i * 13 % 29 + ",s" + i % 41
                                + "," + "ab".charAt(i % 2))
                        .collect(Collectors.joining("\n"));
        assertThat(Run.analyzeText(
                                table,
                                "--marker A --outcome Y --covariates W --cluster site --where arm=a --learner glm --thresholds 50 --format csv")
                        .rows()
                        .get(0)
                        .number("estimate"))
                .isCloseTo(0.27668068998793244, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(ints = {365, 999})
    void aSharedEndOfFollowUpAndAHighTiterAreData(int end) {
        String table = "titer,y,day\n"
                + IntStream.range(0, 200)
                        .mapToObj(i -> (i > 196 ? 10240 : 5 << i % 6) + (i < 40 ? ",1," + (2 + i % 5) : ",0," + end))
                        .collect(Collectors.joining("\n"));
        assertThat(Run.analyzeText(
                                table,
                                "--marker titer --outcome y --time day --horizon 30 --thresholds 5 --estimator unadjusted --format csv")
                        .rows()
                        .get(0)
                        .number("estimate"))
                .isCloseTo(0.2, within(1e-9));
    }
}
