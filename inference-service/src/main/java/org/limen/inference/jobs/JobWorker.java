package org.limen.inference.jobs;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import io.grpc.Channel;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.limen.core.work.Parallel;
import org.limen.support.server.ServiceModule;

/** This replica's part in running the store's jobs. The scheduler hands them out, and revives those whose heartbeats stop. */
public final class JobWorker implements ServiceModule.Background {
    private static final int MISSED_HEARTBEATS = 5;
    private static final Duration POLL = Duration.ofMillis(500);
    private static final Duration RETRY = Duration.ofSeconds(5);

    private final JobStore store;
    private final ServiceModule.Host host;
    private final Channel frontDoor;
    private final Scheduler scheduler;
    private final ScheduledExecutorService clock;
    private volatile JobStore.Load load = new JobStore.Load(0, 0, 0, 0);
    private volatile Instant stopAt = Instant.MAX;
    private volatile boolean storeUp;

    public JobWorker(JobStore store, ServiceModule.Host host, Channel frontDoor) {
        this.store = store;
        this.host = host;
        this.frontDoor = frontDoor;
        int threads = host.settings().jobThreads();
        clock = Executors.newScheduledThreadPool(threads + 1, Parallel.daemons("limen-jobs"));
        scheduler = Scheduler.create(
                        store.database().pool(),
                        Tasks.custom(Schedule.TASK, Void.class)
                                .onFailure((failed, task) ->
                                        task.reschedule(failed, Instant.now().plus(RETRY)))
                                .onDeadExecutionRevive()
                                .execute((task, context) -> execute(task.getId())))
                .jdbcCustomization(new Schedule())
                .enablePriority()
                .threads(threads)
                .pollingInterval(POLL)
                // No task is fetched ahead, where it would pass a newcomer's turn.
                .pollUsingFetchAndLockOnExecute(0, 1)
                .heartbeatInterval(host.settings().jobHeartbeat())
                .missedHeartbeatsLimit(MISSED_HEARTBEATS)
                .shutdownMaxWait(host.settings().drain().plus(RETRY))
                .build();
    }

    @Override
    public void start() {
        Stream.of("SUCCEEDED", "FAILED").forEach(state -> host.meters().count("limen.jobs.ended", 0, "state", state));
        host.gauge("limen.jobs.queued", () -> load.queued());
        host.gauge("limen.jobs.running", () -> load.running());
        host.gauge("limen.jobs.longest.wait.seconds", () -> load.longestWaitSeconds());
        host.gauge("limen.jobs.stored.bytes", () -> load.bytes());
        host.gauge("limen.job.store.up", () -> storeUp ? 1 : 0);
        var unused = clock.scheduleWithFixedDelay(
                this::sweep, 0, host.settings().jobHeartbeat().toMillis(), TimeUnit.MILLISECONDS);
        scheduler.start();
    }

    /** Running jobs get the drain's time to end, and then go back to the queue. */
    @Override
    public void stop() {
        stopAt = Instant.now().plus(host.settings().drain());
        scheduler.stop();
        clock.shutdownNow();
    }

    private CompletionHandler<Void> execute(String job) {
        boolean over = Attempt.start(store, job)
                .map(attempt ->
                        new JobRun(attempt, host.meters(), () -> Instant.now().isAfter(stopAt)).run(frontDoor, clock))
                .orElse(true);
        return over
                ? new CompletionHandler.OnCompleteRemove<>()
                : (complete, task) -> task.reschedule(complete, Instant.now().plus(RETRY));
    }

    private void sweep() {
        try {
            load = store.sweep();
            storeUp = true;
        } catch (RuntimeException storeAway) {
            storeUp = false;
        }
    }
}
