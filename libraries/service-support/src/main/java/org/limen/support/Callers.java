package org.limen.support;

import io.grpc.Context;

/** Who is calling: the holder of a token, or else the names on a certificate. */
public final class Callers {
    public static final Context.Key<String> IDENTITY = Context.keyWithDefault("caller", "anonymous");

    private Callers() {}
}
