package org.limen.core.survival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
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
        FollowUp followUp = FollowUp.ofEvents(time, event, weights, new double[] {cut, 10});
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
}
