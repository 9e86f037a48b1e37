package org.limen.nuisance.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limen.core.estimation.LearnerType;
import org.limen.core.numeric.Logistic;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.work.Cancellation;
import org.limen.nuisance.model.Matrix;
import org.limen.nuisance.model.Predictor;

class LearnersTest {
    private static final LearnerSettings SETTINGS =
            new LearnerSettings(List.of(LearnerType.XGBOOST), List.of(2, 3, 5), 200, 0.3, 0, 20, 2, 1, 100_000);
    private static final Map<String, DoubleBinaryOperator> SHAPES = Map.of(
            "linear",
            (a, b) -> a - b - 1,
            "wave",
            (a, b) -> 1.5 * Math.sin(5 * a) - 1,
            "product",
            (a, b) -> 3 * a * b - 1);

    private static TrainingSet draw(int n, DoubleBinaryOperator logit, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][] x = {
            random.doubles(n, -1, 1).toArray(), random.doubles(n, -1, 1).toArray()
        };
        double[] y = Rows.compute(
                n, i -> random.nextDouble() < Logistic.expit(logit.applyAsDouble(x[0][i], x[1][i])) ? 1 : 0);
        return new TrainingSet(
                new Matrix(x, n), y, Rows.filled(n, 1), new double[n], Rows.all(n), seed, Cancellation.NEVER);
    }

    private static TrainingSet with(TrainingSet data, double[] weights, double[] offset, Cancellation cancellation) {
        return new TrainingSet(data.x(), data.y(), weights, offset, data.units(), data.seed(), cancellation);
    }

    @ParameterizedTest
    @ValueSource(strings = {"outlier", "low outlier", "long tail"})
    void splinesFollowTheBodyOfAColumnWhateverItsExtremes(String kind) {
        int n = 20_000;
        SplittableRandom random = new SplittableRandom(1);
        double[] z = Rows.compute(n, i -> random.nextGaussian());
        double[] truth = Rows.compute(n, i -> Logistic.expit(-2 + 0.8 * Math.min(z[i] * z[i], 3)));
        double[] y = Rows.compute(n, i -> random.nextDouble() < truth[i] ? 1 : 0);
        double[] x = Rows.compute(n, i -> kind.equals("long tail") ? Math.exp(2 * z[i]) : z[i]);
        x[0] = kind.equals("low outlier") ? -500 : 500;
        Matrix matrix = new Matrix(new double[][] {x}, n);
        double[] error = SETTINGS.create(LearnerType.GAM)
                .fit(new TrainingSet(matrix, y, Rows.filled(n, 1), new double[n], Rows.all(n), 1, Cancellation.NEVER))
                .predict(matrix, new double[n]);
        Stats.addScaled(error, -1, truth);
        assertThat(Stats.dot(error, error) / n).isLessThan(0.15 * Stats.variance(truth, Rows.filled(n, 1)));
    }

    @ParameterizedTest
    @CsvSource({
        "GLM,linear",
        "RIDGE,linear",
        "GAM,linear",
        "GAM,wave",
        "PRODUCTS,product",
        "HAL,wave",
        "HAL,product",
        "XGBOOST,wave",
        "XGBOOST,product"
    })
    void explainsMostOfAShapeThatItCanRepresent(LearnerType type, String shape) {
        Predictor fitted = SETTINGS.create(type).fit(draw(6000, SHAPES.get(shape), 1));
        Matrix fresh = draw(2000, SHAPES.get(shape), 2).x();
        double[] truth = Rows.compute(
                2000,
                i -> Logistic.expit(SHAPES.get(shape).applyAsDouble(fresh.columns()[0][i], fresh.columns()[1][i])));
        double[] error = fitted.predict(fresh, new double[2000]);
        Stats.addScaled(error, -1, truth);
        assertThat(Stats.dot(error, error) / 2000).isLessThan(0.15 * Stats.variance(truth, Rows.filled(2000, 1)));
    }

    @Test
    void glmOnAnIndicatorGivesTheWeightedMeansOfFractionalOutcomes() {
        Matrix x = new Matrix(new double[][] {{0, 0, 1, 1}}, 4);
        Predictor fitted = new LinearLearner(0)
                .fit(new TrainingSet(
                        x,
                        new double[] {0.2, 0.6, 0, 1},
                        new double[] {3, 1, 1, 4},
                        new double[4],
                        Rows.all(4),
                        1,
                        Cancellation.NEVER));
        assertThat(fitted.predict(x, new double[4])).containsExactly(new double[] {0.3, 0.3, 0.8, 0.8}, within(1e-9));
    }

    @ParameterizedTest
    @EnumSource(LearnerType.class)
    void theScaleOfTheWeightsDoesNotMeetThePenalty(LearnerType type) {
        TrainingSet data = draw(400, SHAPES.get("wave"), 3);
        Function<Double, double[]> fit = scale -> SETTINGS.create(type)
                .fit(with(data, Rows.compute(400, i -> scale * (1 + i % 3)), data.offset(), Cancellation.NEVER)
                        .rescaled(1))
                .predict(data.x(), data.offset());
        assertThat(fit.apply(1024.0)).containsExactly(fit.apply(1.0), within(1e-9));
    }

    @ParameterizedTest
    @EnumSource(LearnerType.class)
    void survivesSeparation(LearnerType type) {
        TrainingSet data = draw(200, (a, b) -> a > 0 ? 50 : -50, 4);
        assertThat(Arrays.stream(SETTINGS.create(type).fit(data).predict(data.x(), data.offset())))
                .allMatch(p -> p >= 0 && p <= 1);
    }

    @ParameterizedTest
    @EnumSource(value = LearnerType.class, names = "MEAN", mode = EnumSource.Mode.EXCLUDE)
    void stopsWhenCancelledInMidFit(LearnerType type) {
        TrainingSet data = draw(2000, SHAPES.get("wave"), 5);
        AtomicInteger polls = new AtomicInteger();
        assertThatThrownBy(() -> SETTINGS.create(type)
                        .fit(with(data, data.weights(), data.offset(), () -> polls.incrementAndGet() > 3)))
                .isInstanceOf(CancellationException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void treesReadIntoJavaPredictWhatXgboostDoes(boolean offsets) throws Exception {
        TrainingSet plain = draw(1500, SHAPES.get("product"), 6);
        TrainingSet.Split split = with(
                        plain,
                        Rows.compute(1500, i -> offsets ? 1 + i % 4 : 2),
                        Rows.compute(1500, i -> offsets ? i % 3 - 1 : 0),
                        Cancellation.NEVER)
                .split();
        try (NativeMatrix training = new NativeMatrix(split.training(), -1, offsets);
                NativeMatrix validation = new NativeMatrix(split.validation(), -1, offsets);
                NativeBooster booster = new NativeBooster(training, validation, 4, 0.3)) {
            for (int round = 1; round <= 10; round++) {
                double nativeLoss = booster.grow();
                assertThat(split.validation().loss(new Predictor(-1, booster.trees(round))))
                        .isCloseTo(nativeLoss, within(1e-6));
            }
        }
    }
}
