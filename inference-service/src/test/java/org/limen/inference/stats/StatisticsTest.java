package org.limen.inference.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.core.numeric.Rows;
import org.limen.core.work.Cancellation;

class StatisticsTest {
    /** R: p.adjust(p, "BH"). */
    @Test
    void falseDiscoveryMatchesR() {
        assertThat(Multiplicity.falseDiscovery(new double[] {0.01, 0.04, 0.03, 0.005, 0.2, 0.04, 0.9}))
                .containsExactly(
                        new double[] {0.035, 0.056, 0.056, 0.035, 0.233333333333333, 0.056, 0.9}, within(1e-14));
    }

    /** R: isoreg(y)$yf and -isoreg(-y)$yf. */
    @Test
    void isotonicMatchesR() {
        double[] y = {0.3, 0.1, 0.4, 0.35, 0.2, 0.6, 0.5};
        assertThat(Isotonic.fit(y, true))
                .containsExactly(
                        new double[] {0.2, 0.2, 0.316666666666667, 0.316666666666667, 0.316666666666667, 0.55, 0.55},
                        within(1e-14));
        assertThat(Isotonic.fit(y, false)).containsExactly(Rows.filled(7, 0.35), within(1e-14));
    }

    /** RR + sqrt(RR (RR - 1)), by hand. */
    @ParameterizedTest
    @CsvSource({"3.9,7.263034", "0.5,3.414214", "1,1"})
    void eValueFollowsThePublishedFormula(double ratio, double expected) {
        assertThat(Comparison.eValue(ratio)).isCloseTo(expected, within(1e-6));
    }

    @Test
    void forIndependentStatisticsStepDownIsHolmSidak() {
        double[] z = {1, 3, 2};
        GaussianMaximum maximum =
                new GaussianMaximum(new double[][] {{1, 0, 0}, {0, 4, 0}, {0, 0, 9}}, 1, Cancellation.NEVER);
        assertThat(Multiplicity.stepDown(z, Rows.all(3), maximum))
                .containsExactly(
                        new double[] {0.158655, 1 - Math.pow(1 - 0.0013499, 3), 1 - Math.pow(1 - 0.0227501, 2)},
                        within(2e-4));
        assertThat(Multiplicity.fixedSequence(new double[] {0.01, 0.2, 0.03}, new int[] {2, 1, 0}))
                .containsExactly(0.2, 0.2, 0.03);
    }

    @Test
    void copiesOfOneEstimateNeedNoMultiplicityCorrection() {
        double[][] singular = {{1, 1, 1}, {1, 1, 1}, {1, 1, 1}};
        assertThat(new GaussianMaximum(singular, 1, Cancellation.NEVER).quantile(0.05, Rows.all(3), true))
                .isCloseTo(1.959964, within(1e-4));
    }

    /** Nested thresholds give a standardized Brownian motion, which plain simulation can draw without any factoring. */
    @Test
    void aFineGridsCriticalValueAgreesWithPlainSimulation() {
        int count = 60;
        SplittableRandom random = new SplittableRandom(2);
        double[] maxima = Rows.compute(500_000, draw -> {
            double sum = 0;
            double largest = 0;
            for (int k = 1; k <= count; k++) {
                sum += random.nextGaussian();
                largest = Math.max(largest, sum * sum / k);
            }
            return Math.sqrt(largest);
        });
        Arrays.sort(maxima);
        double[][] covariance = IntStream.range(0, count)
                .mapToObj(j -> Rows.compute(count, k -> Math.min(j, k) + 1))
                .toArray(double[][]::new);
        assertThat(new GaussianMaximum(covariance, 1, Cancellation.NEVER).quantile(0.05, Rows.all(count), true))
                .isCloseTo(maxima[475_000], within(0.01));
    }
}
