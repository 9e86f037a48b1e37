package org.limen.support.server;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.ForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.limen.support.Errors;

/** Knows the calls under way, to end them with a status that clients retry. gRPC's own shutdown would cancel them. */
final class OpenCalls implements ServerInterceptor {
    private final Set<Call<?, ?>> open = ConcurrentHashMap.newKeySet();
    private volatile boolean ended;

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> plain, Metadata headers, ServerCallHandler<Q, R> next) {
        Call<Q, R> call = new Call<>(plain, Context.current().withCancellation());
        open.add(call);
        call.context.addListener(done -> open.remove(call), Runnable::run);
        if (ended) {
            call.end();
        }
        return Contexts.interceptCall(call.context, call, headers, next);
    }

    void end() {
        ended = true;
        open.forEach(Call::end);
    }

    /** Two threads may now use it, and whatever comes after the first close is dropped. */
    private static final class Call<Q, R> extends ForwardingServerCall.SimpleForwardingServerCall<Q, R> {
        private final Context.CancellableContext context;
        private boolean closed;

        Call(ServerCall<Q, R> call, Context.CancellableContext context) {
            super(call);
            this.context = context;
        }

        void end() {
            StatusRuntimeException reason =
                    Errors.of(Status.Code.UNAVAILABLE, "SERVER_STOPPING", "the server is stopping; call again");
            close(reason.getStatus(), Objects.requireNonNull(reason.getTrailers()));
            context.close();
        }

        @Override
        public synchronized void sendHeaders(Metadata headers) {
            if (!closed) {
                super.sendHeaders(headers);
            }
        }

        @Override
        public synchronized void sendMessage(R message) {
            if (!closed) {
                super.sendMessage(message);
            }
        }

        @Override
        public synchronized void close(Status status, Metadata trailers) {
            if (!closed) {
                closed = true;
                super.close(status, trailers);
            }
        }
    }
}
