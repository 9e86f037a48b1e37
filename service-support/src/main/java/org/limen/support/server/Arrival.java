package org.limen.support.server;

import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerStreamTracer;

/** Notes when a call's bytes last arrived, which gRPC tells nobody else until a message is whole. */
final class Arrival extends ServerStreamTracer {
    static final Context.Key<Arrival> OF_CALL = Context.key("arrival");
    static final Factory FACTORY = new Factory() {
        @Override
        public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
            return new Arrival();
        }
    };

    private volatile long lastNanos = System.nanoTime();

    long lastNanos() {
        return lastNanos;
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
    }
}
