package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Stats;

class CompetingEventsTest {
    private static final Path DATA = Run.RESOURCES.resolve("reference/competing.csv");
    private static final String ASK = "--marker marker --time time --horizon 12,20 --thresholds -9,0.5 --format csv ";
    private static final String LABELS = "--outcome status --event infection --competing death,other ";

    private static double[] column(List<Run.Row> rows, String name) {
        return rows.stream().mapToDouble(row -> row.number(name)).toArray();
    }

    @Test
    void equalsAalenJohansenInRsSurvival() throws IOException {
        List<Run.Row> expected = Run.parse(Files.readString(Run.RESOURCES.resolve("reference/competing-survival.csv")));
        List<Run.Row> found =
                Run.analyze(DATA, ASK + LABELS + "--estimator unadjusted").rows();
        assertThat(column(found, "estimate")).containsExactly(column(expected, "estimate"), within(1e-9));
        assertThat(column(found, "se")).containsExactly(column(expected, "se"), within(1e-9));
        List<Run.Row> targeted = Run.analyze(DATA, ASK + LABELS + "--estimator srtmle --learner mean --folds 1")
                .rows();
        assertThat(targeted.get(2).number("estimate")).isCloseTo(expected.get(2).number("estimate"), within(1e-9));
    }

    @Test
    void theKindsOfEventAddUpToAnyEvent() throws IOException {
        String options = ASK + "--estimator unadjusted --outcome status ";
        double[] sum = column(
                Run.analyze(DATA, options + "--event infection --competing death,other")
                        .rows(),
                "estimate");
        Stats.addScaled(
                sum,
                1,
                column(
                        Run.analyze(DATA, options + "--event death --competing infection,other")
                                .rows(),
                        "estimate"));
        Stats.addScaled(
                sum,
                1,
                column(
                        Run.analyze(DATA, options + "--event other --competing infection,death")
                                .rows(),
                        "estimate"));
        String any = Files.readString(DATA).replaceAll("infection|death|other", "any");
        assertThat(sum)
                .containsExactly(
                        column(Run.analyzeText(any, options + "--event any").rows(), "estimate"), within(1e-12));
    }

    @Test
    void aCensoringCodeCanCompete() throws IOException {
        String coded = Files.readString(DATA)
                .replace("status", "CNSR")
                .replace("infection", "0")
                .replace("censored", "1")
                .replace("death", "2")
                .replace("other", "3");
        assertThat(Run.analyzeText(coded, ASK + "--censor CNSR --competing 2,3 --learner glm --covariates w")
                        .succeeded())
                .isEqualTo(Run.analyze(DATA, ASK + LABELS + "--learner glm --covariates w")
                        .succeeded());
    }

    @Test
    void noKindOfEventIsCensoredInSilence() {
        Run.analyze(DATA, ASK + "--outcome status --event infection --competing deth,other")
                .refused("'deth'", "'death'");
        assertThat(Run.analyze(
                                DATA,
                                ASK + "--outcome status --event infection --competing death --estimator unadjusted")
                        .err())
                .contains("taken as censoring", "'other'");
        Run.analyze(DATA, "--marker marker " + LABELS).refused("--time");
    }

    @Test
    void competingEventsThatWereNeverSampledAreNotIgnored() throws IOException {
        Run run =
                Run.analyzeText(Files.readString(DATA).replaceAll("(?m)^[^,]*(,.*(death|other))$", "$1"), ASK + LABELS);
        assertThat(run.rows()).allMatch(row -> row.text("all_statuses").contains("UNSAMPLED_GROUP"));
        assertThat(run.notices()).contains("UNSAMPLED_GROUP");
    }

    /** Each death stands for three, so the weighted sample is the cohort itself. */
    @Test
    void eachKindOfEndingIsWeightedByItsOwnRate() throws IOException {
        String whole = Files.readString(DATA).replaceAll("(?m)^.*death$", "$0\n$0\n$0");
        String sampled = Files.readString(DATA).replaceAll("(?m)^[^,]*(,.*death)$", "$0\n$1\n$1");
        String options =
                ASK + "--id none --estimator unadjusted --sampling ipw --outcome status --event infection --competing ";
        for (String competing : List.of("death,other", "other --sampling-strata status")) {
            assertThat(column(Run.analyzeText(sampled, options + competing).rows(), "estimate"))
                    .containsExactly(
                            column(Run.analyzeText(whole, options + competing).rows(), "estimate"), within(1e-12));
        }
    }
}
