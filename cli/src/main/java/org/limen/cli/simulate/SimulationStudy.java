package org.limen.cli.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.limen.client.LimenClient;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Seeds;
import org.limen.core.table.Variable;
import org.limen.core.work.Parallel;
import org.limen.support.Tables;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Curve;
import org.limen.v1.Filter;
import org.limen.v1.Point;
import org.limen.v1.Roles;

/** Analyses many data sets from one design, through the same front door as real data. */
public final class SimulationStudy {
    /** Under default grids the truth is computed at this many thresholds, and is linear between them. */
    private static final int KNOTS = 60;

    private final Model model;
    private final int rows;
    private final int otherRows;
    private final Roles roles;
    private final AnalysisOptions options;

    /** Where {@code given} is silent, the design sets the thresholds (unless it sizes a grid), the horizon and the reference arm. */
    public SimulationStudy(Model model, int rows, AnalysisOptions given) {
        this(model, rows, 0, given);
    }

    /** @param otherRows the size of another study to bridge to; 0 for none */
    public SimulationStudy(Model model, int rows, int otherRows, AnalysisOptions given) {
        this.otherRows = otherRows;
        this.model = model;
        this.rows = rows;
        boolean timed = model.extras().censoringRate() != null;
        roles = Roles.newBuilder()
                .addAllMarkers(IntStream.rangeClosed(
                                1, model.extras().records() == Model.Records.MANY_MARKERS ? Simulator.MARKERS : 1)
                        .mapToObj(m -> m == 1 ? "A" : "A" + m)
                        .toList())
                .setOutcome("Y")
                .addAllCovariates(model.covariates())
                .setTime(timed ? "time" : "")
                .setCompeting(model.extras().records() == Model.Records.COMPETING ? "competing" : "")
                .setWeight(model.extras().records().hasWeights() ? "weight" : "")
                .setCluster(model.extras().clusterSize() > 1 ? "cluster" : "")
                .build();
        AnalysisOptions.Builder filled = given.toBuilder()
                .addAllThresholds(
                        given.getThresholdsCount() == 0 && !given.hasGridSize() ? model.thresholds() : List.of());
        InvalidInput.requireCount("{options.horizons} (their number, in a study)", given.getHorizonsCount(), 0, 1);
        if (timed && given.getHorizonsCount() == 0) {
            filled.addHorizons(1);
        }
        if (model.extras().placeboRisk() != null) {
            filled.setReference(Filter.newBuilder().setColumn("trt").setValue("0"));
        }
        if (model.extras().records() == Model.Records.SEVERITY) {
            filled.getInferenceBuilder().getOutcomeRangeBuilder().setHigh(Simulator.WORST_SCORE);
        }
        options = filled.build();
    }

    /** The request of one run. Its data and folds follow from the seed and the run's number alone. */
    public AnalyzeRequest request(int run) {
        long seed = Seeds.derive(options.getSeed(), "run", run);
        AnalyzeRequest.Builder request = AnalyzeRequest.newBuilder()
                .setTable(Tables.write(Simulator.draw(model, rows, seed)))
                .setRoles(roles)
                .setOptions(options.toBuilder().setSeed(seed));
        return (otherRows == 0
                        ? request
                        : request.setBridge(Tables.write(otherStudy(Seeds.derive(seed, "other study")))))
                .build();
    }

    private List<Variable> otherStudy(long seed) {
        return Simulator.draw(model.with(Model.Extras.NONE), otherRows, seed).stream()
                .map(column -> column.name().equals(model.covariates().get(0))
                        ? Variable.numeric(
                                column.name(),
                                Arrays.stream(column.values())
                                        .map(value -> value + WhatIfSummary.OTHER_STUDY)
                                        .toArray())
                        : column)
                .toList();
    }

    public StudySummary run(LimenClient client, int runs, int threads, IntConsumer onDone) {
        ExecutorService pool = Parallel.pool("limen-run", threads);
        AtomicInteger done = new AtomicInteger();
        try {
            List<AnalysisResult> whole = Parallel.map(pool, runs, run -> {
                AnalysisResult result =
                        client.analyze(request(run)).toBuilder().clearSamples().build();
                onDone.accept(done.incrementAndGet());
                return result;
            });
            List<List<Curve>> results =
                    whole.stream().map(AnalysisResult::getCurvesList).toList();
            List<Point> points = results.stream()
                    .flatMap(curves -> curves.get(0).getInference().getPointsList().stream())
                    .toList();
            double horizon = options.getHorizonsCount() == 0 ? 1 : options.getHorizons(0);
            double[] knots = knots(points);
            double[] truth = Vectors.array(Parallel.map(pool, knots.length, j -> Truth.risk(model, knots[j], horizon)));
            double[] edges = Stats.distinct(Vectors.array(options.getBinEdgesList()));
            List<Double> inBins = Parallel.map(
                    pool,
                    edges.length == 0 ? 0 : edges.length + 1,
                    b -> Truth.risk(
                            model,
                            b == 0 ? Double.NEGATIVE_INFINITY : edges[b - 1],
                            b == edges.length ? Double.POSITIVE_INFINITY : edges[b],
                            horizon));
            return new StudySummary(
                            results, v -> between(knots, truth, v), Vectors.array(inBins), Truth.placeboRisk(model, 0))
                    .with(CorrelatesSummary.of(whole, model, horizon))
                    .with(WhatIfSummary.of(whole, model, horizon));
        } finally {
            pool.shutdown();
        }
    }

    private double[] knots(List<Point> points) {
        double[] used =
                Stats.distinct(points.stream().mapToDouble(Point::getThreshold).toArray());
        return !options.hasGridSize()
                ? used
                : Stats.distinct(DoubleStream.concat(
                                Arrays.stream(Rows.pick(used, Rows.spread(used.length, KNOTS))),
                                points.stream()
                                        .filter(Point::hasJumpAt)
                                        .flatMapToDouble(point ->
                                                DoubleStream.of(point.getJumpAt(), Math.nextUp(point.getJumpAt()))))
                        .toArray());
    }

    static double between(double[] knots, double[] values, double at) {
        int right = Stats.firstAtLeast(knots, at);
        if (knots[right] == at) {
            return values[right];
        }
        double share = (at - knots[right - 1]) / (knots[right] - knots[right - 1]);
        return values[right - 1] + share * (values[right] - values[right - 1]);
    }
}
