package org.limen.inference.estimand.threshold;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Rows;

class GridsTest {
    private static final int ROWS = 8000;

    @Property(tries = 10, seed = "1")
    void heapsFromRoundingLeaveTheGridEven(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] marker = Rows.compute(ROWS, i -> {
            double digits = i % 2 == 0 ? 100 : 1000;
            return Math.rint(digits * random.nextDouble()) / digits;
        });

        double[] grid = Grids.thresholds(marker, Rows.filled(ROWS, 1), 1000, 20);

        assertThat(grid).hasSize(20);
        assertThat(IntStream.range(1, 20).mapToDouble(k -> grid[k] - grid[k - 1]))
                .allMatch(gap -> gap < 0.11);
    }

    @Test
    void aLargeTieKeepsBothItsSides() {
        double[] marker = Rows.compute(ROWS, i -> i >= 4000 && i < 4800 ? 4000 : i);

        assertThat(Grids.thresholds(marker, Rows.filled(ROWS, 1), 1000, 20)).contains(4000, 4800);
    }
}
