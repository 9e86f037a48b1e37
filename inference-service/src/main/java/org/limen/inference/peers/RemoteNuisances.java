package org.limen.inference.peers;

import io.grpc.Context;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Notice;
import org.limen.core.work.Parallel;
import org.limen.inference.workflow.Nuisances;
import org.limen.inference.workflow.Nuisances.Fitter;
import org.limen.inference.workflow.Nuisances.Training;
import org.limen.support.Peer;
import org.limen.v1.AnalysisOptions;

/** One analysis's calls to the nuisance service, and the threads that keep its replicas busy. */
public final class RemoteNuisances implements Nuisances, AutoCloseable {
    private static final long VALUES_PER_BATCH = 4_000_000;

    private final Peer peer;
    private final AnalysisOptions options;
    private final int parallelism;
    private final ExecutorService pool;
    private final Context.CancellableContext context = Context.current().withCancellation();

    /** @param options resolved; only their learners are read */
    public RemoteNuisances(Peer peer, AnalysisOptions options, int parallelism) {
        this.peer = peer;
        this.options = options;
        this.parallelism = parallelism;
        pool = Parallel.pool("limen-batch", parallelism);
    }

    /** Large enough that the table seldom travels, and small enough to keep every worker busy. */
    public static int batchSize(long thresholds, long rows, int parallelism) {
        return (int) Math.max(1, Math.min(Math.min(6, VALUES_PER_BATCH / rows), thresholds / (2L * parallelism) + 1));
    }

    @Override
    public Fitter on(Training rows, Consumer<Notice> notices) {
        return new FitCall(peer, options, rows, notices);
    }

    /** The batches run side by side, and one failure cancels the rest. */
    @Override
    public <T> List<T> inBatches(int count, int rows, Function<int[], List<T>> work) {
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

    @Override
    public void close() {
        context.close();
        pool.shutdown();
    }
}
