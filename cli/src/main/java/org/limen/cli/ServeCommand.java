package org.limen.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.limen.support.server.Launcher;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code limen serve}. The server reads its own settings, so that they are the same as for the services' own jars. */
@Command(
        description = {
            "Hosts all the services on one port: 50051 on loopback, unless --port and --host say otherwise.",
            "--http-port N adds the web page, and the same over HTTP.",
            "--job-store DIR|JDBC-URL keeps jobs, in a folder or in PostgreSQL.",
            "--management-port N adds health probes and Prometheus metrics over HTTP. docs/operations.md lists every setting."
        })
final class ServeCommand implements Callable<Integer> {
    @CommandLine.Unmatched
    List<String> settings = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        Launcher.run(settings, Map.of("port", "50051"));
        return 0;
    }
}
