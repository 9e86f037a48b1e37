package org.limen.inference.estimand.marker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Rows;

class MarkerShapeTest {

    private static MarkerShape shape(long seed, DoubleUnaryOperator assay) {
        SplittableRandom random = new SplittableRandom(seed);
        return new MarkerShape(Rows.compute(600, i -> assay.applyAsDouble(random.nextGaussian())), Rows.filled(600, 1));
    }

    @Property(tries = 50, seed = "1")
    void aTieAtALimitIsLeftOutOfTheRange(@ForAll long seed, @ForAll @DoubleRange(min = -1.3, max = 0.5) double limit) {
        MarkerShape shape = shape(seed, a -> a < limit ? limit - 0.3 : a);

        assertThat(shape.limits()).containsExactly(limit - 0.3);
        assertThat(shape.quantile(0)).isGreaterThanOrEqualTo(limit).isEqualTo(shape.beside(limit - 0.3));
        assertThat(shape.spans(limit - 0.15)).isFalse();
        assertThat(shape.snapped(limit - 0.3 + 1e-5)).isEqualTo(limit - 0.3);
    }

    @Test
    void aDilutionSeriesHasOnlyItsSteps() {
        MarkerShape shape = shape(2, a -> Math.max(-1, Math.rint(2 * a) / 2));

        assertThat(shape.isInSteps()).isTrue();
        assertThat(shape.limits()).containsExactly(-1);
        assertThat(shape.spans(0.5)).isTrue();
        assertThat(shape.spans(0.25)).isFalse();
    }

    @Test
    void theGapBetweenTwoClustersIsSparse() {
        MarkerShape shape = shape(3, a -> a + 2 * Math.signum(a));

        assertThat(shape.ties()).isEmpty();
        assertThat(shape.isSparse(0)).isTrue();
        assertThat(shape.isSparse(2.5)).isFalse();
    }
}
