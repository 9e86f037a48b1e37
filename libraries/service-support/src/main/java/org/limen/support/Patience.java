package org.limen.support;

import io.grpc.Context;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * How long a caller may hold a slot without moving a byte.
 *
 * @param othersWait whether another call wants the slot
 */
public record Patience(BooleanSupplier othersWait) {
    public static final Context.Key<Patience> OF_CALL = Context.keyWithDefault("patience", new Patience(() -> false));

    private static final Duration ALONE = Duration.ofSeconds(60);
    private static final Duration WITH_QUEUE = Duration.ofSeconds(3);

    public boolean isSpent(long stalledSinceNanos) {
        return System.nanoTime() - stalledSinceNanos > (othersWait.getAsBoolean() ? WITH_QUEUE : ALONE).toNanos();
    }
}
