package org.limen.support.server;

import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerStreamTracer;
import io.grpc.Status;
import java.util.concurrent.atomic.AtomicLong;

/** Notes when a call's bytes last arrived, which gRPC tells nobody else until a message is whole. */
final class Arrival extends ServerStreamTracer {
    static final Context.Key<Arrival> OF_CALL = Context.key("arrival");
    static final Factory FACTORY = new Factory() {
        @Override
        public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
            return new Arrival();
        }
    };

    private final AtomicLong received = new AtomicLong();
    private volatile long lastNanos = System.nanoTime();
    private volatile long mostBytes = Long.MAX_VALUE;

    /** gRPC has one limit on a message for all methods, and would buffer that much for each small call. */
    void cutOffAfter(long bytes) {
        mostBytes = bytes;
    }

    long bytes() {
        return received.get();
    }

    long lastNanos() {
        return lastNanos;
    }

    /** Within a process there is no wire to watch, so the gate says how much has come. */
    void reached(long bytes) {
        touch();
        received.accumulateAndGet(bytes, Math::max);
    }

    void touch() {
        lastNanos = System.nanoTime();
    }

    @Override
    public Context filterContext(Context context) {
        return context.withValue(OF_CALL, this);
    }

    @Override
    public void inboundWireSize(long bytes) {
        touch();
        if (received.addAndGet(bytes) > mostBytes) {
            throw Status.RESOURCE_EXHAUSTED
                    .withDescription("the request is too large")
                    .asRuntimeException();
        }
    }
}
