package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limen.core.numeric.Logistic;

/** What must hold between two analyses of the same data. */
class IdentitiesTest {
    private static final String QUICK = " --learner gam --format csv";
    private static final String ROLES = "--marker A --outcome Y --covariates W1,W2 ";

    static String simulated(String design, int rows, long seed) {
        return Run.of(new byte[0], "simulate " + design + " --rows " + rows + " --seed " + seed)
                .succeeded();
    }

    static String withColumn(String table, String name, Function<Run.Row, Object> cell) {
        List<String> lines = table.lines().toList();
        List<Run.Row> rows = Run.parse(table);
        return IntStream.range(0, lines.size())
                .mapToObj(i -> lines.get(i) + "," + (i == 0 ? name : cell.apply(rows.get(i - 1))))
                .collect(Collectors.joining("\n"));
    }

    private static double[] column(List<Run.Row> rows, String name) {
        return rows.stream().mapToDouble(row -> row.number(name)).toArray();
    }

    private static void agree(List<Run.Row> a, List<Run.Row> b, double tolerance) {
        for (String name : List.of("estimate", "se")) {
            assertThat(column(a, name)).isNotEmpty().containsExactly(column(b, name), within(tolerance));
        }
    }

    /** The last threshold leaves a share of rows under the usual floor, which must not shrink the standard error. */
    @Property(tries = 8, seed = "1")
    void withNothingToAdjustForTheTmleIsTheUnadjustedEstimator(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        String table = IntStream.range(0, 150)
                .mapToObj(i -> i + "," + (i > 146 ? i % 2 : random.nextInt(2)))
                .collect(Collectors.joining("\n", "A,Y\n", ""));
        List<Run.Row> rows = Run.analyzeText(table, "--marker A --outcome Y --thresholds 0,70,142 --format csv")
                .rows();
        agree(rows.subList(0, 3), rows.subList(3, 6), 1e-9);
    }

    @Property(tries = 5, seed = "1")
    void scalingTheWeightsChangesNothing(@ForAll long seed, @ForAll @DoubleRange(min = 0.01, max = 1000) double scale) {
        String table = simulated("missingness", 400, seed);
        DoubleFunction<List<Run.Row>> scaled = factor -> Run.analyzeText(
                        withColumn(table, "w", row -> factor * (1 + 2 * row.number("W2"))),
                        ROLES + "--weights w --thresholds 0,0.7 --estimator srtmle,bintmle,unadjusted" + QUICK)
                .rows();
        agree(scaled.apply(1), scaled.apply(scale), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"per-threshold", "pooled", "hazard"})
    void threadsAndBatchingDoNotChangeABit(String strategy) {
        String table = simulated("case-control", 3000, 1);
        String options = ROLES + "--grid 7 --repeats 2 --folds 2 --estimator srtmle,bintmle --format json --strategy "
                + strategy + " --threads ";
        assertThat(Run.analyzeText(table, options + 1).succeeded())
                .isEqualTo(Run.analyzeText(table, options + 3).succeeded());
    }

    @Test
    void belowIsAboveOfTheNegatedMarker() {
        String table = withColumn(simulated("rare", 1500, 1), "B", row -> -row.number("A"));
        agree(
                Run.analyzeText(table, ROLES + "--direction below --thresholds 0.3" + QUICK)
                        .rows(),
                Run.analyzeText(table, "--marker B --outcome Y --covariates W1,W2 --thresholds -0.3" + QUICK)
                        .rows(),
                0);
    }

    @Test
    void aBoundedOutcomeIsTheUnitOneRescaled() {
        String table = withColumn(
                withColumn(simulated("flat", 300, 1), "U", row -> Logistic.expit(row.number("W2") - row.number("A"))),
                "S",
                row -> 10 + 40 * row.number("U"));
        Run.Row unit = Run.analyzeText(table, "--marker A --covariates W1 --thresholds 0 --outcome U" + QUICK)
                .rows()
                .get(0);
        Run.Row score = Run.analyzeText(
                        table, "--marker A --covariates W1 --thresholds 0 --outcome S --outcome-range 10,50" + QUICK)
                .rows()
                .get(0);
        assertThat(score.number("band_upper")).isCloseTo(10 + 40 * unit.number("band_upper"), within(1e-7));
        assertThat(score.number("se")).isCloseTo(40 * unit.number("se"), within(1e-7));
    }

    @Test
    void aGroupIsItsOwnFilteredAnalysisAndGroupsAreIndependent() {
        String table = simulated("missingness", 1500, 1);
        String options = "--marker A --outcome Y --covariates W1 --thresholds 0.5 --estimator srtmle" + QUICK;
        List<Run.Row> groups = Run.analyzeText(table, options + " --by W2").rows();
        agree(
                groups.subList(1, 2),
                Run.analyzeText(table, options + " --where W2=1").rows(),
                0);
        Run.Row contrast = Run.analyzeText(table, options + " --by W2 --contrast groups --table contrasts")
                .rows()
                .get(0);
        assertThat(contrast.number("difference_se"))
                .isCloseTo(Math.hypot(groups.get(0).number("se"), groups.get(1).number("se")), within(1e-12));
    }

    @Test
    void overallRiskIsTheRiskAtTheLowestThreshold() {
        String table = simulated("rare", 2000, 1);
        String options = ROLES + "--thresholds -9,0 --estimator unadjusted --table contrasts" + QUICK;
        Run.Row overall =
                Run.analyzeText(table, options + " --contrast overall").rows().get(1);
        assertThat(overall.number("ratio_se"))
                .isCloseTo(
                        Run.analyzeText(table, options + " --versus-threshold -9")
                                .rows()
                                .get(1)
                                .number("ratio_se"),
                        within(1e-12));
    }

    @Test
    void copiesOfEveryRowInOneClusterAddNothing() {
        AtomicInteger ids = new AtomicInteger();
        String table = withColumn(simulated("rare", 600, 1), "id", row -> ids.incrementAndGet());
        String options = ROLES + "--thresholds -1,0 --learner glm --folds 1 --truncate 0.01 --format csv";
        agree(
                Run.analyzeText(table + table.substring(table.indexOf('\n')), options + " --cluster id")
                        .rows(),
                Run.analyzeText(table, options).rows(),
                1e-8);
    }

    @Test
    void withNobodyCensoredTimeToEventAgreesWithTheBinaryAnalysis() {
        SplittableRandom random = new SplittableRandom(1);
        String table = withColumn(
                simulated("interaction", 2000, 1), "T", row -> row.number("Y") == 1 ? random.nextInt(100) : 100);
        List<Run.Row> binary = Run.analyzeText(table, ROLES + "--thresholds -0.5,0.5 --format csv")
                .rows();
        agree(
                Run.analyzeText(table, ROLES + "--thresholds -0.5,0.5 --format csv --time T --horizon 100")
                        .rows(),
                binary,
                0.25 * binary.get(0).number("se"));
    }

    /** At the lowest threshold, a bootstrap that fixed the number of cases would give a standard error of 0. */
    @Test
    void theBootstrapAgreesWithTheInfluenceFunctionUnderCaseControlSampling() {
        for (Run.Row row : Run.analyzeText(
                        simulated("case-control", 6000, 1),
                        "--marker A --outcome Y --thresholds 0,0.2 --estimator unadjusted --sampling ipw --bootstrap 2000 --format csv")
                .rows()) {
            assertThat(row.number("bootstrap_se")).isCloseTo(row.number("se"), withinPercentage(6));
            assertThat(row.number("bootstrap_band_upper")).isGreaterThanOrEqualTo(row.number("bootstrap_upper"));
        }
    }
}
