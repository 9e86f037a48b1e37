package org.limen.targeting.tmle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.regression.NaturalSpline;
import org.limen.core.work.Cancellation;

/** W is 0 or 1, the marker is normal around −W, and the risk's logit is −1 − a / 2 + 1.5 W. */
class SplineProjectionTest {
    private static final double[] KNOTS = {-2, -0.5, 1};

    private record Trial(double[] marker, double[] outcome) {

        static Trial draw(long seed, int rows) {
            SplittableRandom random = new SplittableRandom(seed);
            double[] marker = Rows.compute(rows, i -> random.nextGaussian() - i % 2);
            return new Trial(
                    marker, Rows.compute(rows, i -> random.nextDouble() < Logistic.expit(logit(marker[i], i)) ? 1 : 0));
        }

        SplineProjection.Result project(boolean rightOutcome, boolean rightWeights, double[] weights) {
            int n = marker.length;
            double[] anchors = {-9, 9};
            RiskSurface initial = new RiskSurface(
                    anchors,
                    Arrays.stream(anchors)
                            .mapToObj(a -> Rows.compute(n, i -> rightOutcome ? logit(a, i) : -0.5))
                            .toArray(double[][]::new));
            double[] omega = Rows.compute(
                    n,
                    i -> rightWeights
                            ? (density(marker[i]) + density(marker[i] + 1)) / 2 / density(marker[i] + i % 2)
                            : 0.7);
            OutcomeModel model = new BoundedOutcome(
                    outcome, Rows.compute(n, i -> Logistic.expit(initial.logit(marker[i], i))), Rows.filled(n, 1), 0);
            return new SplineProjection(new Data(marker, outcome, new double[0], 0), weights, omega, model, initial)
                    .on(new NaturalSpline(KNOTS), Cancellation.NEVER);
        }
    }

    private static double logit(double marker, int row) {
        return -1 - marker / 2 + 1.5 * (row % 2);
    }

    private static double density(double z) {
        return Math.exp(-z * z / 2);
    }

    @ParameterizedTest
    @CsvSource({"true, true, true", "true, false, true", "false, true, true", "false, false, false"})
    void itIsRightIfEitherRegressionIs(boolean rightOutcome, boolean rightWeights, boolean right) {
        int rows = 100_000;
        double[] logits = Trial.draw(1, rows)
                .project(rightOutcome, rightWeights, Rows.filled(rows, 1))
                .logits();
        double largest = IntStream.range(0, KNOTS.length)
                .mapToDouble(k -> Math.abs(logits[k]
                        - Logistic.logit(
                                (Logistic.expit(logit(KNOTS[k], 0)) + Logistic.expit(logit(KNOTS[k], 1))) / 2)))
                .max()
                .orElseThrow();

        assertThat(largest).isBetween(right ? 0 : 0.3, right ? 0.06 : 1);
    }

    /** This holds in the limit: at this size the two differ by a sampling error of up to 2%, of about 1.5. */
    @Property(tries = 3, seed = "2")
    void theInfluenceFunctionIsTheDerivativeInTheWeightsEvenIfOmegaIsWrong(@ForAll long seed) {
        for (boolean rightWeights : new boolean[] {true, false}) {
            assertDerivative(seed, rightWeights);
        }
    }

    private static void assertDerivative(long seed, boolean rightWeights) {
        int rows = 200_000;
        Trial trial = Trial.draw(seed, rows);
        double[] direction = Rows.compute(rows, i -> trial.outcome[i] * (1 + Math.tanh(trial.marker[i])));
        DoubleFunction<SplineProjection.Result> moved =
                by -> trial.project(true, rightWeights, Rows.compute(rows, i -> 1 + by * direction[i]));
        SplineProjection.Result fit = moved.apply(0);
        double[] up = moved.apply(0.05).logits();
        double[] down = moved.apply(-0.05).logits();

        for (int k = 0; k < KNOTS.length; k++) {
            assertThat(Stats.dot(fit.influence()[k], direction) / rows)
                    .isCloseTo((up[k] - down[k]) / 0.1, within(0.05));
            assertThat(Stats.sum(fit.influence()[k]) / rows).isCloseTo(0, within(1e-3));
        }
    }
}
