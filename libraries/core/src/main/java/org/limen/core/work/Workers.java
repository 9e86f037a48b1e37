package org.limen.core.work;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one piece of work, whose tasks may have tasks of their own. A caller runs its tasks itself, and is
 * joined by any worker that is free, so nesting neither deadlocks nor exceeds the count.
 */
public final class Workers {
    private final Executor helpers;
    private final Semaphore free;
    private final Runnable onFailure;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /**
     * Shares out some threads.
     *
     * @param helpers starts each task at once
     * @param count the most threads at work, with the first caller's
     * @param onFailure can stop the tasks that are under way
     */
    public Workers(Executor helpers, int count, Runnable onFailure) {
        this.helpers = helpers;
        this.onFailure = onFailure;
        free = new Semaphore(count - 1);
    }

    public static Workers alone() {
        return new Workers(Runnable::run, 1, () -> {});
    }

    public <T> List<T> map(int count, IntFunction<T> task) {
        return map(count, count, task);
    }

    /**
     * Runs {@code task} for 0 to {@code count - 1}, {@code most} at once, and returns the results in order. After any
     * failure in the whole work no task begins, and the first failure is thrown once those under way have ended.
     */
    public <T> List<T> map(int count, int most, IntFunction<T> task) {
        Tasks<T> tasks = new Tasks<>(count, most, task);
        tasks.take();
        tasks.helping.arriveAndAwaitAdvance();
        Throwable first = failure.get();
        if (first instanceof RuntimeException e) {
            throw e;
        }
        if (first instanceof Error e) {
            throw e;
        }
        return IntStream.range(0, count).mapToObj(tasks.results::get).toList();
    }

    private final class Tasks<T> {
        final AtomicReferenceArray<T> results;
        final Phaser helping = new Phaser(1);
        private final AtomicInteger next = new AtomicInteger();
        private final Semaphore places;
        private final IntFunction<T> task;

        Tasks(int count, int most, IntFunction<T> task) {
            this.task = task;
            results = new AtomicReferenceArray<>(count);
            places = new Semaphore(most - 1);
        }

        void take() {
            for (int i = next.getAndIncrement();
                    i < results.length() && failure.get() == null;
                    i = next.getAndIncrement()) {
                try {
                    recruit();
                    results.set(i, task.apply(i));
                } catch (RuntimeException | Error e) {
                    if (failure.compareAndSet(null, e)) {
                        onFailure.run();
                    }
                }
            }
        }

        /** One more, who will look for another in turn. */
        private void recruit() {
            if (next.get() >= results.length() || !places.tryAcquire()) {
                return;
            }
            if (!free.tryAcquire()) {
                places.release();
                return;
            }
            helping.register();
            try {
                helpers.execute(() -> {
                    take();
                    leave();
                });
            } catch (RuntimeException | Error e) {
                leave();
                throw e;
            }
        }

        private void leave() {
            free.release();
            helping.arriveAndDeregister();
        }
    }
}
