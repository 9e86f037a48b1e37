package org.limen.core.survival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

class FollowUpTest {
    private static final double[] TIME = {0, 1, 1, 2, 2, 3, 4, 4, 5, 6};
    private static final double[] EVENT = {1, 1, 0, 0, 1, 1, 0, 1, 0, 0};

    /** R: summary(survfit(Surv(time, event) ~ 1), times = 4). */
    @Test
    void kaplanMeierMatchesRWithTiesAndATimeOfZero() {
        KaplanMeier curve = KaplanMeier.ofEvents(TIME, EVENT, Rows.filled(10, 1));
        double[] gradient = curve.riskGradient(TIME, EVENT, 4);
        assertThat(curve.after(4)).isCloseTo(0.411428571428571, within(1e-12));
        assertThat(Math.sqrt(Stats.dot(gradient, gradient))).isCloseTo(0.175590299711487, within(1e-12));
    }

    @Property(tries = 200, seed = "1")
    void intervalHazardsMultiplyToKaplanMeierOnAnyGrid(@ForAll long seed, @ForAll @IntRange(min = 1, max = 9) int cut) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = 60;
        double[] time = Rows.compute(n, i -> i == 0 ? 20 : random.nextInt(14));
        double[] event = Rows.compute(n, i -> random.nextInt(2));
        double[] weights = Rows.compute(n, i -> random.nextDouble(0.2, 5));
        FollowUp followUp = FollowUp.of(Ending.EVENT, time, event, weights, new double[] {cut, 10});
        double survival = 1;
        for (int k = 0; k < 2; k++) {
            double events = 0;
            double exposed = 0;
            for (int i = 0; i < n; i++) {
                events += followUp.last()[i] == k ? weights[i] * followUp.ended()[i] : 0;
                exposed += followUp.last()[i] > k
                        ? weights[i]
                        : followUp.last()[i] == k ? weights[i] * followUp.exposure()[i] : 0;
            }
            survival *= 1 - events / exposed;
        }
        assertThat(survival)
                .isCloseTo(KaplanMeier.ofEvents(time, event, weights).after(10), within(1e-12));
    }

    @Property(tries = 300, seed = "1")
    void competingHazardsAddUpToAalenJohansenOnAnyGrid(@ForAll long seed, @ForAll @IntRange(min = 1, max = 9) int cut) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = 60;
        double[] ending = Rows.compute(n, i -> random.nextInt(3));
        // Early competing events and late ones of interest make exposures negative.
        double[] time = Rows.compute(n, i -> i == 0 ? 20 : ending[i] == 2 ? random.nextInt(7) : random.nextInt(14));
        double[] weights = Rows.compute(n, i -> random.nextDouble(0.2, 5));
        ToDoubleBiFunction<Integer, Integer> hazard = (kind, k) -> {
            FollowUp followUp = FollowUp.of(kind, time, ending, weights, new double[] {cut, 10});
            int[] last = followUp.last();
            assertThat(Arrays.stream(followUp.exposure()).min().orElseThrow()).isNotNegative();
            return Stats.dot(weights, Rows.compute(n, i -> last[i] == k ? followUp.ended()[i] : 0))
                    / Stats.dot(
                            weights, Rows.compute(n, i -> last[i] > k ? 1 : last[i] == k ? followUp.exposure()[i] : 0));
        };
        double first = hazard.applyAsDouble(1, 0);
        assertThat(first + (1 - first - hazard.applyAsDouble(2, 0)) * hazard.applyAsDouble(1, 1))
                .isCloseTo(KaplanMeier.ofEvents(time, ending, weights).risk(10), within(1e-12));
    }

    @Property(tries = 100, seed = "1")
    void theGradientIsTheRisksDerivative(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] time = Rows.compute(30, i -> random.nextInt(10));
        double[] ending = Rows.compute(30, i -> random.nextInt(3));
        double[] weights = Rows.compute(30, i -> random.nextDouble(0.2, 5));
        KaplanMeier curve = KaplanMeier.ofEvents(time, ending, weights);
        assertThat(curve.riskGradient(time, ending, 7))
                .containsExactly(
                        Rows.compute(
                                30,
                                row -> (KaplanMeier.ofEvents(
                                                                time,
                                                                ending,
                                                                Rows.compute(
                                                                        30, i -> weights[i] + (i == row ? 1e-6 : 0)))
                                                        .risk(7)
                                                - curve.risk(7))
                                        / 1e-6),
                        within(1e-7));
    }
}
