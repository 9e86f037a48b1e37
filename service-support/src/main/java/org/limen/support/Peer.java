package org.limen.support;

import com.google.rpc.RetryInfo;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.IntSupplier;

/** Another service, called with bounded retries. Calls keep no state on the server, so a retry is always safe. */
public record Peer(String name, Channel channel, IntSupplier replicas, Meters meters) {
    private static final int MOST_ATTEMPTS = 6;
    private static final int MOST_ATTEMPTS_WHEN_BUSY = 12;
    private static final long FIRST_BACKOFF_MILLIS = 100;

    /** Runs a whole exchange, and runs it again if the replica is lost or busy. The balancer picks the next replica. */
    public <T> T call(Function<Channel, T> exchange) {
        for (int attempt = 1; ; attempt++) {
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
                long hint = TimeUnit.SECONDS.toMillis(Errors.detail(e, RetryInfo.getDefaultInstance())
                        .getRetryDelay()
                        .getSeconds());
                if (attempt >= (hint > 0 ? MOST_ATTEMPTS_WHEN_BUSY : MOST_ATTEMPTS)) {
                    throw hint > 0
                            ? e
                            : Errors.of(
                                    Status.Code.UNAVAILABLE,
                                    "PEER_UNAVAILABLE",
                                    "the " + name + " service could not be reached in " + attempt + " attempts: "
                                            + cause(e));
                }
                meters.count("limen.retries", 1, "peer", name);
                pause(hint > 0 ? hint : FIRST_BACKOFF_MILLIS << (attempt - 1));
                if (channel instanceof ManagedChannel managed) {
                    managed.resetConnectBackoff();
                }
            }
        }
    }

    /** A connection that breaks in mid-reply does not always show as UNAVAILABLE, but never carries Limen's details. */
    private static boolean isLost(StatusRuntimeException e) {
        Status.Code code = e.getStatus().getCode();
        return code == Status.Code.UNAVAILABLE
                || ((code == Status.Code.INTERNAL || code == Status.Code.UNKNOWN || code == Status.Code.CANCELLED)
                        && Errors.info(e).getReason().isEmpty());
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
