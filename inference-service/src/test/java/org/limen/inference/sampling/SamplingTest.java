package org.limen.inference.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Variable;
import org.limen.inference.study.Cohort;
import org.limen.inference.study.Cohorts;
import org.limen.inference.study.Outcome;
import org.limen.inference.study.SamplingRule;

class SamplingTest {
    private static final int ROWS = 3000;
    private static final Outcome ONE_IN_TWENTY = Cohorts.binary(ROWS, i -> i % 20 == 0);

    private static double[] markers(IntPredicate sampled) {
        return Rows.compute(ROWS, i -> sampled.test(i) ? i : Double.NaN);
    }

    @Property(tries = 25, seed = "1", shrinking = ShrinkingMode.OFF)
    void estimatedWeightsAddUpToEachStratum(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Variable site = Cohorts.factor("site", Rows.compute(ROWS, i -> i % 3));
        Cohort cohort =
                Cohorts.of(markers(i -> random.nextDouble() < (i % 20 == 0 ? 0.9 : 0.1 * (1 + i % 3))), ONE_IN_TWENTY);
        Weighting weighting = Cohorts.sampled(cohort, Optional.empty(), site).weighting();
        double[] totals = new double[6];
        IntStream.range(0, weighting.sampled().length)
                .forEach(s -> totals[weighting.sampled()[s] % 3 + (weighting.sampled()[s] % 20 == 0 ? 3 : 0)] +=
                        weighting.weights()[s]);
        assertThat(totals).containsExactly(new double[] {950, 950, 950, 50, 50, 50}, within(1e-8));
    }

    @Test
    void aStratumWithoutMarkersIsRefused() {
        Cohort cohort = Cohorts.of(markers(i -> i % 3 > 0), ONE_IN_TWENTY);
        assertThatThrownBy(() -> Cohorts.sampled(
                        cohort, Optional.empty(), Cohorts.factor("site", Rows.compute(ROWS, i -> i % 3))))
                .isInstanceOfSatisfying(
                        InvalidInput.class,
                        fault -> assertThat(fault.reason()).isEqualTo(InvalidInput.Reason.EMPTY_STRATUM));
    }

    @Test
    void unsampledDropoutsGetNoWeightAndTheSampleKeepsKaplanAndMeiersRisk() {
        double[] events = Rows.compute(ROWS, i -> i % 20 == 0 ? 1 : 0);
        double[] time = Rows.compute(ROWS, i -> i % 20 == 0 ? 6 : i % 4 == 1 ? 3 : 10);
        Outcome outcome = new Outcome.TimeToEvent(events, time, new double[] {9});
        Sampling sampling = Sampling.of(
                Cohorts.of(markers(i -> i % 20 == 0 || i % 8 == 2), outcome),
                Optional.empty(),
                List.of(),
                SamplingRule.AS_GIVEN,
                notice -> {});
        Weighting weighting = sampling.weigh(Sampling.Models.unfitted(ROWS));
        assertThat(sampling.dropouts().orElseThrow().rows()).hasSize(750);
        assertThat(weighting.sample().outcome().crudeRisk(weighting.weights())).isCloseTo(150 / 2250.0, within(1e-9));
    }

    @Test
    void rowsThatAreOnlyTheSampleAreNotTakenForTheCohort() {
        Optional<double[]> weights = Optional.of(Rows.compute(ROWS, i -> i % 20 == 0 ? 1 : 7));
        assertThat(Cohorts.sampled(Cohorts.of(markers(i -> true), ONE_IN_TWENTY), weights)
                        .sampling()
                        .isOfWholeCohort())
                .isFalse();
        assertThat(Cohorts.sampled(Cohorts.of(markers(i -> i % 20 == 0 || i % 7 == 1), ONE_IN_TWENTY), weights)
                        .sampling()
                        .isOfWholeCohort())
                .isTrue();
    }
}
