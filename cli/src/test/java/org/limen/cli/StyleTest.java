package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.core.numeric.Rows;

class StyleTest {
    @TempDir
    Path folder;

    private List<String> labels(String figure) throws IOException {
        return Pattern.compile(">([^<]+)</text>")
                .matcher(Files.readString(folder.resolve(figure)))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void dilutionsGetTheTicksAndTheFilesLimitIsMarked() throws IOException {
        Run.of(
                        new byte[0],
                        "--learner glm --quiet",
                        "analyze",
                        "--plan",
                        Run.ROOT.resolve("examples/adam-trial.toml"),
                        "--out",
                        folder)
                .succeeded();
        assertThat(labels("figure-1-risk.svg"))
                .containsSubsequence("10", "20", "40", "80", "160", "320")
                .contains("Lower limit", "Overall", "Reference arm", "Threshold of Day 57 neutralizing titer");
        assertThat(folder.resolve("methods.txt"))
                .content()
                .contains("by logistic regression, with 5-fold", "10, 40, 80, 160 and 320", "TRT01P=Placebo");
    }

    @Test
    void aSavedResultIsRestyledWithoutChangingANumber() throws IOException {
        Path stored = Run.RESOURCES.resolve("stored/result-v1.json");
        Run.of(
                        new byte[0],
                        "--label titer=ID50 --figure-size 85,90 --x-limits 8,2000 --y-limits 0,0.1 --assay-limits ,1500",
                        "report",
                        stored,
                        "--out",
                        folder)
                .succeeded();
        assertThat(folder.resolve("figure-1-risk.svg")).content().contains("width=\"85mm\" height=\"90mm\"");
        assertThat(labels("figure-1-risk.svg"))
                .containsSubsequence("10", "100", "1000")
                .contains("Threshold of ID50", "10%", "Upper limit")
                .doesNotContain("Lower limit");
        assertThat(folder.resolve("results.csv"))
                .hasSameTextualContentAs(Run.RESOURCES.resolve("stored/results-v1.csv"));
        Run.of(new byte[0], "--x-limits 0,10", "report", stored, "--out", folder)
                .refused("--x-limits", "positive");
        Run.of(new byte[0], "--label titre=ID50", "report", stored, "--out", folder)
                .refused("'titre'");
    }

    @Test
    void decimalPointsLineUp() {
        List<String> rows = Run.analyze(
                        Run.EXAMPLE,
                        "--marker titer --outcome infection --reference arm=placebo --estimator unadjusted --thresholds 10,100,1000")
                .succeeded()
                .lines()
                .filter(line -> line.endsWith(" OK"))
                .toList();
        assertThat(rows).hasSize(3);
        assertThat(rows.stream()
                        .map(row -> Rows.where(row.length(), at -> row.charAt(at) == '.'))
                        .map(Arrays::toString)
                        .distinct())
                .hasSize(1);
    }
}
