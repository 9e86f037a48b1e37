package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import io.grpc.StatusRuntimeException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.support.Errors;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.GetServerInfoRequest;

/** A real server, and an issuer of the test's own on loopback. */
@SuppressWarnings("JavaUtilDate") // The library's claims take nothing else.
class OidcIT {
    @TempDir
    Path folder;

    private final AtomicReference<RSAKey> published = new AtomicReference<>();
    private Programs.Started server;
    private String issuer;

    @Test
    void aCallerIsItsIssuerAndSubjectForAsLongAsItsTokenIsValid() throws Exception {
        HttpServer web = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        issuer = "http://127.0.0.1:" + web.getAddress().getPort() + "/realm";
        web.createContext("/", exchange -> {
            boolean keys = exchange.getRequestURI().getPath().equals("/keys");
            String body = !keys
                    ? new Gson().toJson(Map.of("issuer", issuer, "jwks_uri", issuer.replace("/realm", "/keys")))
                    : published.get() == null ? "" : new JWKSet(published.get()).toString();
            exchange.sendResponseHeaders(body.isEmpty() ? 503 : 200, 0);
            exchange.getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
            exchange.close();
        });
        web.start();
        try (Programs programs = new Programs(folder)) {
            server = programs.serve(
                    "--oidc-issuer=" + issuer,
                    "--oidc-audience=limen",
                    "--token-file=" + Files.writeString(folder.resolve("tokens"), "ada first-token\n"));
            RSAKey first = new RSAKeyGenerator(2048).keyID("1").generate();
            RSAKey second = new RSAKeyGenerator(2048).keyID("2").generate();
            String ada = "oidc " + issuer + " ada";
            assertThat(caller(signed(first, claims()))).isEqualTo("ISSUER_UNAVAILABLE");
            published.set(first);

            Programs.eventually(() -> caller(signed(first, claims())).equals(ada));
            assertThat(caller("first-token")).isEqualTo("ada");
            SignedJWT shared = new SignedJWT(
                    new JWSHeader.Builder(JWSAlgorithm.HS256).keyID("1").build(), claims().build());
            shared.sign(new MACSigner(first.toPublicKey().getEncoded()));
            for (String invalid : List.of(
                    signed(first, claims().issuer(issuer + "/other")),
                    signed(first, claims().audience("another")),
                    signed(first, claims().expirationTime(in(-600))),
                    signed(first, claims().expirationTime(null)),
                    signed(first, claims().notBeforeTime(in(600))),
                    signed(first, claims().subject("a\nb")),
                    signed(second, claims()),
                    signed(new RSAKey.Builder(second).keyID("1").build(), claims()),
                    new PlainJWT(claims().build()).serialize(),
                    shared.serialize(),
                    "a.b.c")) {
                assertThat(caller(invalid)).isEqualTo("UNAUTHENTICATED");
            }

            published.set(second);
            Programs.eventually(() -> caller(signed(second, claims())).equals(ada));
            assertThat(caller(signed(first, claims()))).isEqualTo("UNAUTHENTICATED");
            assertThat(server.logged()).doesNotContain("eyJ");
        } finally {
            web.stop(0);
        }
    }

    private JWTClaimsSet.Builder claims() {
        return new JWTClaimsSet.Builder()
                .issuer(issuer)
                .audience("limen")
                .subject("ada")
                .expirationTime(in(600));
    }

    private static Date in(int seconds) {
        return Date.from(Instant.now().plusSeconds(seconds));
    }

    private static String signed(RSAKey key, JWTClaimsSet.Builder claims) throws JOSEException {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(key.getKeyID()).build(), claims.build());
        token.sign(new RSASSASigner(key));
        return token.serialize();
    }

    /** Who the server takes the bearer for, or its reason for refusing. */
    private String caller(String token) throws Exception {
        try (Remote remote =
                Remote.connect(server.address(), new Credentials(List.of(token), false, null, null, null, null))) {
            return AnalysisServiceGrpc.newBlockingStub(remote.channel())
                    .getServerInfo(GetServerInfoRequest.getDefaultInstance())
                    .getCaller();
        } catch (StatusRuntimeException e) {
            return Errors.info(e).getReason();
        }
    }
}
