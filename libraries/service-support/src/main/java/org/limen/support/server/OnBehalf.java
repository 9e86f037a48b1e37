package org.limen.support.server;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.stub.MetadataUtils;
import java.nio.charset.StandardCharsets;
import org.limen.support.Audit;
import org.limen.support.Callers;

/** Carries a caller's identity from a gateway to the front door. */
final class OnBehalf {
    private OnBehalf() {}

    /** Names the caller whose call is being answered. */
    static final ClientInterceptor NAMING = new ClientInterceptor() {
        @Override
        public <Q, R> ClientCall<Q, R> interceptCall(MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
            Metadata headers = new Metadata();
            if (!Callers.IDENTITY.get().equals(Callers.ANONYMOUS)) {
                headers.put(Callers.ON_BEHALF_OF, Callers.IDENTITY.get().getBytes(StandardCharsets.UTF_8));
            }
            return MetadataUtils.newAttachHeadersInterceptor(headers).interceptCall(method, options, next);
        }
    };

    /** Takes that name on trust, so it is only for a gateway in the same process. */
    static final ServerInterceptor TRUSTING = new ServerInterceptor() {
        @Override
        public <Q, R> ServerCall.Listener<Q> interceptCall(
                ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
            String caller = Callers.onBehalfOf(headers).orElse(Callers.ANONYMOUS);
            Audit.OF_CALL.get().with("caller", caller);
            return Contexts.interceptCall(Context.current().withValue(Callers.IDENTITY, caller), call, headers, next);
        }
    };
}
