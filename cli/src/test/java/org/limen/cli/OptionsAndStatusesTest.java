package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.core.numeric.Logistic;

/** Options whose effect is known exactly, and the statuses of rows that cannot have a number. */
class OptionsAndStatusesTest {
    private static final Trial TRIAL = Trial.draw(8, 3000, 0.1);
    private static final String WHOLE =
            TRIAL.csv("score,fold,A,Y", p -> List.of(p.score(), p.row() % 3, p.marker(), p.isCase() ? 1 : 0));
    private static final String ROLES = "--marker A --outcome Y --format csv ";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"0.8,1.2815516", "0.99,2.5758293"})
    void theLevelSetsTheNormalQuantile(double level, double quantile) {
        Run.Row row = Run.analyzeText(
                        WHOLE,
                        ROLES + "--thresholds 0 --estimator unadjusted --variance influence --scale linear --level "
                                + level)
                .rows()
                .get(0);
        assertThat((row.number("upper") - row.number("estimate")) / row.number("se"))
                .isCloseTo(quantile, within(1e-6));
    }

    @Test
    void aFoldColumnSetsTheFoldsWhateverTheSeed() throws IOException {
        Path data = Files.writeString(folder.resolve("data.csv"), WHOLE);
        String options = ROLES + "--covariates score --thresholds 0 --learner glm --fold-column fold --seed ";
        double first = Run.analyze(data, options + 1, "--details", folder.resolve("details"))
                .rows()
                .get(0)
                .number("estimate");
        assertThat(Run.analyze(data, options + 2).rows().get(0).number("estimate"))
                .isEqualTo(first);
        assertThat(Run.parse(Files.readString(folder.resolve("details/folds.csv"))).stream()
                        .map(row -> List.of((row.number("row") - 1) % 3, row.number("fold")))
                        .distinct())
                .hasSize(3);
    }

    @Test
    void aLearnedSamplingModelFindsWhatTheStrataMiss() {
        String table = TRIAL.csv(
                "score,A,Y",
                p -> List.of(
                        p.score(),
                        Trial.known(p.isCase() || p.luck() < Logistic.expit(-1 + p.score()), p.marker()),
                        p.isCase() ? 1 : 0));
        String options = ROLES + "--covariates score --thresholds 0 --learner glm --sampling ipw --sampling-model ";
        assertThat(Run.analyzeText(table, options + "strata").notices()).contains("SAMPLING_MISMATCH");
        Run learned = Run.analyzeText(table, options + "learned");
        assertThat(learned.notices()).isEmpty();
        assertThat(learned.rows().get(0).number("estimate"))
                .isCloseTo(
                        Run.analyzeText(WHOLE, ROLES + "--covariates score --thresholds 0 --learner glm")
                                .rows()
                                .get(0)
                                .number("estimate"),
                        within(0.01));
    }

    @Test
    void rowsWithoutOutcomesAndValuesOffTheGridHaveNoNumber() {
        String table = TRIAL.csv("A,Y", p -> List.of(p.marker(), Trial.known(p.marker() < 1, p.isCase() ? 1 : 0)));
        assertThat(Run.analyzeText(table, ROLES + "--thresholds 0,1 --at=-1,0.5 --estimator unadjusted")
                        .rows())
                .filteredOn(row -> row.text("estimate").isEmpty())
                .extracting(row -> row.number("threshold") + " " + row.text("status"))
                .containsExactlyInAnyOrder("1.0 NO_OUTCOMES", "-1.0 NOT_ESTIMABLE", "0.5 NOT_ESTIMABLE");
    }

    @Test
    void aDryRunRefusesWhatTheRunWould() {
        byte[] sample = TRIAL.csv(
                        "frail,A,Y,w", p -> List.of(p.frail(), p.marker(), p.isCase() ? 1 : 0, p.isCase() ? 1 : 9))
                .getBytes(StandardCharsets.UTF_8);
        for (String command : List.of("validate", "analyze")) {
            Run.of(sample, "- --marker A --outcome Y --weights w --by frail --common-population --quiet", command)
                    .refused("--common-population", "weighted sample");
        }
    }

    @Test
    void everyNoticeCodeIsInTheManual() throws IOException {
        Pattern issued = Pattern.compile("(?:[nN]otice|note|setCode)\\(\\s*(?:\\w+ \\? \"(\\w+)\" : )?\"([A-Z_]+)\""
                // A remark's code is its status.
                + "|(?:add|Notice)\\(\\s*Status\\.([A-Z_]+)(?:,|\\.name)");
        Set<String> codes = new TreeSet<>();
        for (String module : List.of("libraries", "inference-service", "nuisance-service")) {
            try (Stream<Path> files = Files.walk(Run.ROOT.resolve(module))) {
                for (Path file : files.filter(path -> path.toString().matches(".*src.main.*\\.java"))
                        .toList()) {
                    issued.matcher(Files.readString(file))
                            .results()
                            .flatMap(found -> Stream.of(found.group(1), found.group(2), found.group(3)))
                            .filter(Objects::nonNull)
                            .forEach(codes::add);
                }
            }
        }
        assertThat(Pattern.compile("(?m)^\\| `([A-Z_]+)` \\|")
                        .matcher(Files.readString(Run.ROOT.resolve("docs/notices.md")))
                        .results()
                        .map(found -> found.group(1)))
                .containsExactlyInAnyOrderElementsOf(codes);
    }
}
