package org.limen.support.server;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.ForwardingServerCall;
import io.grpc.ForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.Status;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;

/** Hears how a call ends. */
final class Endings {
    private Endings() {}

    /** Starts the call in a context. {@code ended} is told once, of whichever comes first: its close or its cancellation. */
    static <Q, R> ServerCall.Listener<Q> watch(
            Context context,
            ServerCall<Q, R> call,
            Metadata headers,
            ServerCallHandler<Q, R> next,
            BiConsumer<Status, Metadata> ended) {
        AtomicBoolean told = new AtomicBoolean();
        ServerCall<Q, R> watched = new ForwardingServerCall.SimpleForwardingServerCall<>(call) {
            @Override
            public void close(Status status, Metadata trailers) {
                if (!told.getAndSet(true)) {
                    ended.accept(status, trailers);
                }
                super.close(status, trailers);
            }
        };
        return new ForwardingServerCallListener.SimpleForwardingServerCallListener<>(
                Contexts.interceptCall(context, watched, headers, next)) {
            @Override
            public void onCancel() {
                if (!told.getAndSet(true)) {
                    ended.accept(Status.CANCELLED, new Metadata());
                }
                super.onCancel();
            }
        };
    }
}
