package org.limen.inference.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.core.numeric.Rows;
import org.limen.core.work.Cancellation;

class FamilyTestTest {
    private static final Confidence CONFIDENCE = new Confidence(0.95, true, false, 1, Cancellation.NEVER);

    /** One difference, whose error lies on one of four units. */
    private static FlatTest test(double z, int unit) {
        double[] error = new double[4];
        error[unit] = 1;
        return new FlatTest(2 * Normal.tail(z), z, List.of(Influence.of("people", error, Rows.all(4), 4)), 0);
    }

    @Test
    void independentMarkersGetSidaksStepDown() {
        List<FamilyTest> found = FamilyTest.of(List.of(test(2, 0), test(3, 1), test(1, 2)), CONFIDENCE);
        assertThat(found.get(1).stepDown()).isCloseTo(1 - Math.pow(1 - 2 * Normal.tail(3), 3), within(1e-4));
        assertThat(found.get(0).stepDown()).isCloseTo(1 - Math.pow(1 - 2 * Normal.tail(2), 2), within(1e-3));
        assertThat(found.get(2).stepDown()).isEqualTo(2 * Normal.tail(1));
        assertThat(found.get(0).falseDiscovery()).isCloseTo(3 * Normal.tail(2), within(1e-12));
    }

    @Test
    void copiesOfOneMarkerCostNothingAndOneWithoutATestIsLeftOut() {
        List<FamilyTest> found = FamilyTest.of(
                List.of(test(2, 0), new FlatTest(Double.NaN, Double.NaN, List.of(), 0), test(2, 0)), CONFIDENCE);
        assertThat(found.get(0).stepDown()).isCloseTo(2 * Normal.tail(2), within(1e-4));
        assertThat(found.get(1).stepDown()).isNaN();
    }

    /** With a common factor f the errors are independent, so the exact tail is one integral over f. */
    @ParameterizedTest
    @CsvSource({"30, 0.9, 2.5", "300, 0.5, 3", "900, 0.3, 4.5", "2500, 0.6, 3.7", "900, 0, 4"})
    void equallyCorrelatedErrorsGetTheirExactTailAtAnySize(int count, double correlation, double c) {
        List<Influence> family = IntStream.range(0, count)
                .mapToObj(k -> Influence.of(
                        "people",
                        Rows.compute(
                                count + 1,
                                i -> i == count ? Math.sqrt(correlation) : i == k ? Math.sqrt(1 - correlation) : 0),
                        Rows.all(count + 1),
                        count + 1))
                .toList();
        FamilyMaximum maximum = new FamilyMaximum(family, 1, Cancellation.NEVER);
        for (int first : new int[] {0, count - 10}) {
            double exact = 0;
            for (double f = -9; f < 9; f += 0.01) {
                double mean = f * Math.sqrt(correlation);
                double beyond = Normal.tail((c - mean) / Math.sqrt(1 - correlation))
                        + Normal.tail((c + mean) / Math.sqrt(1 - correlation));
                exact += 0.01
                        * Math.exp(-f * f / 2)
                        / Math.sqrt(2 * Math.PI)
                        * (1 - Math.pow(1 - beyond, count - first));
            }
            assertThat(maximum.tail(c, first)).isCloseTo(exact, withinPercentage(6));
        }
    }

    @Property(tries = 20, seed = "15")
    void thinningKeepsCorrelations(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = 30_000;
        double[] first = Rows.compute(n, i -> random.nextGaussian());
        double[] second = Rows.compute(n, i -> 0.6 * first[i] + 0.8 * random.nextGaussian());
        double[][] covariance = Influence.covariance(
                Stream.of(first, second)
                        .map(error ->
                                Influence.of("people", error, Rows.all(n), n).thinned(seed))
                        .toList(),
                Cancellation.NEVER);
        assertThat(covariance[0][1] / Math.sqrt(covariance[0][0] * covariance[1][1]))
                .isCloseTo(0.6, within(0.05));
    }
}
