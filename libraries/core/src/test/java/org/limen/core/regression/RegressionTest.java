package org.limen.core.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.work.Cancellation;

class RegressionTest {
    private static final int ROWS = 80;

    /** Times are whole numbers, so many events are tied. */
    private record Data(List<double[]> columns, double[] time, double[] event, double[] weights) {
        static Data draw(long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            return new Data(
                    List.of(Rows.compute(ROWS, i -> random.nextGaussian()), Rows.compute(ROWS, i -> i % 2)),
                    Rows.compute(ROWS, i -> random.nextInt(12)),
                    Rows.compute(ROWS, i -> i % 3 == 0 ? 0 : 1),
                    Rows.compute(ROWS, i -> random.nextDouble(1, 5)));
        }

        Data nudged(int row, double by) {
            return new Data(columns, time, event, Rows.compute(ROWS, i -> weights[i] + (i == row ? by : 0)));
        }

        Maximum<CoxLikelihood.Fitted> cox(CoxLikelihood.Ties ties) {
            RiskSets sets = RiskSets.of(Rows.filled(time.length, -1), time, i -> event[i] == 1);
            return Maximum.of(new CoxLikelihood(columns, sets, weights, ties), Cancellation.NEVER);
        }

        Maximum<LogisticLikelihood.Fitted> logistic() {
            return Maximum.of(
                    new LogisticLikelihood(
                            List.of(columns.get(0), columns.get(1), Rows.filled(time.length, 1)), event, weights),
                    Cancellation.NEVER);
        }
    }

    private static double derivative(Data data, int row, ToDoubleFunction<Data> figure) {
        return (figure.applyAsDouble(data.nudged(row, 1e-3)) - figure.applyAsDouble(data.nudged(row, -1e-3))) / 2e-3;
    }

    @Property(tries = 30, seed = "1")
    void aRowsEffectIsTheDerivativeInItsWeight(@ForAll long seed, @ForAll @IntRange(max = ROWS - 1) int row) {
        Data data = Data.draw(seed);
        Maximum<CoxLikelihood.Fitted> cox = data.cox(CoxLikelihood.Ties.BRESLOW);
        double[] ones = Rows.filled(cox.point().baseline().length, 1);

        assertThat(cox.effects(new double[] {1, 0})[row])
                .isCloseTo(
                        derivative(
                                data,
                                row,
                                d -> d.cox(CoxLikelihood.Ties.BRESLOW).coefficients()[0]),
                        within(1e-6));
        assertThat(cox.point().baselineEffects(ones)[row]
                        + cox.effects(cox.point().baselineGradient(ones))[row])
                .isCloseTo(
                        derivative(
                                data,
                                row,
                                d -> Stats.sum(d.cox(CoxLikelihood.Ties.BRESLOW)
                                        .point()
                                        .baseline())),
                        within(1e-6));
        assertThat(data.logistic().effects(new double[] {1, 0, 0})[row])
                .isCloseTo(derivative(data, row, d -> d.logistic().coefficients()[0]), within(1e-6));
    }

    @Property(tries = 30, seed = "2")
    void theWeightedEffectsAddUpToNothing(@ForAll long seed, @ForAll CoxLikelihood.Ties ties) {
        Data data = Data.draw(seed);

        assertThat(Stats.dot(data.weights, data.cox(ties).effects(new double[] {1, -2})))
                .isCloseTo(0, within(1e-8));
        assertThat(Stats.sum(data.logistic().leverages())).isCloseTo(3, within(1e-6));
    }

    @Property(tries = 20, seed = "3")
    void aWeightOfTwoIsADoubledRow(@ForAll long seed) {
        Data data = Data.draw(seed);
        int[] rows = IntStream.range(0, ROWS + 20).map(i -> i % ROWS).toArray();
        Data weighted = new Data(data.columns, data.time, data.event, Rows.compute(ROWS, i -> i < 20 ? 2 : 1));
        Data doubled = new Data(
                data.columns.stream().map(column -> Rows.pick(column, rows)).toList(),
                Rows.pick(data.time, rows),
                Rows.pick(data.event, rows),
                Rows.filled(rows.length, 1));

        assertThat(weighted.cox(CoxLikelihood.Ties.BRESLOW).coefficients())
                .containsExactly(doubled.cox(CoxLikelihood.Ties.BRESLOW).coefficients(), within(1e-8));
        assertThat(weighted.logistic().coefficients())
                .containsExactly(doubled.logistic().coefficients(), within(1e-8));
    }

    @Test
    void aColumnThatSeparatesOrRepeatsLeavesTheOthersRight() {
        Data data = Data.draw(4);
        double[] x = data.columns.get(0);
        double[] spared = Rows.compute(ROWS, i -> i % 6 == 0 ? 1 : 0);
        Maximum<?> separated =
                new Data(List.of(x, spared), data.time, data.event, data.weights).cox(CoxLikelihood.Ties.EFRON);
        Maximum<?> without = new Data(
                        List.of(x), data.time, data.event, Rows.compute(ROWS, i -> (1 - spared[i]) * data.weights[i]))
                .cox(CoxLikelihood.Ties.EFRON);
        Maximum<?> repeated = new Data(
                        List.of(x, data.columns.get(1), data.columns.get(1)), data.time, data.event, data.weights)
                .cox(CoxLikelihood.Ties.EFRON);

        assertThat(separated.coefficients()[0]).isCloseTo(without.coefficients()[0], within(1e-7));
        assertThat(repeated.coefficients()[0])
                .isCloseTo(data.cox(CoxLikelihood.Ties.EFRON).coefficients()[0], within(1e-7));
        assertThat(List.of(separated, repeated)).allMatch(fit -> fit.isDetermined(0) && !fit.isDetermined(1));
    }

    @Property(tries = 30, seed = "5")
    void aSplineThroughALineIsThatLine(
            @ForAll @IntRange(min = 2, max = 9) int count, @ForAll @DoubleRange(min = -50, max = 150) double x) {
        double[] knots = Rows.compute(count, k -> k * k);

        assertThat(Stats.dot(new NaturalSpline(knots).at(x), Rows.compute(count, k -> 3 - 2 * knots[k])))
                .isCloseTo(3 - 2 * x, within(1e-8));
    }
}
