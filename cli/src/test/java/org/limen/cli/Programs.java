package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Starts other processes, and ends them when closed. */
final class Programs implements AutoCloseable {
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    private static final Pattern LISTENING =
            Pattern.compile("listening on ([\\d.]+):(\\d+)(?:, management port (\\d+))?");

    private final List<Process> started = new ArrayList<>();
    private final Path folder;

    /** A server that may still be starting. */
    record Started(Process process, Path log) {
        String logged() throws IOException {
            return Files.readString(log);
        }

        @CanIgnoreReturnValue
        MatchResult listening() throws Exception {
            eventually(() -> LISTENING.matcher(logged()).find() || !process.isAlive());
            return LISTENING
                    .matcher(logged())
                    .results()
                    .findFirst()
                    .orElseThrow(() -> new AssertionError("the server ended; see " + log));
        }

        /** Each audit record so far. */
        List<Map<String, String>> audit() throws IOException {
            return logged().lines()
                    .filter(line -> line.contains("\"limen.audit\""))
                    .<Map<String, String>>map(line -> Maps.transformValues(
                            JsonParser.parseString(line)
                                    .getAsJsonObject()
                                    .getAsJsonObject("mdc")
                                    .asMap(),
                            JsonElement::getAsString))
                    .toList();
        }

        String address() throws Exception {
            return listening().group(1) + ":" + listening().group(2);
        }

        /** The gateway's address for HTTP, with a slash at its end. */
        String page() throws Exception {
            listening();
            return Pattern.compile("the web page is at (\\S+?)\"")
                    .matcher(logged())
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1)
                    .replace("\\", "");
        }

        HttpResponse<String> get(String path) throws Exception {
            URI uri = URI.create(
                    "http://" + listening().group(1) + ":" + listening().group(3) + path);
            return HttpClient.newHttpClient()
                    .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
        }

        /** The sum of the metrics whose line matches. */
        double metric(String pattern) throws Exception {
            return get("/prometheus")
                    .body()
                    .lines()
                    .filter(line -> line.matches(pattern + ".*"))
                    .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                    .sum();
        }
    }

    Programs(Path folder) {
        this.folder = folder;
    }

    /** Waits for a condition. The limit only keeps a broken build from hanging. */
    static void eventually(Callable<Boolean> condition) throws Exception {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(120);
        while (!condition.call()) {
            assertThat(end - System.nanoTime()).as("time left to wait").isPositive();
            Thread.sleep(30);
        }
    }

    static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    /** The first number that a query gives, and 0 for any other statement. */
    static long number(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            if (!statement.execute(sql)) {
                return 0;
            }
            ResultSet row = statement.getResultSet();
            row.next();
            return row.getLong(1);
        }
    }

    static String tool(String name) {
        Optional<Path> found = Splitter.on(File.pathSeparator)
                .splitToStream(System.getenv("PATH"))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        Run.need(found.isPresent(), name + " on PATH");
        return found.orElseThrow().toString();
    }

    /** The command that makes a key, and a certificate for these names that signs itself. */
    static Object[] selfSigned(Path key, Path certificate, String names) {
        return new Object[] {
            tool("openssl"),
            "req",
            "-x509",
            "-newkey",
            "rsa:2048",
            "-nodes",
            "-subj",
            "/CN=limen",
            "-addext",
            "subjectAltName=" + names,
            "-keyout",
            key,
            "-out",
            certificate
        };
    }

    /** What curl prints, given words with spaces between them. */
    String curl(String words) throws Exception {
        return run(
                        Map.of(),
                        Splitter.on(' ')
                                .splitToList(tool("curl") + " -sS --noproxy * " + words)
                                .toArray())
                .succeeded();
    }

    /** One of the services' jars, on free ports unless {@code settings} say otherwise. */
    Started service(String name, String... settings) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                JAVA,
                "-Xmx2g",
                "-XX:TieredStopAtLevel=1",
                "-jar",
                Run.ROOT
                        .resolve(name + "-service/target/limen-" + name + "-service.jar")
                        .toString(),
                "--port=0",
                "--management-port=0",
                "--threads=2"));
        command.addAll(List.of(settings));
        return start(command, Map.of());
    }

    /** All the services in one process. */
    Started serve(String... settings) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                JAVA,
                "-Xmx2g",
                "-XX:TieredStopAtLevel=1",
                "-jar",
                Run.ROOT.resolve("cli/target/limen-cli.jar").toString(),
                "serve",
                "--port=0",
                "--management-port=0",
                "--threads=2"));
        command.addAll(List.of(settings));
        return start(command, Map.of());
    }

    Started start(List<String> command, Map<String, String> environment) throws IOException {
        Path log = Files.createTempFile(folder, "server", ".log");
        return new Started(
                start(new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()), environment),
                log);
    }

    /** Runs a program to its end. */
    Run run(Map<String, String> environment, Object... command) throws Exception {
        Path out = Files.createTempFile(folder, "out", ".txt");
        Path err = Files.createTempFile(folder, "err", ".txt");
        Process process = start(
                new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList())
                        .redirectOutput(out.toFile())
                        .redirectError(err.toFile()),
                environment);
        assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
        return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    private Process start(ProcessBuilder builder, Map<String, String> environment) throws IOException {
        builder.environment().keySet().removeIf(name -> name.startsWith("LIMEN_") || name.equals("JAVA_TOOL_OPTIONS"));
        builder.environment().putAll(environment);
        started.add(builder.directory(folder.toFile()).start());
        return started.get(started.size() - 1);
    }

    @Override
    public void close() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
    }
}
