package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanTest {
    private static final Path CLEAN = Run.RESOURCES.resolve("cases/clean.csv");

    @TempDir
    Path folder;

    private static Run follow(Path plan, String options) {
        return Run.of(new byte[0], options + " --format csv --quiet", "analyze", "--plan", plan);
    }

    private Path plan(String text) throws IOException {
        return Files.writeString(
                folder.resolve("plan.toml"), "file = '" + CLEAN.toAbsolutePath() + "'\nmarker = 'titer'\n" + text);
    }

    @Test
    void theWrittenPlanRepeatsItsRun() {
        Run first = Run.analyze(
                CLEAN,
                "--marker titer --log10 --outcome y --covariates age --thresholds 10,40.50 --missing -99 --seed 7 --format csv",
                "--where",
                "id not in \"S0,1\",S02",
                "--where",
                "age>=22",
                "--label",
                "titer=a \"b\"\\\n# c",
                "--out",
                folder);
        assertThat(follow(folder.resolve("plan.toml"), "").succeeded()).isEqualTo(first.succeeded());
    }

    @Test
    void aStoredPlanOfVersionOneStillOpens() {
        assertThat(follow(Run.RESOURCES.resolve("stored/plan-v1.toml"), "")
                        .rows()
                        .get(0)
                        .number("estimate"))
                .isCloseTo(14 / 60.0, within(1e-9));
    }

    @Test
    void flagsOverrideThePlanAndLeaveItsFileAlone() throws IOException {
        Path plan = plan("outcome = 'y' # why\ngrid = 3\nwhere = ['age>70']\nlearner = 'glm'\n");
        String before = Files.readString(plan);
        String flags = "--thresholds 20 --where age>30";
        assertThat(follow(plan, flags + " --out " + folder).succeeded())
                .isEqualTo(Run.analyze(CLEAN, "--marker titer --outcome y --learner glm --format csv " + flags)
                        .succeeded());
        assertThat(plan).hasContent(before);
        assertThat(folder.resolve("plan-as-run.toml"))
                .content()
                .contains("age>30")
                .doesNotContain("grid");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "covariate = 'age'|line 3: 'covariate' is not an option; the nearest is 'covariates'",
                "outcome = y|line 3",
                "server = 'elsewhere:1'|give it as a flag",
                "plan-version = 2|later",
                "folds = 'many'|--folds",
                "marker = 'again'|line 3"
            })
    void aFaultyPlanIsRefusedWithItsPlace(String line, String words) throws IOException {
        follow(plan(line), "").refused(words);
    }

    @Test
    void anItemOfAListIsOneLabelUnlessOnlyItsPartsAre() throws IOException {
        List<String> endings = List.of("ill", "well", "well", "Died", "other", "\"Died, other\"");
        Path file = Files.writeString(
                folder.resolve("labels.csv"),
                "a,t,end\n"
                        + IntStream.range(0, 300)
                                .mapToObj(i -> i % 7 + "," + (1 + i % 11) + "," + endings.get(i % 6) + "\n")
                                .collect(Collectors.joining()));
        String question =
                "--marker a --time t --outcome end --event ill --horizon 9 --thresholds 0 --estimator unadjusted --format csv";
        for (List<String> same :
                List.of(List.of("'Died, other'", "\"Died, other\""), List.of("'Died,other'", "Died,other"))) {
            Path plan = Files.writeString(folder.resolve("labels.toml"), "competing = [" + same.get(0) + "]");
            assertThat(Run.analyze(file, question, "--plan", plan).succeeded())
                    .isEqualTo(Run.analyze(file, question, "--competing", same.get(1))
                            .succeeded());
        }
    }
}
