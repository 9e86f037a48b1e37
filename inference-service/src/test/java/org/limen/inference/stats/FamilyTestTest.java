package org.limen.inference.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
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
