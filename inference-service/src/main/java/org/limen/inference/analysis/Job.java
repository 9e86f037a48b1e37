package org.limen.inference.analysis;

import io.grpc.Context;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Remark;
import org.limen.core.work.Parallel;
import org.limen.inference.grpc.InferenceDefaults;
import org.limen.inference.stats.Confidence;
import org.limen.support.Peer;
import org.limen.support.Reply;
import org.limen.support.Vectors;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalyzeResponse;
import org.limen.v1.LearnerOptions;
import org.limen.v1.Notice;
import org.limen.v1.Progress;

/** What the steps of one analysis share: its options, peers, threads, progress and remarks. */
final class Job implements AutoCloseable {
    private static final long VALUES_PER_BATCH = 4_000_000;

    final AnalysisOptions options;
    final Peer nuisance;
    final Peer targeting;
    final Confidence confidence;
    private final int parallelism;
    private final Reply<AnalyzeResponse> reply;
    private final ExecutorService pool;
    private final Context.CancellableContext context = Context.current().withCancellation();
    /** Sorted, so that the order of work does not show. */
    private final Set<Remark> remarks =
            new ConcurrentSkipListSet<>(Comparator.comparing(Remark::code).thenComparing(Remark::message));

    private double planned = 1;
    private double done;

    Job(AnalysisOptions options, Peer nuisance, Peer targeting, int parallelism, Reply<AnalyzeResponse> reply) {
        this.options = options;
        this.nuisance = nuisance;
        this.targeting = targeting;
        this.parallelism = parallelism;
        this.reply = reply;
        pool = Parallel.pool("limen-batch", parallelism);
        confidence = InferenceDefaults.confidence(options.getInference(), options.getSeed(), reply);
    }

    /** Large enough that the table seldom travels, and small enough to keep every worker busy. */
    static int batchSize(long thresholds, long rows, int parallelism) {
        return (int) Math.max(1, Math.min(Math.min(6, VALUES_PER_BATCH / rows), thresholds / (2L * parallelism) + 1));
    }

    /** Cuts positions 0 to {@code count - 1} into batches and runs them side by side. One failure cancels the rest. */
    <T> List<T> inBatches(int count, int rows, Function<int[], List<T>> work) {
        int size = batchSize(count, rows, parallelism);
        AtomicReference<@Nullable RuntimeException> cause = new AtomicReference<>();
        try {
            return Parallel.map(context.fixedContextExecutor(pool), (count + size - 1) / size, batch -> {
                        try {
                            return work.apply(IntStream.range(batch * size, Math.min(count, (batch + 1) * size))
                                    .toArray());
                        } catch (RuntimeException e) {
                            cause.compareAndSet(null, e);
                            context.cancel(null);
                            throw e;
                        }
                    })
                    .stream()
                    .flatMap(List::stream)
                    .toList();
        } catch (CancellationException e) {
            throw Objects.requireNonNullElse(cause.get(), e);
        }
    }

    /** The horizons in increasing order; a single NaN when the outcome is not a time to an event. */
    double[] horizons() {
        return options.getHorizonsCount() == 0 ? new double[] {Double.NaN} : Vectors.array(options.getHorizonsList());
    }

    double lastHorizon() {
        return horizons()[horizons().length - 1];
    }

    LearnerOptions outcomeLearner() {
        return options.hasOutcomeLearner() ? options.getOutcomeLearner() : options.getLearner();
    }

    LearnerOptions propensityLearner() {
        return options.hasPropensityLearner() ? options.getPropensityLearner() : options.getLearner();
    }

    void remark(Remark remark) {
        remarks.add(remark);
    }

    List<Notice> notices() {
        return remarks.stream()
                .map(remark -> Notice.newBuilder()
                        .setCode(remark.code())
                        .setMessage(remark.message())
                        .build())
                .toList();
    }

    /** Sets the total that {@link #advance} counts towards. */
    synchronized void plan(double units) {
        planned = units;
    }

    /** Announces a stage of {@code units}. The sink takes the share of it that is done, which a retry may repeat. */
    DoubleConsumer begin(String stage, double units) {
        advance(0, stage);
        double[] reached = {0};
        return share -> {
            advance(units * Math.max(0, share - reached[0]), stage);
            reached[0] = Math.max(reached[0], share);
        };
    }

    synchronized void advance(double units, String stage) {
        done += units;
        reply.send(AnalyzeResponse.newBuilder()
                .setProgress(Progress.newBuilder().setStage(stage).setFraction(Math.min(1, done / planned)))
                .build());
    }

    @Override
    public void close() {
        context.close();
        pool.shutdown();
    }
}
