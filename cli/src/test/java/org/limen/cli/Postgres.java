package org.limen.cli;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A real PostgreSQL of the test's own, on loopback, which wants a password. */
final class Postgres implements AutoCloseable {
    private static final String PASSWORD = "a password; with 'quotes'";

    private final Programs programs;
    private final Path binaries;
    private final Path home;
    private final int port;

    Postgres(Programs programs) throws Exception {
        this.programs = programs;
        binaries = find();
        home = Files.createTempDirectory("limen-postgres");
        Files.writeString(home.resolve("password"), PASSWORD + "\n");
        if (isRoot()) {
            programs.run(Map.of(), "chown", "-R", "postgres", home).succeeded();
        }
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        run(
                        "initdb",
                        "--no-sync",
                        "-E",
                        "UTF8",
                        "-U",
                        "limen",
                        "-A",
                        "scram-sha-256",
                        "--pwfile",
                        home.resolve("password"))
                .succeeded();
        start();
    }

    private static Path find() throws IOException {
        Path debian = Path.of("/usr/lib/postgresql");
        if (!Files.isDirectory(debian)) {
            return Path.of(Programs.tool("initdb")).getParent();
        }
        try (Stream<Path> files = Files.walk(debian, 3)) {
            Optional<Path> found = files.filter(file -> file.endsWith("initdb")).findFirst();
            Run.need(found.isPresent(), "PostgreSQL's server");
            return found.orElseThrow().getParent();
        }
    }

    String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=limen";
    }

    List<String> settings() {
        return List.of("--job-store=" + url(), "--job-store-password-file=" + home.resolve("password"));
    }

    Connection connect() throws SQLException {
        return DriverManager.getConnection(url(), "limen", PASSWORD);
    }

    void start() throws Exception {
        run("pg_ctl", "start", "-w", "-l", home.resolve("log"), "-o", "-h 127.0.0.1 -k '' -p " + port)
                .succeeded();
    }

    /** As in a crash. */
    void stop() throws Exception {
        run("pg_ctl", "stop", "-w", "-m", "immediate");
    }

    @Override
    public void close() throws Exception {
        stop();
        MoreFiles.deleteRecursively(home, RecursiveDeleteOption.ALLOW_INSECURE);
    }

    /** PostgreSQL refuses to run as root. */
    private Run run(String program, Object... arguments) throws Exception {
        return programs.run(
                Map.of(),
                Stream.of(
                                isRoot()
                                        ? Stream.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups")
                                        : Stream.empty(),
                                Stream.of(binaries.resolve(program), "-D", home.resolve("data")),
                                Arrays.stream(arguments))
                        .flatMap(words -> words)
                        .toArray());
    }

    private static boolean isRoot() {
        return System.getProperty("user.name").equals("root");
    }
}
