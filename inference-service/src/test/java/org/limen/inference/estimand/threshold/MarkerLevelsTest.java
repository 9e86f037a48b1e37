package org.limen.inference.estimand.threshold;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.estimand.marker.MarkerLevels;
import org.limen.inference.study.Direction;

class MarkerLevelsTest {
    /** The values 1 to 1,000, and more rows at one of them. */
    private static double[] withTie(int at, int rows) {
        return Rows.compute(1000 + rows, i -> i < 1000 ? i + 1 : at);
    }

    private static double[] grid(double[] marker, int size) {
        return Grids.thresholds(marker, Rows.filled(marker.length, 1), 200, size);
    }

    @Property(tries = 100, seed = "1")
    void theGridHasBothSidesOfAJumpAndKeepsItsSize(
            @ForAll @IntRange(min = 1, max = 700) int tie,
            @ForAll @IntRange(min = 20, max = 3000) int rows,
            @ForAll @IntRange(min = 4, max = 30) int size) {
        assertThat(grid(withTie(tie, rows), size))
                .contains(1, tie, tie + 1)
                .isSorted()
                .hasSizeLessThanOrEqualTo(size);
    }

    @Test
    void aTieThatHoldsNearlyEveryoneStillLeavesACurve() {
        assertThat(grid(withTie(1, 30_000), 20)).containsExactly(1, 2);
    }

    @Property(tries = 200, seed = "1")
    void noValueIsReadAcrossAJump(
            @ForAll @IntRange(min = 1, max = 998) int tie,
            @ForAll @IntRange(min = 3, max = 1997) int twice,
            @ForAll Direction direction) {
        double[] marker = Arrays.stream(withTie(tie, 40)).map(direction::orient).toArray();
        MarkerLevels levels = new MarkerLevels(marker, direction);
        double[] ends = Stats.distinct(new double[] {direction.orient(1), direction.orient(1000)});
        double[] used = Stats.distinct(DoubleStream.concat(
                        Arrays.stream(ends), levels.lackedBy(ends, new double[] {twice / 2.0}))
                .toArray());
        double level = direction.orient(levels.applyAsDouble(twice / 2.0));
        int right = Stats.firstAtLeast(used, level);
        assertThat(used[right] == level
                        || direction.orient(tie) < used[right - 1]
                        || direction.orient(tie) >= used[right])
                .isTrue();
    }

    @Test
    void aTieOfUnderOnePercentIsAJumpToo() {
        assertThat(new MarkerLevels(withTie(1, 7), Direction.ABOVE).jumpBefore(2))
                .hasValue(1);
    }

    @Test
    void onlyThePointJustPastATieHasAJump() {
        MarkerLevels levels = new MarkerLevels(withTie(5, 300), Direction.ABOVE);
        assertThat(levels.jumpBefore(5.5)).hasValue(5);
        assertThat(levels.jumpBefore(6)).hasValue(5);
        assertThat(levels.jumpBefore(5)).isEmpty();
        assertThat(levels.jumpBefore(7)).isEmpty();
    }

    @Property(tries = 100, seed = "1")
    void roundingLeavesTheGridSpreadOverTheMarker(
            @ForAll long seed, @ForAll @IntRange(min = 300, max = 3000) int rows) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] marker = Rows.compute(rows, i -> Math.rint(60 * random.nextGaussian()));
        double[] grid = grid(marker, 20);
        for (int j = 1; j < grid.length; j++) {
            int k = j;
            assertThat(Arrays.stream(marker)
                            .filter(value -> value >= grid[k - 1] && value < grid[k])
                            .count())
                    .isLessThan(rows / 5);
        }
    }

    @Test
    void smallTiesSideBySideAreJumps() {
        double[] marker = Rows.compute(1060, i -> i < 1000 ? i + 1 : i % 2 + 1);
        assertThat(new MarkerLevels(marker, Direction.ABOVE).jumps())
                .extracting(jump -> jump[0])
                .containsExactlyInAnyOrder(1.0, 2.0);
    }
}
