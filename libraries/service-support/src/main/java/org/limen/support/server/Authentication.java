package org.limen.support.server;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import org.limen.support.Callers;
import org.limen.support.Errors;
import org.limen.support.Tables;
import org.limen.support.net.Credentials;
import org.limen.support.net.Token;

/** Requires a bearer token, a trusted client certificate, or both. */
record Authentication(Supplier<List<Token>> tokens, boolean mutualTls) implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        Optional<String> certified = certified(call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION));
        List<Token> known = tokens.get();
        Optional<String> holder = holder(known, headers.get(Credentials.AUTHORIZATION));
        String problem = mutualTls && certified.isEmpty()
                ? "a trusted client certificate is required"
                : !known.isEmpty() && holder.isEmpty() ? "a valid bearer token is required" : null;
        if (problem == null) {
            String caller = holder.or(() -> certified).orElseGet(Callers.IDENTITY::get);
            return Contexts.interceptCall(Context.current().withValue(Callers.IDENTITY, caller), call, headers, next);
        }
        StatusRuntimeException refusal = Errors.of(Status.Code.UNAUTHENTICATED, "UNAUTHENTICATED", problem);
        call.close(refusal.getStatus(), Objects.requireNonNull(refusal.getTrailers()));
        return new ServerCall.Listener<>() {};
    }

    @Override
    public String toString() {
        return "Authentication";
    }

    private static Optional<String> holder(List<Token> known, @Nullable String header) {
        if (header == null || !header.regionMatches(true, 0, "Bearer ", 0, 7)) {
            return Optional.empty();
        }
        // Digests have one length, and all are compared, so the time taken says nothing about a token.
        byte[] given = digest(header.substring(7));
        return known.stream()
                .filter(token -> MessageDigest.isEqual(digest(token.secret()), given))
                .map(Token::holder)
                .reduce((first, later) -> first);
    }

    private static byte[] digest(String token) {
        return Tables.sha256().digest(token.getBytes(StandardCharsets.UTF_8));
    }

    /** A renewed certificate keeps its names. Many have no subject, so the alternative names count too. */
    private static Optional<String> certified(@Nullable SSLSession session) {
        try {
            if (session == null || !(session.getPeerCertificates()[0] instanceof X509Certificate certificate)) {
                return Optional.empty();
            }
            return Optional.of("certificate "
                    + certificate.getSubjectX500Principal().getName()
                    + Stream.ofNullable(certificate.getSubjectAlternativeNames())
                            .flatMap(Collection::stream)
                            .map(name -> name.get(1) instanceof byte[] bytes
                                    ? HexFormat.of().formatHex(bytes)
                                    : name.get(1))
                            .map(name -> "; " + name)
                            .sorted()
                            .collect(Collectors.joining()));
        } catch (SSLPeerUnverifiedException | CertificateParsingException e) {
            return Optional.empty();
        }
    }
}
