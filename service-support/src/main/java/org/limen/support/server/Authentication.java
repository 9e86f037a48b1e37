package org.limen.support.server;

import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import org.limen.support.Errors;
import org.limen.support.Tables;
import org.limen.support.net.Credentials;
import org.limen.support.net.Token;

/** Requires a bearer token, a trusted client certificate, or both. */
record Authentication(Supplier<List<Token>> tokens, boolean mutualTls) implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        String problem = mutualTls && !hasCertificate(call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION))
                ? "a trusted client certificate is required"
                : !tokens.get().isEmpty() && !hasToken(headers.get(Credentials.AUTHORIZATION))
                        ? "a valid bearer token is required"
                        : null;
        if (problem == null) {
            return next.startCall(call, headers);
        }
        StatusRuntimeException refusal = Errors.of(Status.Code.UNAUTHENTICATED, "UNAUTHENTICATED", problem);
        call.close(refusal.getStatus(), Objects.requireNonNull(refusal.getTrailers()));
        return new ServerCall.Listener<>() {};
    }

    @Override
    public String toString() {
        return "Authentication";
    }

    private boolean hasToken(@Nullable String header) {
        if (header == null || !header.regionMatches(true, 0, "Bearer ", 0, 7)) {
            return false;
        }
        // Digests have one length, so the time taken says nothing about a token.
        byte[] given = digest(header.substring(7));
        return tokens.get().stream()
                        .filter(token -> MessageDigest.isEqual(digest(token.secret()), given))
                        .count()
                > 0;
    }

    private static byte[] digest(String token) {
        return Tables.sha256().digest(token.getBytes(StandardCharsets.UTF_8));
    }

    private static boolean hasCertificate(@Nullable SSLSession session) {
        try {
            return session != null && session.getPeerCertificates().length > 0;
        } catch (SSLPeerUnverifiedException e) {
            return false;
        }
    }
}
