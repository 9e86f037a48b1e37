package org.limen.runner;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.limen.client.LimenClient;
import org.limen.core.message.InvalidInput;
import org.limen.support.net.Credentials;
import org.limen.v1.RunOptions;

/** Opens the engine that a run's options name. */
public final class Clients {
    private Clients() {}

    /** Uses {@code token} as the bearer token, unless the options give one. */
    public static LimenClient open(RunOptions run, @Nullable String token) {
        int threads = threads(run);
        if (!run.hasServer()) {
            return LimenClient.embedded(threads);
        }
        return LimenClient.remote(
                run.getServer(),
                new Credentials(
                        Credentials.tokens(path(run.getTokenFile()), run.hasToken() ? run.getToken() : token),
                        run.getTls() || run.hasTlsServerName(),
                        path(run.getTlsTrust()),
                        path(run.getTlsCertificate()),
                        path(run.getTlsKey()),
                        run.hasTlsServerName() ? run.getTlsServerName() : null));
    }

    public static int threads(RunOptions run) {
        return run.hasThreads()
                ? InvalidInput.requireCount(Option.THREADS.field, run.getThreads(), 1, 1024)
                : Runtime.getRuntime().availableProcessors();
    }

    private static @Nullable Path path(String name) {
        return name.isEmpty() ? null : Path.of(name);
    }
}
