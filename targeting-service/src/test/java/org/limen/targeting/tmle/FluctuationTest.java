package org.limen.targeting.tmle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

class FluctuationTest {
    @Property(tries = 300, seed = "1")
    void solvesItsScoreEvenFromOffsetsAtZeroAndOne(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] extremes = {0, 1e-300, 1e-12, 0.3, 1 - 1e-12, 1};
        double[] initial = Rows.compute(30, i -> extremes[random.nextInt(extremes.length)]);
        double rate = random.nextInt(3) / 2.0;
        double[] y = Rows.compute(30, i -> random.nextDouble() < rate ? 1 : 0);
        double[] weights = Rows.compute(30, i -> Math.exp(3 * random.nextGaussian()));
        double[] targeted = Fluctuation.shifted(initial, Fluctuation.oddsRatio(y, initial, weights));
        assertThat(Stats.mean(targeted, weights)).isCloseTo(Stats.mean(y, weights), within(1e-10));
    }

    @Property(tries = 100, seed = "1")
    void withNobodyCensoredTheHazardResidualIsTheBinaryOne(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = 40;
        double[] time = Rows.compute(n, i -> i < 2 ? 5 * i : random.nextDouble(6));
        double[] event = Rows.compute(n, i -> time[i] < 3 ? 1 : 0);
        double[][] hazards = IntStream.range(0, 3)
                .mapToObj(k -> random.doubles(n, 0.01, 0.6).toArray())
                .toArray(double[][]::new);
        double[] weights = random.doubles(n, 0.5, 2).toArray();
        OutcomeModel.Targeted targeted = new CensoredOutcome(
                        new Data(new double[n], event, time, 3),
                        weights,
                        new double[] {1, 2, 3},
                        new CensoredOutcome.Hazards(hazards, new double[0][], new double[3][n]),
                        0.01)
                .target(weights);
        assertThat(targeted.residual())
                .containsExactly(Rows.compute(n, i -> event[i] - targeted.prediction()[i]), within(1e-12));
        assertThat(Stats.dot(weights, targeted.residual())).isCloseTo(0, within(1e-9));
    }

    @Property(tries = 50, seed = "1")
    void soItIsWithCompetingEvents(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = 40;
        double[] time = Rows.compute(n, i -> i < 2 ? 5 * i : random.nextDouble(6));
        double[] ending = Rows.compute(n, i -> time[i] < 3 ? 1 + i % 2 : 0);
        Supplier<double[][]> hazards = () -> IntStream.range(0, 3)
                .mapToObj(k -> random.doubles(n, 0.01, 0.6).toArray())
                .toArray(double[][]::new);
        double[] weights = random.doubles(n, 0.5, 2).toArray();
        OutcomeModel.Targeted targeted = new CensoredOutcome(
                        new Data(new double[n], ending, time, 3),
                        weights,
                        new double[] {1, 2, 3},
                        new CensoredOutcome.Hazards(hazards.get(), hazards.get(), new double[3][n]),
                        0.01)
                .target(weights);
        assertThat(targeted.residual())
                .containsExactly(Rows.compute(n, i -> ending[i] % 2 - targeted.prediction()[i]), within(1e-12));
        assertThat(Stats.dot(weights, targeted.residual())).isCloseTo(0, within(1e-9));
    }

    /** For a weighted mean under stratified sampling, the variance is known: between strata, plus within over n_s. */
    @Test
    void estimatedWeightsGetTheTextbookTwoPhaseVariance() {
        int[] sampled = {0, 1, 2, 3, 10, 11};
        double[] y = {1, 1, 1, 0, 0, 1};
        int[] strata = IntStream.range(0, 40).map(i -> i < 10 ? 0 : 1).toArray();
        Data data = new Data(new double[6], y, new double[0], 0);
        SamplingDesign.Result result = new TwoPhaseDesign(
                        sampled, Rows.compute(40, i -> i < 10 ? 4 / 10.0 : 2 / 30.0), strata, Rows.filled(40, 1))
                .estimate(
                        weights -> new Estimators(Rows.filled(6, 1), Rows.filled(6, 1), 0).unadjusted(data, weights),
                        new double[0]);
        double mean = 0.25 * 0.75 + 0.75 * 0.5;
        double between = (0.25 * Math.pow(0.75 - mean, 2) + 0.75 * Math.pow(0.5 - mean, 2)) / 40;
        double inside = 0.25 * 0.25 * (0.75 * 0.25) / 4 + 0.75 * 0.75 * 0.25 / 2;
        assertThat(result.value()).isCloseTo(mean, within(1e-12));
        assertThat(Stats.dot(result.influence(), result.influence()) / 1600).isCloseTo(between + inside, within(1e-12));
    }
}
