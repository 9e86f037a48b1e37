package org.limen.support.net;

import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.Metadata;
import io.grpc.ServerCredentials;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/**
 * What proves one side to the other. Every part is optional. The files are read again when they change.
 *
 * @param tokens bearer tokens; a server accepts any, and a client sends the first
 * @param tls whether to use TLS, which any of the files implies
 * @param trust PEM certificates to trust; without it a client trusts the JVM's
 * @param certificate this side's PEM certificate chain
 * @param key its PEM private key: PKCS#8, PKCS#1 or SEC 1
 * @param serverName the name that a server's certificate must bear, if not its address's
 */
public record Credentials(
        List<String> tokens,
        boolean tls,
        @Nullable Path trust,
        @Nullable Path certificate,
        @Nullable Path key,
        @Nullable String serverName) {
    public static final Credentials NONE = new Credentials(List.of(), false, null, null, null, null);
    public static final Metadata.Key<String> AUTHORIZATION =
            Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

    public Credentials {
        tls |= trust != null || certificate != null;
        if ((certificate == null) != (key == null)) {
            throw InvalidInput.of(InvalidInput.Reason.CONFLICTING_OPTIONS, "a TLS certificate and its key go together");
        }
        if (!tokens.stream().allMatch(token -> token.matches("[!-~]+"))) {
            throw InvalidInput.of(InvalidInput.Reason.OUT_OF_RANGE, "a token must be printable ASCII without spaces");
        }
        for (Path file : Arrays.asList(trust, certificate, key)) {
            if (file != null && !Files.isReadable(file)) {
                throw unreadable(file);
            }
        }
    }

    /** The tokens in {@code file}, one to a line, or else {@code token}; an empty file is refused. */
    public static List<String> tokens(@Nullable Path file, @Nullable String token) {
        if (file == null) {
            return token == null ? List.of() : List.of(token.strip());
        }
        return Token.in(file).get().stream().map(Token::secret).toList();
    }

    ChannelCredentials forClient() {
        if (!tls) {
            return InsecureChannelCredentials.create();
        }
        TlsChannelCredentials.Builder builder = TlsChannelCredentials.newBuilder();
        if (trust != null) {
            builder.trustManager(new ReloadingTrust(trust));
        }
        if (certificate != null && key != null) {
            builder.keyManager(new ReloadingIdentity(certificate, key));
        }
        return builder.build();
    }

    /** Client certificates are checked call by call, so that health checks need none. */
    public ServerCredentials forServer(boolean mutual) throws IOException {
        if (certificate == null || key == null) {
            return InsecureServerCredentials.create();
        }
        TlsServerCredentials.Builder builder =
                TlsServerCredentials.newBuilder().keyManager(new ReloadingIdentity(certificate, key));
        if (mutual && trust != null) {
            builder.trustManager(new ReloadingTrust(trust)).clientAuth(TlsServerCredentials.ClientAuth.OPTIONAL);
        }
        return builder.build();
    }

    /** The same for a server of HTTPS; absent without a certificate. */
    public Optional<SSLContext> forHttps() {
        if (certificate == null || key == null) {
            return Optional.empty();
        }
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(
                    new KeyManager[] {new ReloadingIdentity(certificate, key)},
                    trust == null ? null : new TrustManager[] {new ReloadingTrust(trust)},
                    null);
            return Optional.of(context);
        } catch (GeneralSecurityException e) {
            throw Pem.unusable(certificate, "cannot be used: " + e.getMessage());
        }
    }

    @Override
    public String toString() {
        return "Credentials[tls=" + tls + ", " + tokens.size() + " tokens]";
    }

    static InvalidInput unreadable(Path file) {
        return InvalidInput.of(InvalidInput.Reason.UNREADABLE_FILE, "cannot read " + Text.quote(file.toString()));
    }
}
