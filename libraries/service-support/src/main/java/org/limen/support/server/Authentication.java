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
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Text;
import org.limen.support.Audit;
import org.limen.support.Callers;
import org.limen.support.Errors;
import org.limen.support.Tables;
import org.limen.support.net.Credentials;
import org.limen.support.net.Token;

/**
 * Requires a bearer token, a trusted client certificate, or both.
 *
 * @param gateways the callers who may call for somebody else
 */
record Authentication(
        Supplier<List<Token>> tokens, Optional<Oidc> oidc, boolean mutualTls, Supplier<Set<String>> gateways)
        implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        Optional<String> token = Optional.ofNullable(headers.get(Credentials.AUTHORIZATION))
                .filter(text -> text.regionMatches(true, 0, "Bearer ", 0, 7))
                .map(text -> text.substring(7));
        String caller;
        try {
            caller = represented(caller(call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION), token), headers);
        } catch (StatusRuntimeException refusal) {
            call.close(refusal.getStatus(), Objects.requireNonNull(refusal.getTrailers()));
            return new ServerCall.Listener<>() {};
        }
        Audit.OF_CALL.get().with("caller", caller);
        return Contexts.interceptCall(
                Context.current().withValues(Callers.IDENTITY, caller, Callers.TOKEN, token), call, headers, next);
    }

    /** A token is passed on, and names its holder here too. A certificate cannot be, so a gateway must be trusted to name its holder. */
    private String represented(String caller, Metadata headers) {
        String named = Callers.onBehalfOf(headers).orElse(caller);
        if (!named.equals(caller)) {
            Audit.OF_CALL.get().with("gateway", caller);
            if (!gateways.get().contains(caller)) {
                throw Errors.of(
                        Status.Code.PERMISSION_DENIED,
                        "NOT_A_GATEWAY",
                        "the front door does not let " + Text.printable(caller)
                                + " call for others; add that name to its gateways-file, or give both servers the same tokens");
            }
        }
        return named;
    }

    private String caller(@Nullable SSLSession session, Optional<String> bearer) {
        Optional<String> certified = certified(session);
        if (mutualTls && certified.isEmpty()) {
            throw refusal("a trusted client certificate is required");
        }
        List<Token> known = tokens.get();
        if (known.isEmpty() && oidc.isEmpty()) {
            return certified.orElseGet(Callers.IDENTITY::get);
        }
        return bearer.flatMap(token -> holder(known, token).or(() -> oidc.flatMap(issuer -> issuer.caller(token))))
                .orElseThrow(() -> refusal("a valid bearer token is required"));
    }

    private static StatusRuntimeException refusal(String problem) {
        return Errors.of(Status.Code.UNAUTHENTICATED, "UNAUTHENTICATED", problem);
    }

    @Override
    public String toString() {
        return "Authentication";
    }

    private static Optional<String> holder(List<Token> known, String secret) {
        // Digests have one length, and all are compared, so the time taken says nothing about a token.
        byte[] given = digest(secret);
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
