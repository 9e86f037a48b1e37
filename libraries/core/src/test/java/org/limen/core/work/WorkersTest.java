package org.limen.core.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class WorkersTest {
    private static final Executor THREADS =
            work -> Parallel.daemons("test").newThread(work).start();

    @Property(tries = 30, seed = "1")
    void nestedTasksKeepTheirOrderAndTheirLimits(
            @ForAll @IntRange(min = 1, max = 6) int count, @ForAll @IntRange(min = 1, max = 4) int most) {
        Workers workers = new Workers(THREADS, count, () -> {});
        Semaphore outer = new Semaphore(most);
        Semaphore inner = new Semaphore(count);
        Once<String, List<Integer>> shared = new Once<>();
        AtomicInteger worked = new AtomicInteger();
        List<List<Integer>> found = workers.map(
                7,
                most,
                i -> within(outer, () -> {
                    int size = shared.get("one", () -> workers.map(5, j -> worked.incrementAndGet()))
                            .size();
                    return workers.map(size, j -> within(inner, () -> size * i + j));
                }));
        assertThat(found.stream().flatMap(List::stream))
                .containsExactlyElementsOf(IntStream.range(0, 35).boxed().toList());
        assertThat(worked).hasValue(5);
    }

    @Test
    void theFirstFailureStopsTheOthersAndIsTheOneThrown() {
        CompletableFuture<Boolean> stop = new CompletableFuture<>();
        Workers workers = new Workers(THREADS, 2, () -> stop.complete(true));
        AtomicInteger begun = new AtomicInteger();
        assertThatThrownBy(() -> workers.map(100, i -> {
                    begun.incrementAndGet();
                    throw i == 0 && stop.join() ? new CancellationException() : new IllegalStateException("the cause");
                }))
                .hasMessage("the cause");
        assertThat(begun).hasValue(2);
    }

    private static <T> T within(Semaphore limit, Supplier<T> work) {
        assertThat(limit.tryAcquire()).isTrue();
        LockSupport.parkNanos(100_000);
        T result = work.get();
        limit.release();
        return result;
    }
}
