package org.limen.support.server;

import io.grpc.Context;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import java.net.InetSocketAddress;
import java.util.function.Predicate;
import org.limen.support.Audit;
import org.limen.support.Errors;

/** Writes an audit record when a call ends, however it ends. It stands before authentication, so that refusals are recorded too. */
record Auditing(Predicate<MethodDescriptor<?, ?>> audited) implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        if (!audited.test(call.getMethodDescriptor())) {
            return next.startCall(call, headers);
        }
        Audit audit = new Audit(String.valueOf(call.getMethodDescriptor().getBareMethodName()))
                .with("trace_id", Telemetry.traceId())
                .with(
                        "address",
                        call.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR) instanceof InetSocketAddress from
                                ? from.getHostString()
                                : "");
        return Endings.watch(
                Context.current().withValue(Audit.OF_CALL, audit), call, headers, next, (status, trailers) -> {
                    String reason =
                            Errors.info(status.asRuntimeException(trailers)).getReason();
                    audit.write(reason.isEmpty() ? status.getCode().name() : reason);
                });
    }
}
