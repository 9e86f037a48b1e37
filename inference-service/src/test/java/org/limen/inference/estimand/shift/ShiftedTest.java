package org.limen.inference.estimand.shift;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Rows;
import org.limen.inference.estimand.marker.MarkerShape;

class ShiftedTest {

    @Property(tries = 40, seed = "1")
    void tiesStayAndWhateverPassesALimitJoinsThem(
            @ForAll long seed, @ForAll @DoubleRange(min = -2, max = 2) double by) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] own = DoubleStream.generate(random::nextGaussian)
                .limit(400)
                .map(a -> a < -1 ? -1.3 : Math.min(a, 1))
                .toArray();
        MarkerShape shape = new MarkerShape(own, Rows.filled(own.length, 1));
        double[] moved = Shifted.of(own, shape, by).marker();

        for (int i = 0; i < own.length; i++) {
            assertThat(shape.spans(moved[i])).isTrue();
            assertThat(moved[i])
                    .isIn(shape.isTie(own[i]) ? List.of(own[i]) : List.of(own[i] + by, by < 0 ? -1.3 : 1.0));
        }
    }

    @Test
    void roundedLogarithmsOfDilutionsMoveByWholeSteps() {
        double[] own = Rows.compute(140, i -> Math.rint(100 * (1 + Math.log10(2) * (i % 7))) / 100);
        MarkerShape shape = new MarkerShape(own, Rows.filled(own.length, 1));

        assertThat(Arrays.copyOf(Shifted.of(own, shape, Math.log10(0.25)).marker(), 7))
                .containsExactly(1, 1, 1, 1.3, 1.6, 1.9, 2.81);
        assertThat(Shifted.of(own, shape, Math.log10(0.25)).onSteps()).isTrue();
        assertThat(Shifted.of(own, shape, Math.log10(1 / 3.0)).onSteps()).isFalse();
    }
}
