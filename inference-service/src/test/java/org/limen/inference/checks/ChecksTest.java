package org.limen.inference.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.core.message.Notice;
import org.limen.core.message.Status;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.WeightedCohort;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Cohorts;
import org.limen.inference.study.Doubt;
import org.limen.inference.study.Outcome;
import org.limen.inference.study.Units;

/** Each check finds its own fault, and none speaks of a sound cohort. One row in twenty is a case. */
class ChecksTest {
    private static final int ROWS = 4000;
    private static final Outcome OUTCOME = Cohorts.binary(ROWS, i -> i % 20 == 0);
    private static final Optional<double[]> PROTOCOL = Optional.of(Rows.compute(ROWS, i -> i % 20 == 0 ? 1 : 7));

    private static Cohort cohort(IntPredicate sampled) {
        return Cohorts.of(Rows.compute(ROWS, i -> sampled.test(i) ? i : Double.NaN), OUTCOME);
    }

    private static List<String> codes(WeightedCohort cohort) {
        return codes(Stream.concat(Check.OF_DESIGN.stream(), Check.OF_MARKER.stream())
                .flatMap(check -> check.of(cohort).stream())
                .toList());
    }

    private static List<String> codes(List<Doubt> doubts) {
        return doubts.stream().map(doubt -> doubt.notice().code()).toList();
    }

    @Test
    void aCaseCohortSampleIsSoundUntilHalfItsCasesAssaysAreLost() {
        assertThat(codes(Cohorts.sampled(cohort(i -> i % 20 == 0 || i % 7 == 1), PROTOCOL)))
                .isEmpty();
        Cohort lost = cohort(i -> i % 20 == 0 ? i % 40 == 0 : i % 7 == 1);
        assertThat(codes(Cohorts.sampled(lost, PROTOCOL))).containsExactly("WEIGHTS_DO_NOT_MATCH_COHORT");
        assertThat(codes(Cohorts.sampled(lost, Optional.empty()))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"4,true", "5,false"})
    void aStratumIsThinWithUnderFiveMarkers(int controls, boolean thin) {
        Cohort cohort = cohort(i -> i % 20 == 0 || (i < 400 ? i <= controls : i % 7 == 1));
        List<Doubt> doubts = ThinStrata.of(Cohorts.sampled(
                cohort, Optional.empty(), Cohorts.factor("site", Rows.compute(ROWS, i -> i < 400 ? 0 : 1))));
        assertThat(doubts).extracting(Doubt::status).isEqualTo(thin ? List.of(Status.THIN_STRATUM) : List.of());
    }

    @ParameterizedTest
    @CsvSource({"9,true", "10,false"})
    void clustersAreFewUnderTen(int clusters, boolean few) {
        Cohort cohort = new Cohort(
                "all",
                "",
                new double[ROWS],
                OUTCOME,
                List.of(),
                List.of(),
                Units.clusters(Variable.numeric("village", Rows.compute(ROWS, i -> i % clusters))),
                Optional.empty());
        assertThat(codes(FewClusters.of(Cohorts.weighted(cohort))))
                .isEqualTo(few ? List.of("FEW_CLUSTERS") : List.of());
    }

    @Test
    void blanksMatterOnlyInACovariateThatConfounds() {
        SplittableRandom random = new SplittableRandom(1);
        double[] w = Rows.compute(ROWS, i -> random.nextGaussian());
        Outcome outcome = Cohorts.binary(ROWS, i -> random.nextDouble() < Logistic.expit(-2 + w[i]));
        Variable blanked = Variable.numeric("w", Rows.compute(ROWS, i -> i % 2 == 0 ? w[i] : Double.NaN));
        IntFunction<List<Doubt>> reaching = slope -> BlankCovariates.of(Cohorts.weighted(Cohorts.of(
                        Rows.compute(ROWS, i -> slope * w[i] + random.nextGaussian()), outcome, blanked)))
                .stream()
                .filter(doubt -> doubt.reaches().test(new Doubt.Row(0, 0, true, 0.1)))
                .toList();
        assertThat(reaching.apply(0)).isEmpty();
        assertThat(reaching.apply(1))
                .extracting(Doubt::notice)
                .extracting(Notice::code, Notice::column)
                .containsExactly(tuple("BLANK_CONFOUNDER", "w"));
    }

    @Test
    void theReferenceArmMissesOnlyACovariateThatPredictsTheOutcome() {
        Weighting arm = Cohorts.whole(Cohorts.of(
                new double[ROWS],
                OUTCOME,
                Variable.numeric("frail", Rows.compute(ROWS, i -> i % 4 == 0 ? 1 : 0)),
                Variable.numeric("noise", Rows.compute(ROWS, i -> i / 20 % 2))));
        assertThat(codes(ReferenceCovariates.ofCommonPopulation(arm, List.of("frail"))))
                .containsExactly("REFERENCE_NOT_ADJUSTED");
        assertThat(ReferenceCovariates.ofCommonPopulation(arm, List.of("noise")))
                .isEmpty();
    }

    @Test
    void armsDifferByTheirStandardizedDifference() {
        DoubleFunction<Weighting> arm = shift -> Cohorts.whole(Cohorts.of(
                new double[ROWS],
                OUTCOME,
                Variable.numeric("age", Rows.compute(ROWS, i -> shift + (i % 100) / 28.87))));
        assertThat(ArmComparison.of(arm.apply(0), arm.apply(0.02), true, 0.2)).isEmpty();
        assertThat(ArmComparison.of(arm.apply(0), arm.apply(0.3), true, 0.2)
                        .orElseThrow()
                        .distance())
                .isCloseTo(0.3, within(0.04));
    }
}
