package org.limen.inference.estimand.threshold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.inference.study.Outcome;

class AnchorsTest {
    @Property(seed = "1", tries = 200)
    void aThresholdIsFittedOrLiesBetweenTwoNearAnchorsWithEnoughEvents(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 60) int count) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] marker = Rows.compute(2000, i -> Math.max(-1, Math.rint(20 * random.nextGaussian()) / 20));
        double[] y = Rows.compute(2000, i -> random.nextDouble() < 0.05 * Math.exp(-marker[i]) ? 1 : 0);
        double[] thresholds = Stats.distinct(random.doubles(count, -1.5, 5).toArray());
        Anchors anchors = Anchors.of(marker, Rows.filled(2000, 1), Outcome.of(y, 0, 1), thresholds);
        IntToDoubleFunction place = j -> Logistic.logit(
                Arrays.stream(marker).filter(a -> a < thresholds[j]).count() / 2000.0);
        for (int j : anchors.between()) {
            int from = anchors.fitted()[anchors.before(j)];
            int to = anchors.fitted()[anchors.before(j) + 1];
            assertThat(j).isStrictlyBetween(from, to);
            assertThat(thresholds[from]).isGreaterThan(-1);
            assertThat(Rows.where(2000, i -> marker[i] >= thresholds[to] && y[i] == 1))
                    .hasSizeGreaterThanOrEqualTo(10);
            double gap = place.applyAsDouble(to) - place.applyAsDouble(from);
            assertThat(gap).isLessThanOrEqualTo(1.25 + 1e-9);
            assertThat(place.applyAsDouble(from) + gap * anchors.towardsNext(j))
                    .isCloseTo(place.applyAsDouble(j), within(1e-9));
        }
    }
}
