package org.limen.core.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.limen.core.numeric.Distribution;
import org.limen.core.numeric.Rows;

class FoldsTest {
    @Property(tries = 100, seed = "1")
    void clustersStayWholeAndThoseWithEventsAreSpreadEvenly(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 10) int count) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] clusters = random.ints(300, 0, 80).toArray();
        double[] outcome = Rows.compute(300, i -> i == 0 || random.nextDouble() < 0.04 ? 1 : 0);
        int[] folds = Folds.assign(Folds.outcomeStrata(outcome), clusters, count, seed);
        int[] withEvents = new int[count];
        for (int[] rows : Rows.byCode(clusters)) {
            assertThat(Arrays.stream(rows).map(i -> folds[i]).distinct().count())
                    .isLessThanOrEqualTo(1);
            if (Arrays.stream(rows).anyMatch(i -> outcome[i] == 1)) {
                withEvents[folds[rows[0]]]++;
            }
        }
        IntSummaryStatistics spread = Arrays.stream(withEvents).summaryStatistics();
        assertThat(spread.getMax() - spread.getMin()).isLessThanOrEqualTo(1);
    }

    @Property(tries = 100, seed = "1")
    void aWholeWeightActsAsThatManyCopies(@ForAll long seed, @ForAll @DoubleRange(min = 0, max = 1) double p) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] values = Rows.compute(20, i -> random.nextInt(8));
        double[] weights = Rows.compute(20, i -> random.nextInt(1, 4));
        double[] copies = IntStream.range(0, 20)
                .boxed()
                .flatMapToDouble(i -> Arrays.stream(Rows.filled((int) weights[i], values[i])))
                .sorted()
                .toArray();
        assertThat(new Distribution(values, weights).quantile(p))
                .isEqualTo(copies[Math.min(copies.length - 1, (int) (p * copies.length + 1e-9))]);
    }
}
