package org.limen.support;

import io.grpc.Context;
import io.grpc.Metadata;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Who is calling: the holder of a token, or else the names on a certificate. */
public final class Callers {
    public static final String ANONYMOUS = "anonymous";
    public static final Context.Key<String> IDENTITY = Context.keyWithDefault("caller", ANONYMOUS);

    /** The bearer token that the caller gave, if any. */
    public static final Context.Key<Optional<String>> TOKEN = Context.keyWithDefault("token", Optional.empty());

    /** Whom a gateway calls for. */
    public static final Metadata.Key<byte[]> ON_BEHALF_OF =
            Metadata.Key.of("limen-on-behalf-of-bin", Metadata.BINARY_BYTE_MARSHALLER);

    private Callers() {}

    public static Optional<String> onBehalfOf(Metadata headers) {
        return Optional.ofNullable(headers.get(ON_BEHALF_OF)).map(bytes -> new String(bytes, StandardCharsets.UTF_8));
    }
}
