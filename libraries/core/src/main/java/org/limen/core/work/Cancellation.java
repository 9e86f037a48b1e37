package org.limen.core.work;

import java.util.concurrent.CancellationException;

/** Polled by long work, because cancelling a call interrupts no thread. */
@FunctionalInterface
public interface Cancellation {
    Cancellation NEVER = () -> false;

    boolean isCancelled();

    default void check() {
        if (isCancelled()) {
            throw new CancellationException();
        }
    }
}
