package org.limen.nuisance.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.limen.core.estimation.LearnerType;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.estimation.Score;
import org.limen.core.estimation.Strategy;
import org.limen.core.message.Notice;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.work.Cancellation;
import org.limen.nuisance.learn.LearnerSettings;
import org.limen.nuisance.model.Fit;
import org.limen.nuisance.model.Inputs;
import org.limen.nuisance.model.Matrix;

/** One covariate of two values, so that a main-terms model is saturated and its fit is each cell's mean. */
class NuisanceFitterTest {
    private static final int ROWS = 600;
    private static final double[] W = Rows.compute(ROWS, i -> i % 2);
    private static final double[] MARKER = Rows.compute(ROWS, i -> i % 7 + 2 * W[i]);

    private static Map<Integer, double[]> fit(int folds, Strategy strategy, List<Wanted> wanted) {
        int[] fold = IntStream.range(0, ROWS).map(i -> i % folds).toArray();
        Inputs inputs = new Inputs(
                new Matrix(new double[][] {W}, ROWS),
                new double[0][],
                Rows.byCode(fold),
                Runnable::run,
                Cancellation.NEVER);
        FitData data = new FitData(
                inputs, MARKER, new double[0], Rows.filled(ROWS, 1), new double[0], Rows.all(ROWS), fold, 1);
        Map<Integer, double[]> predictions = new HashMap<>();
        new NuisanceFitter(
                        data,
                        new LearnerSettings(List.of(LearnerType.GLM), List.of(), 1, 0.1, 0, 1, 1, 1, ROWS * 20),
                        new FitListener() {
                            @Override
                            public void done(Fit fit, List<Score> scores) {
                                fit.evaluate(inputs, (output, values) -> predictions.put(output.index(), values));
                            }

                            @Override
                            public void notice(Notice notice) {}

                            @Override
                            public void fitted(LearnerType learner) {}
                        })
                .fit(wanted, strategy, new double[0]);
        return predictions;
    }

    private static Wanted above(int index, double threshold) {
        return new Wanted(index, NuisanceKind.ABOVE, threshold, new double[0]);
    }

    @Test
    void aRowIsPredictedFromTheOtherFoldsAlone() {
        double[] predicted =
                fit(5, Strategy.PER_THRESHOLD, List.of(above(0, 4))).get(0);
        for (int row : Rows.all(10)) {
            assertThat(predicted[row])
                    .isCloseTo(
                            IntStream.range(0, ROWS)
                                    .filter(i -> i % 5 != row % 5 && W[i] == W[row])
                                    .map(i -> MARKER[i] >= 4 ? 1 : 0)
                                    .average()
                                    .orElseThrow(),
                            within(1e-7));
        }
    }

    @Test
    void theHazardStrategyNeverRisesWithTheThreshold() {
        Map<Integer, double[]> predicted = fit(
                5,
                Strategy.HAZARD,
                IntStream.range(0, 8).mapToObj(k -> above(k, k)).toList());
        for (int row : Rows.all(10)) {
            assertThat(Rows.compute(8, k -> -predicted.get(k)[row])).isSorted().startsWith(-1);
        }
    }

    @Property(tries = 30, seed = "1")
    void theEnsemblesWeightsAreThoseOfTheTrueMixture(@ForAll @DoubleRange(min = 0.05, max = 0.95) double share) {
        double[][] members = {Rows.compute(ROWS, i -> 0.1 + 0.5 * W[i]), Rows.compute(ROWS, i -> 0.1 + MARKER[i] / 10)};
        double[] y = Rows.compute(ROWS, i -> share * members[0][i] + (1 - share) * members[1][i]);
        double[] equal = Rows.filled(ROWS, 1);
        assertThat(ConvexWeights.solve(
                        members, Rows.compute(2, m -> ConvexWeights.loss(members[m], y, equal)), y, equal))
                .containsExactly(new double[] {share, 1 - share}, within(0.005));
    }

    @Property(tries = 20, seed = "1")
    void thinningKeepsTheRareOutcomeAndTheMean(@ForAll long seed) {
        Examples thinned = Examples.at(0, Rows.filled(50_000, 1), i -> true, i -> i % 100 == 0 ? 1 : 0)
                .thinned(5000, seed);
        assertThat(Stats.sum(thinned.y())).isEqualTo(500);
        assertThat(thinned.size()).isBetween(4700, 5300);
        assertThat(thinned.mean()).isCloseTo(0.01, within(0.0007));
    }
}
