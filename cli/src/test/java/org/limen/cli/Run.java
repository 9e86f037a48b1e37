package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.limen.runner.LocalWorkspace;
import org.limen.runner.command.Terminal;
import org.limen.v1.RunRequest;
import org.limen.v1.RunResponse;

/** One run of the command, in this JVM, with the codes of its notices. */
record Run(int code, String out, String err, List<String> notices) {
    Run(int code, String out, String err) {
        this(code, out, err, List.of());
    }

    static final Path ROOT = Path.of("").toAbsolutePath().getParent();
    static final Path RESOURCES = Path.of("src/test/resources");
    static final String EXAMPLE = ROOT.resolve("examples/simulated-trial.csv").toString();

    /** {@code options} are split at spaces; {@code first} are not, so that they can be paths. */
    static Run of(byte[] input, String options, Object... first) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] args = Stream.concat(
                        Arrays.stream(first).map(Object::toString),
                        Splitter.on(' ').omitEmptyStrings().splitToStream(options))
                .toArray(String[]::new);
        List<RunResponse> events = new CopyOnWriteArrayList<>();
        Terminal.Caller listener = new Terminal.Caller(RunRequest.getDefaultInstance(), events::add, failure -> {});
        int code = Limen.run(
                new Terminal(
                        new LocalWorkspace(new ByteArrayInputStream(input)),
                        new PrintWriter(out),
                        new PrintWriter(err),
                        false,
                        Optional.of(listener)),
                args);
        return new Run(
                code,
                out.toString(),
                err.toString(),
                events.stream()
                        .filter(RunResponse::hasNotice)
                        .map(event -> event.getNotice().getCode())
                        .toList());
    }

    static Run analyze(Object file, String options, Object... more) {
        return of(
                new byte[0],
                options + " --quiet",
                Stream.concat(Stream.of("analyze", file), Arrays.stream(more)).toArray());
    }

    static Run analyzeBytes(byte[] table, String options) {
        return of(table, options + " --quiet", "analyze", "-");
    }

    static Run analyzeText(String table, String options) {
        return analyzeBytes(table.getBytes(StandardCharsets.UTF_8), options);
    }

    /** A public data set that is not part of the project. */
    static Path shared(String name) {
        return shared("data", name);
    }

    static Path shared(String folder, String name) {
        Path file = ROOT.resolveSibling("shared").resolve(folder).resolve(name);
        need(Files.exists(file), "../shared/" + folder + "/" + name);
        return file;
    }

    /** Skips the test where something is absent, except in CI, where it fails. */
    static void need(boolean present, String what) {
        if (System.getenv("LIMEN_REQUIRE_ALL") != null) {
            assertThat(present).as("CI needs " + what).isTrue();
        }
        assumeTrue(present, "this test needs " + what);
    }

    static List<Row> parse(String csv) {
        return CsvReader.builder().ofNamedCsvRecord(csv).stream()
                .map(record -> new Row(record.getFieldsAsMap()))
                .toList();
    }

    record Row(Map<String, String> cells) {
        String text(String column) {
            return Objects.requireNonNull(cells.get(column), column);
        }

        double number(String column) {
            return Double.parseDouble(text(column));
        }
    }

    String succeeded() {
        assertThat(code).as(err).isZero();
        assertThat(out).doesNotContain("NaN", "Infinity");
        return out;
    }

    List<Row> rows() {
        return parse(succeeded());
    }

    void refused(String... words) {
        assertThat(code).as(out + err).isEqualTo(2);
        assertThat(err).contains(words).doesNotContain("Exception").hasLineCount(1);
        assertThat(out).isEmpty();
    }
}
