package org.limen.inference.estimand.threshold;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Rows;

class PatchesTest {
    /** The model says a half. In truth two of six columns move that by {@code effect}, only together. */
    private static boolean differ(long seed, int rows, double effect) {
        SplittableRandom random = new SplittableRandom(seed);
        List<double[]> columns = IntStream.range(0, 6)
                .mapToObj(j -> Rows.compute(rows, i -> j % 2 == 0 ? random.nextGaussian() : random.nextInt(2)))
                .toList();
        double[] weights = Rows.compute(rows, i -> random.nextInt(4) == 0 ? 1 : 5);
        double[] residual = Rows.compute(rows, i -> {
            double probability = 0.5 + ((columns.get(2)[i] > 0) == (columns.get(5)[i] > 0) ? effect : -effect);
            return weights[i] * (random.nextDouble() < probability ? 0.5 : -0.5);
        });
        return new Patches(columns, weights, 3.5).differ(residual, Rows.compute(rows, i -> weights[i] / 4));
    }

    @Property(tries = 30, seed = "1")
    void anInteractionWithoutMainEffectsIsFound(
            @ForAll long seed, @ForAll @IntRange(min = 600, max = 30_000) int rows) {
        assertThat(differ(seed, rows, 0.25)).isTrue();
    }

    @Test
    void noiseRaisesFewAlarmsAtAnySize() {
        assertThat(IntStream.range(0, 1000)
                        .filter(rows -> differ(rows, rows, 0))
                        .count())
                .isLessThan(5);
    }
}
