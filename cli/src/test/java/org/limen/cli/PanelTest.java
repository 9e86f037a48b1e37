package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.limen.core.message.Text;
import org.limen.core.numeric.Logistic;

/** Several markers, groups and horizons at once. */
class PanelTest {
    private static final String QUESTION =
            "--outcome y --time t --horizon 5,8 --covariates age,site --by sex --reference arm=placebo --thresholds=-0.5,0,0.5"
                    + " --learner ridge --folds 2 --contrast groups,overall --ratios --marker ";

    /** One site has no markers. The marker c lacks more rows than a, b and d, and so has a design of its own. */
    private static String trial() {
        SplittableRandom random = new SplittableRandom(1);
        return "arm,sex,age,site,t,y,a,b,c,d\n"
                + IntStream.range(0, 3_000)
                        .mapToObj(i -> {
                            double response = random.nextGaussian();
                            boolean isCase = random.nextDouble() < Logistic.expit(-1.5 - response);
                            boolean sampled = i % 3 > 0 && i % 5 > 0 && (isCase || random.nextDouble() < 0.4);
                            return (i % 3 == 0 ? "placebo," : "vaccine,") + (i % 2 == 0 ? "F," : "M,")
                                    + random.nextInt(20, 70) + ",s" + i % 5 + ","
                                    + (isCase || i % 11 == 0 ? random.nextInt(1, 10) : 10) + (isCase ? ",1," : ",0,")
                                    + IntStream.range(0, 4)
                                            .mapToObj(m -> sampled && (m != 2 || i % 7 > 0)
                                                    ? Text.rounded(response + random.nextGaussian(), 4)
                                                    : "")
                                            .collect(Collectors.joining(","));
                        })
                        .collect(Collectors.joining("\n"));
    }

    @Test
    void theBitsDoNotDependOnWhatRunsSideBySide() {
        assertThat(Run.analyzeText(trial(), QUESTION + "a,b,c,d --format json --threads 7")
                        .succeeded())
                .isEqualTo(Run.analyzeText(trial(), QUESTION + "a,b,c,d --format json --threads 1")
                        .succeeded());
    }

    @Test
    void aMarkerThatSharesADesignGetsItsOwnRowsAndWarnings() {
        Run together = Run.analyzeText(trial(), QUESTION + "a,b,c,d --format csv");
        for (String marker : List.of("b", "c")) {
            assertThat(together.succeeded().lines().filter(line -> line.matches("[FM]," + marker + ",.*")))
                    .isNotEmpty()
                    .containsExactlyElementsOf(Run.analyzeText(trial(), QUESTION + marker + " --format csv")
                            .succeeded()
                            .lines()
                            .skip(1)
                            .toList());
            assertThat(together.err())
                    .contains("[group 'M', marker '" + marker + "'] A part of the cohort has no markers");
        }
    }
}
