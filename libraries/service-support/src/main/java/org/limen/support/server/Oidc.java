package org.limen.support.server;

import com.google.common.collect.Sets;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jose.util.Resource;
import com.nimbusds.jose.util.ResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import io.grpc.Status;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.text.ParseException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.support.Errors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks the bearer tokens of one OpenID Connect issuer, whose keys it finds by discovery and fetches again as they change. */
final class Oidc {
    private static final Logger LOG = LoggerFactory.getLogger("limen.credentials");
    private static final int TIMEOUT_MILLIS = 3_000;
    private static final int MOST_BYTES = 1 << 20;

    /** A token with an unknown key has the keys fetched again, but at most twice in this time. */
    private static final Duration REFETCH = Duration.ofSeconds(5);

    /** How long the last keys serve while the issuer is away. */
    private static final Duration OUTAGE = Duration.ofHours(1);

    private final String issuer;
    private final ResourceRetriever web = new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MOST_BYTES);
    private final DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
    private volatile boolean hasKeys;

    Oidc(String issuer, String audience) {
        this.issuer = issuer;
        URL discovery = secure(issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration")
                .orElseThrow(() -> InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE, "--oidc-issuer", "it must be an https URL"));
        // Never a shared secret, nor no signature at all.
        processor.setJWSKeySelector(new JWSVerificationKeySelector<>(
                Sets.union(JWSAlgorithm.Family.RSA, JWSAlgorithm.Family.EC),
                JWKSourceBuilder.create(discovery, this::keys)
                        .refreshAheadCache(false)
                        .rateLimited(REFETCH.toMillis())
                        .outageTolerant(OUTAGE.toMillis())
                        .build()));
        processor.setJWSTypeVerifier(
                new DefaultJOSEObjectTypeVerifier<>(JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), null));
        processor.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(
                audience, new JWTClaimsSet.Builder().issuer(issuer).build(), Set.of("sub", "exp")));
    }

    /** Absent unless the token is valid. The name has spaces, which no static token's has. */
    Optional<String> caller(String token) {
        try {
            JWTClaimsSet claims = processor.process(token, null);
            return Optional.ofNullable(claims.getSubject())
                    .filter(subject -> claims.getExpirationTime() != null && subject.matches("[ -~]{1,255}"))
                    .map(subject -> "oidc " + issuer + " " + subject);
        } catch (KeySourceException e) {
            if (e instanceof RateLimitReachedException && hasKeys) {
                return Optional.empty();
            }
            throw Errors.of(
                    Status.Code.UNAVAILABLE,
                    "ISSUER_UNAVAILABLE",
                    "the keys of the tokens' issuer could not be fetched; try again shortly");
        } catch (ParseException | BadJOSEException | JOSEException invalid) {
            return Optional.empty();
        }
    }

    private Resource keys(URL discovery) throws IOException {
        try {
            Map<String, Object> provider =
                    JSONObjectUtils.parse(web.retrieveResource(discovery).getContent());
            if (!issuer.equals(provider.get("issuer"))) {
                throw new IOException("it calls itself " + Text.quote(String.valueOf(provider.get("issuer"))));
            }
            Resource keys = web.retrieveResource(secure(String.valueOf(provider.get("jwks_uri")))
                    .orElseThrow(() -> new IOException("its jwks_uri is not an https URL")));
            hasKeys = true;
            return keys;
        } catch (IOException | ParseException e) {
            LOG.warn("the keys of --oidc-issuer could not be fetched: {}", Text.printable(e.toString()));
            throw new IOException(e);
        }
    }

    /** Plain HTTP will do only on this machine. */
    private static Optional<URL> secure(String url) {
        try {
            return url.matches("https://\\S+|http://(127\\.0\\.0\\.1|localhost)(:\\d+)?/\\S*")
                    ? Optional.of(URI.create(url).toURL())
                    : Optional.empty();
        } catch (MalformedURLException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
