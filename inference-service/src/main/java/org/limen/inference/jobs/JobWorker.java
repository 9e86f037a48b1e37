package org.limen.inference.jobs;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import io.grpc.Channel;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.limen.core.work.Parallel;
import org.limen.support.server.ServiceModule;
import org.limen.v1.JobServiceGrpc;

/** This replica's part in running the store's jobs. The scheduler hands them out, and revives those whose heartbeats stop. */
public final class JobWorker implements ServiceModule.Background {
    /** The autoscaler reads it, so a server with no store serves it too. */
    public static final String LOAD_METRIC = "limen.jobs.load";

    private static final int MISSED_HEARTBEATS = 5;
    private static final Duration POLL = Duration.ofMillis(500);
    private static final Duration RETRY = Duration.ofSeconds(5);

    private final JobStore store;
    private final ServiceModule.Host host;
    private final Channel frontDoor;
    private final Scheduler scheduler;
    private final ScheduledExecutorService clock;
    private final String replica = UUID.randomUUID().toString();
    private volatile Load load = Load.NONE;
    private volatile Instant stopAt = Instant.MAX;
    private volatile boolean storeUp;

    /** When the store last answered this replica, and since when it has without a gap. */
    private volatile Instant answered = Instant.EPOCH;

    private volatile Instant steadySince = Instant.EPOCH;

    public JobWorker(JobStore store, ServiceModule.Host host, Channel frontDoor) {
        this.store = store;
        this.host = host;
        this.frontDoor = frontDoor;
        int threads = host.settings().jobThreads();
        clock = Executors.newScheduledThreadPool(threads + 1, Parallel.daemons("limen-jobs"));
        scheduler = Scheduler.create(store.database().pool(), task(Schedule.TASK), task(Schedule.OLD_TASK))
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
        host.gauge(LOAD_METRIC, () -> load.perThread());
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

    private Task<Void> task(String name) {
        return Tasks.custom(name, Void.class)
                .onFailure(
                        (failed, task) -> task.reschedule(failed, Instant.now().plus(RETRY)))
                .onDeadExecution((dead, task) -> {
                    if (couldHaveHeardHeartbeats()) {
                        task.reschedule(dead, Instant.now());
                    }
                })
                .execute((task, context) -> execute(task.getId()));
    }

    /** After an outage every heartbeat is old, and the other replicas need time to connect again and send theirs. */
    private boolean couldHaveHeardHeartbeats() {
        Instant now = Instant.now();
        return now.isBefore(answered.plus(gap()))
                && now.isAfter(steadySince.plus(silence()).plus(RETRY));
    }

    /** The longest pause between the store's answers that is no outage. */
    private Duration gap() {
        return host.settings().jobHeartbeat().multipliedBy(3);
    }

    private Duration silence() {
        return host.settings().jobHeartbeat().multipliedBy(MISSED_HEARTBEATS);
    }

    private CompletionHandler<Void> execute(String job) {
        boolean over = !Attempt.isBeyondThisRelease(store, job)
                && Attempt.start(store, job)
                        .map(attempt -> new JobRun(
                                        attempt,
                                        host.meters(),
                                        () -> Instant.now().isAfter(stopAt))
                                .run(frontDoor, clock))
                        .orElse(true);
        return over
                ? new CompletionHandler.OnCompleteRemove<>()
                : (complete, task) -> task.reschedule(complete, Instant.now().plus(RETRY));
    }

    private void sweep() {
        try {
            store.sweep();
            load = Load.announcing(store.database(), replica, host.settings().jobThreads(), silence());
            Instant now = Instant.now();
            steadySince = storeUp && now.isBefore(answered.plus(gap())) ? steadySince : now;
            answered = now;
            storeUp = true;
        } catch (RuntimeException storeAway) {
            storeUp = false;
        }
        host.setServing(JobServiceGrpc.SERVICE_NAME, storeUp);
    }
}
