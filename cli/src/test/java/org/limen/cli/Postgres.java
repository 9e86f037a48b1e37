package org.limen.cli;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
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
    static final String PASSWORD = "a password; with 'quotes'";

    private final Programs programs;
    private final Path binaries;
    private final Path home;
    private final int port;

    Postgres(Programs programs) throws Exception {
        this(programs, Optional.empty());
    }

    private Postgres(Programs programs, Optional<Postgres> primary) throws Exception {
        this.programs = programs;
        binaries = find();
        home = Files.createTempDirectory("limen-postgres");
        port = Programs.freePort();
        write("password", PASSWORD + "\n");
        if (primary.isPresent()) {
            run(
                            "pg_basebackup",
                            "-R",
                            "-c",
                            "fast",
                            "--no-sync",
                            "-h",
                            "127.0.0.1",
                            "-p",
                            primary.get().port,
                            "-U",
                            "limen")
                    .succeeded();
        } else {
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
        }
        start();
    }

    /** A server that follows this one. */
    Postgres standby() throws Exception {
        return new Postgres(programs, Optional.of(this));
    }

    void promote() throws Exception {
        run("pg_ctl", "promote", "-w").succeeded();
    }

    /** With a certificate for 127.0.0.1 that signs itself, whose path is returned. */
    Path restartWithTls() throws Exception {
        Path certificate = home.resolve("data/server.crt");
        programs.run(
                        Map.of(),
                        asOwner(Programs.selfSigned(home.resolve("data/server.key"), certificate, "IP:127.0.0.1")))
                .succeeded();
        execute("alter system set ssl = on");
        stop();
        start();
        return certificate;
    }

    /** Starts PgBouncer before it, pooling by transaction, and returns its URL. */
    String behindPgBouncer() throws Exception {
        int own = Programs.freePort();
        Path users = write("users", "\"limen\" \"" + PASSWORD + "\"\n");
        Path settings = write(
                "pgbouncer.ini",
                String.join(
                        "\n",
                        "[databases]",
                        "postgres = host=127.0.0.1 port=" + port,
                        "[pgbouncer]",
                        "listen_addr = 127.0.0.1",
                        "listen_port = " + own,
                        "unix_socket_dir =",
                        "pool_mode = transaction",
                        "server_round_robin = 1",
                        "auth_type = scram-sha-256",
                        "auth_file = " + users,
                        ""));
        Path debian = Path.of("/usr/sbin/pgbouncer");
        Programs.Started bouncer = programs.start(
                Stream.of(asOwner(Files.exists(debian) ? debian : Programs.tool("pgbouncer"), settings))
                        .map(Object::toString)
                        .toList(),
                Map.of());
        Programs.eventually(() -> bouncer.logged().contains("process up"));
        return url().replace(":" + port, ":" + own);
    }

    /** Of this server and another, either of which may be the primary. */
    String urlWith(Postgres other) {
        return url().replace(":" + port, ":" + port + ",127.0.0.1:" + other.port);
    }

    /** Returns the first number that a query gives, and 0 for any other statement. */
    @CanIgnoreReturnValue
    long execute(String sql) throws SQLException {
        try (Connection connection = connect()) {
            return Programs.number(connection, sql);
        }
    }

    private Path write(String name, String text) throws Exception {
        Path file = Files.writeString(home.resolve(name), text);
        if (isRoot()) {
            programs.run(Map.of(), "chown", "postgres", home, file).succeeded();
        }
        return file;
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

    private Run run(String program, Object... arguments) throws Exception {
        return programs.run(
                Map.of("PGPASSWORD", PASSWORD),
                asOwner(Stream.concat(
                                Stream.of(binaries.resolve(program), "-D", home.resolve("data")),
                                Arrays.stream(arguments))
                        .toArray()));
    }

    /** PostgreSQL refuses to run as root. */
    private static Object[] asOwner(Object... command) {
        return Stream.concat(
                        isRoot()
                                ? Stream.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups")
                                : Stream.empty(),
                        Arrays.stream(command))
                .toArray();
    }

    private static boolean isRoot() {
        return System.getProperty("user.name").equals("root");
    }
}
