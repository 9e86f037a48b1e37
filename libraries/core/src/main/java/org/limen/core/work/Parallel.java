package org.limen.core.work;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Runs independent tasks side by side and returns their results in order. */
public final class Parallel {
    private Parallel() {}

    /**
     * Runs {@code task} for 0 to {@code count - 1}. After a failure the tasks that have not begun are skipped, and
     * the first failure is thrown once the others have ended, so that no work outlives its call.
     */
    public static <T> List<T> map(Executor executor, int count, IntFunction<T> task) {
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        List<CompletableFuture<T>> futures = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int index = i;
            futures.add(CompletableFuture.supplyAsync(
                    () -> {
                        if (failure.get() != null) {
                            throw new CancellationException();
                        }
                        try {
                            return task.apply(index);
                        } catch (RuntimeException | Error e) {
                            failure.compareAndSet(null, e);
                            throw e;
                        }
                    },
                    executor));
        }
        futures.forEach(future -> future.handle((result, error) -> true).join());
        Throwable first = failure.get();
        if (first instanceof RuntimeException e) {
            throw e;
        }
        if (first instanceof Error e) {
            throw e;
        }
        return futures.stream().map(CompletableFuture::join).toList();
    }

    /** A fixed pool whose threads do not keep the JVM alive. */
    public static ExecutorService pool(String name, int threads) {
        return Executors.newFixedThreadPool(threads, daemons(name));
    }

    public static ThreadFactory daemons(String name) {
        return work -> {
            Thread thread = new Thread(work, name);
            thread.setDaemon(true);
            return thread;
        };
    }
}
