package org.limen.benchmarks;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.Simulator;
import org.limen.core.estimation.LearnerType;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Encoding;
import org.limen.core.table.Variable;
import org.limen.core.work.Cancellation;
import org.limen.inference.stats.GaussianMaximum;
import org.limen.inference.stats.Influence;
import org.limen.nuisance.learn.LearnerSettings;
import org.limen.nuisance.learn.TrainingSet;
import org.limen.nuisance.model.Matrix;
import org.limen.nuisance.model.Predictor;
import org.limen.targeting.tmle.Fluctuation;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The hot kernels, on one training fold of the benchmark's 30,000 rows, and 30 thresholds. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
public class Kernels {
    private static final int ROWS = 24_000;
    private static final int THRESHOLDS = 30;

    private final LearnerSettings settings = new LearnerSettings(
            List.of(LearnerType.MEAN, LearnerType.XGBOOST), List.of(3), 60, 0.4, 0, 20, 2, 1, 100_000);
    private final List<Variable> table = Simulator.draw(Designs.named("missingness", 0), ROWS, 1);
    private final double[] marker = table.get(3).values();
    private final TrainingSet data = new TrainingSet(
            new Matrix(Encoding.of(table.subList(0, 3)).columns(), ROWS),
            Rows.compute(ROWS, i -> marker[i] >= 1 ? 1 : 0),
            Rows.filled(ROWS, 1),
            new double[ROWS],
            Rows.all(ROWS),
            1,
            Cancellation.NEVER);
    private final Predictor trees = settings.create(LearnerType.XGBOOST).fit(data);
    private final double[] predictions = trees.predict(data.x(), data.offset());
    private final List<Influence> influences = IntStream.range(0, THRESHOLDS)
            .mapToObj(j -> Influence.of(
                    "rows", Rows.compute(ROWS, i -> marker[i] >= 0.05 * j ? i % 2 - 0.5 : 0), data.units(), ROWS))
            .toList();
    private final double[][] matrix = Influence.covariance(influences, Cancellation.NEVER);

    @Benchmark
    public Predictor fitRidge() {
        return fit(LearnerType.RIDGE);
    }

    @Benchmark
    public Predictor fitProducts() {
        return fit(LearnerType.PRODUCTS);
    }

    @Benchmark
    public Predictor fitGam() {
        return fit(LearnerType.GAM);
    }

    @Benchmark
    public Predictor fitXgboost() {
        return fit(LearnerType.XGBOOST);
    }

    @Benchmark
    public double[] predictTrees() {
        return trees.predict(data.x(), data.offset());
    }

    @Benchmark
    public double fluctuate() {
        return Fluctuation.oddsRatio(data.y(), predictions, data.weights());
    }

    @Benchmark
    public double[][] covariance() {
        return Influence.covariance(influences, Cancellation.NEVER);
    }

    @Benchmark
    public double criticalValue() {
        return new GaussianMaximum(matrix, 1, Cancellation.NEVER).quantile(0.05, Rows.all(THRESHOLDS), true);
    }

    /** A training set remembers its linear fit, which would leave nothing to time. */
    private Predictor fit(LearnerType type) {
        data.linearFits().clear();
        return settings.create(type).fit(data);
    }
}
