package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.core.numeric.Stats;

class DetailsTest {
    private static final String ASK =
            "--marker titer --outcome infection --covariates age,sex --reference arm=placebo --where age>=30 --learner glm"
                    + " --estimator srtmle --thresholds 30,100 --bin-edges 50 --format csv";

    @TempDir
    Path folder;

    private List<Run.Row> table(String name, Predicate<Run.Row> wanted) throws IOException {
        return Run.parse(Files.readString(folder.resolve(name + ".csv"))).stream()
                .filter(wanted)
                .toList();
    }

    private double[] influence(String threshold) throws IOException {
        return table("influence", row -> row.text("threshold").equals(threshold)).stream()
                .mapToDouble(row -> row.number("influence"))
                .toArray();
    }

    @Test
    void theDetailsGiveTheResultsErrorsAndPointAtTheFilesRows() throws IOException {
        Run run = Run.analyze(Run.EXAMPLE, ASK, "--details", folder);
        assertThat(run.succeeded()).isEqualTo(Run.analyze(Run.EXAMPLE, ASK).succeeded());
        double[] first = influence("30");
        double squared = Math.pow(first.length, 2);
        assertThat(Math.sqrt(Stats.dot(first, first) / squared))
                .isCloseTo(run.rows().get(0).number("se"), within(1e-12));
        assertThat(table(
                        "covariance",
                        row -> row.text("threshold").equals("30")
                                && row.text("other_threshold").equals("100")))
                .singleElement()
                .satisfies(row -> assertThat(row.number("covariance"))
                        .isCloseTo(Stats.dot(first, influence("100")) / squared, within(1e-15)));
        List<Run.Row> people = Run.parse(Files.readString(Path.of(Run.EXAMPLE)));
        Function<Run.Row, Run.Row> person = row -> people.get((int) row.number("row") - 1);
        assertThat(table("folds", row -> true))
                .hasSize((int)
                        people.stream().filter(row -> row.number("age") >= 30).count())
                .allMatch(row -> person.apply(row).number("age") >= 30
                        && person.apply(row).text("arm").equals("placebo")
                                == row.text("marker").isEmpty());
        assertThat(table("nuisances", row -> !row.text("marker").isEmpty()))
                .isNotEmpty()
                .noneMatch(row -> person.apply(row).text("titer").isEmpty());
        assertThat(table("weights", row -> person.apply(row).text("infection").equals("1")))
                .allMatch(row -> row.number("weight") == 1);
    }

    @Test
    void theyNeverEnterTheSavedResult() {
        String json = ASK.replace("csv", "json");
        assertThat(Run.analyze(Run.EXAMPLE, json, "--details", folder).succeeded())
                .isEqualTo(Run.analyze(Run.EXAMPLE, json).succeeded());
    }
}
