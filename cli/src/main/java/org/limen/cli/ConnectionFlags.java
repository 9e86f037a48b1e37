package org.limen.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.limen.client.LimenClient;
import org.limen.support.net.Credentials;
import picocli.CommandLine.Option;

/** The options that send an analysis to a server. */
final class ConnectionFlags {
    @Option(
            names = "--server",
            order = HelpPage.SERVER,
            paramLabel = "HOST:PORT",
            description = "Run on this server, not in this process.")
    @Nullable
    String server;

    @Option(
            names = "--token-file",
            order = HelpPage.SERVER,
            paramLabel = "FILE",
            description = "The server's bearer token (or set LIMEN_TOKEN).")
    @Nullable
    Path tokenFile;

    @Option(
            names = "--tls",
            order = HelpPage.SERVER,
            description = "Use TLS, trusting the JVM's certificates. Each --tls-* option implies it.")
    boolean tls;

    @Option(
            names = "--tls-trust",
            order = HelpPage.SERVER,
            paramLabel = "FILE",
            description = "PEM certificates to trust.")
    @Nullable
    Path trust;

    @Option(
            names = "--tls-certificate",
            order = HelpPage.SERVER,
            paramLabel = "FILE",
            description = "This client's PEM certificate, for mutual TLS.")
    @Nullable
    Path certificate;

    @Option(names = "--tls-key", order = HelpPage.SERVER, paramLabel = "FILE", description = "Its PEM private key.")
    @Nullable
    Path key;

    @Option(
            names = "--tls-server-name",
            order = HelpPage.SERVER,
            paramLabel = "NAME",
            description = "The name on the server's certificate.")
    @Nullable
    String serverName;

    LimenClient open(int threads, @Nullable String token) {
        return server == null
                ? LimenClient.embedded(threads)
                : LimenClient.remote(
                        server,
                        new Credentials(
                                Credentials.tokens(tokenFile, token),
                                tls || serverName != null,
                                trust,
                                certificate,
                                key,
                                serverName));
    }
}
