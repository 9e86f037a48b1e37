package org.limen.support;

import com.google.common.base.Stopwatch;
import com.google.rpc.RetryInfo;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/**
 * Another service, called with bounded retries. Calls keep no state on the server, so a retry is always safe.
 *
 * @param patience how long it may be missing or busy
 * @param waiting hears, now and then, that a call is waiting for it
 */
public record Peer(
        String name, Channel channel, IntSupplier replicas, Meters meters, Duration patience, Runnable waiting) {
    /** A call that gets under way and is lost this often may be what kills the replicas. */
    private static final int MOST_LOST_UNDER_WAY = 6;

    private static final Duration UNDER_WAY = Duration.ofSeconds(5);
    private static final long FIRST_BACKOFF_MILLIS = 100;
    private static final long LONGEST_BACKOFF_MILLIS = 2_000;

    public Peer(String name, Channel channel, IntSupplier replicas, Meters meters, Duration patience) {
        this(name, channel, replicas, meters, patience, () -> {});
    }

    public Peer whileWaiting(Consumer<String> listener) {
        return new Peer(
                name,
                channel,
                replicas,
                meters,
                patience,
                () -> listener.accept("waiting for the " + name + " service"));
    }

    /** Runs a whole exchange, and runs it again if the replica is lost or busy. The balancer picks the next replica. */
    public <T> T call(Function<Channel, T> exchange) {
        Stopwatch missing = Stopwatch.createUnstarted();
        int lostUnderWay = 0;
        for (int attempt = 1; ; attempt++) {
            Stopwatch running = Stopwatch.createStarted();
            try {
                return exchange.apply(channel);
            } catch (StatusRuntimeException e) {
                if (Context.current().isCancelled()) {
                    throw new CancellationException();
                }
                if (!isLost(e)) {
                    throw Errors.info(e).getReason().isEmpty() || e.getStatus().getCode() == Status.Code.UNAUTHENTICATED
                            ? refused(e)
                            : e;
                }
                if (attempt == 1
                        || (running.elapsed().compareTo(UNDER_WAY) > 0 && ++lostUnderWay < MOST_LOST_UNDER_WAY)) {
                    missing.reset().start();
                } else if (missing.elapsed().compareTo(patience) >= 0) {
                    throw Errors.info(e).getReason().equals("SERVER_BUSY") ? e : unavailable(e, missing.elapsed());
                }
                backOff(e, attempt);
            }
        }
    }

    private void backOff(StatusRuntimeException failure, int attempt) {
        meters.count("limen.retries", 1, "peer", name);
        waiting.run();
        long hint = TimeUnit.SECONDS.toMillis(Errors.detail(failure, RetryInfo.getDefaultInstance())
                .getRetryDelay()
                .getSeconds());
        pause(Math.min(LONGEST_BACKOFF_MILLIS, hint > 0 ? hint : FIRST_BACKOFF_MILLIS << Math.min(10, attempt - 1)));
        if (channel instanceof ManagedChannel managed) {
            managed.resetConnectBackoff();
        }
    }

    private StatusRuntimeException unavailable(StatusRuntimeException e, Duration waited) {
        return Errors.of(
                Status.Code.UNAVAILABLE,
                "PEER_UNAVAILABLE",
                "the " + name + " service could not be reached in " + Text.count(waited.toSeconds(), "second") + ": "
                        + cause(e));
    }

    /** A connection that breaks in mid-reply does not always show as UNAVAILABLE, but never carries Limen's details. */
    private static boolean isLost(StatusRuntimeException e) {
        Status.Code code = e.getStatus().getCode();
        String reason = Errors.info(e).getReason();
        return code == Status.Code.UNAVAILABLE
                || reason.endsWith("_STALLED")
                // In a rollout, another replica may know it.
                || reason.equals(InvalidInput.Reason.UNKNOWN_OPTION.name())
                || ((code == Status.Code.INTERNAL || code == Status.Code.UNKNOWN || code == Status.Code.CANCELLED)
                        && reason.isEmpty());
    }

    private StatusRuntimeException refused(StatusRuntimeException e) {
        return Errors.of(
                e.getStatus().getCode(), "PEER_REFUSED", "the " + name + " service refused the call: " + cause(e));
    }

    private static String cause(StatusRuntimeException e) {
        Throwable cause = e.getCause();
        return cause != null && cause.getMessage() != null
                ? cause.getMessage()
                : String.valueOf(e.getStatus().getDescription());
    }

    /** Jitter keeps callers that failed together from returning together. */
    private static void pause(long millis) {
        long end = System.nanoTime()
                + (long) (TimeUnit.MILLISECONDS.toNanos(millis)
                        * ThreadLocalRandom.current().nextDouble(0.8, 1.2));
        while (end - System.nanoTime() > 0 && !Context.current().isCancelled()) {
            LockSupport.parkNanos(10_000_000);
        }
    }
}
