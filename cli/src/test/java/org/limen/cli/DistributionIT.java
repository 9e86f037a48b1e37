package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.support.Version;

/** The archive, unpacked outside the checkout. */
class DistributionIT {
    @TempDir
    static Path folder;

    private static Path limen;

    @BeforeAll
    static void unpack() throws Exception {
        try (Programs programs = new Programs(folder)) {
            programs.run(
                            Map.of(),
                            Programs.tool("tar"),
                            "xzf",
                            Run.ROOT.resolve("cli/target/limen-" + Version.NUMBER + ".tar.gz"))
                    .succeeded();
        }
        limen = Files.createSymbolicLink(
                folder.resolve("linked"), folder.resolve("limen-" + Version.NUMBER + "/bin/limen"));
    }

    @Test
    void listsEveryLibraryWithALicenceThatIsNotOnlyTheGpl() throws IOException {
        Path root = folder.resolve("limen-" + Version.NUMBER);
        Map<String, String> licences = Pattern.compile("(?m)^[\\w.-]+:([\\w.-]+):(\\S+)\\R +(.+)$")
                .matcher(Files.readString(root.resolve("THIRD-PARTY.txt")))
                .results()
                .collect(Collectors.toMap(part -> part.group(1) + "-" + part.group(2), part -> part.group(3)));
        try (Stream<Path> jars = Files.list(root.resolve("lib"))) {
            assertThat(jars.map(jar -> jar.getFileName().toString()).filter(name -> !name.startsWith("limen-")))
                    .isNotEmpty()
                    .allMatch(name -> licences.keySet().stream().anyMatch(name::startsWith));
        }
        assertThat(licences.values()).allMatch(names -> names.matches(".*(Apache|MIT|BSD|EPL|Eclipse|Mozilla|CC0).*"));
    }

    @Test
    void servesAllThreeOnOneLoopbackPortAndExportsTraces() throws Exception {
        HttpServer collector = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        List<String> spans = new CopyOnWriteArrayList<>();
        collector.createContext("/v1/traces", exchange -> {
            spans.add(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.ISO_8859_1));
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        collector.start();
        try (Programs programs = new Programs(folder)) {
            Map<String, String> token = Map.of("LIMEN_TOKEN", "open-sesame");
            Programs.Started server = programs.start(
                    List.of(
                            limen.toString(),
                            "serve",
                            "--port",
                            "0",
                            "--otlp-endpoint",
                            "http://127.0.0.1:" + collector.getAddress().getPort() + "/v1/traces"),
                    token);
            assertThat(server.address()).startsWith("127.0.0.1:");
            List<String> command = List.of(
                    limen.toString(),
                    "analyze",
                    Run.EXAMPLE,
                    "--marker=titer",
                    "--outcome=infection",
                    "--reference=arm=placebo",
                    "--grid=3",
                    "--quiet",
                    "--server=" + server.address());
            assertThat(programs.run(token, command.toArray()).succeeded())
                    .isEqualTo(programs.run(
                                    token,
                                    command.subList(0, command.size() - 1).toArray())
                            .succeeded())
                    .contains("efficacy");
            assertThat(programs.run(Map.of(), command.toArray()))
                    .matches(run -> run.code() == 1 && run.err().contains("bearer token"));
            Programs.eventually(
                    () -> spans.stream().anyMatch(batch -> batch.contains("limen.v1.AnalysisService/Analyze"))
                            && spans.stream().anyMatch(batch -> batch.contains("limen.v1.NuisanceService/Fit")));
            assertThat(String.join("", spans)).doesNotContain("open-sesame", "placebo");
        } finally {
            collector.stop(0);
        }
    }

    @Test
    void theMockCovidTrialRunsToAHorizonInATwoGibibyteHeap() throws Exception {
        try (Programs programs = new Programs(folder)) {
            List<Run.Row> rows = programs.run(
                            Map.of("JAVA_OPTS", "-Xmx2g"),
                            limen,
                            "analyze",
                            Run.shared("covid_vetrial_mock.csv"),
                            "--marker=Day57pseudoneut",
                            "--outcome=EventInd",
                            "--time=EventTime",
                            "--horizon=170",
                            "--covariates=Age,MinorityInd,HighRiskInd,BRiskScore",
                            "--reference=Trt=0",
                            "--where=Bserostatus=0",
                            "--grid=4",
                            "--estimator=srtmle",
                            "--format=csv")
                    .rows();
            // The arms have 62 cases in 18,043 rows and 79 in 9,013.
            assertThat(rows.get(0).number("efficacy")).isCloseTo(1 - (62 / 18_043.0) / (79 / 9_013.0), within(0.05));
        }
    }

    @Test
    void theJavaExampleRunsAgainstTheArchivesJar() throws Exception {
        try (Programs programs = new Programs(folder)) {
            Run run = programs.run(
                    Map.of(),
                    Programs.JAVA,
                    "-cp",
                    folder.resolve("limen-" + Version.NUMBER + "/limen-cli.jar"),
                    Run.ROOT.resolve("examples/java/Analyze.java"));
            // The marker is uniform and the risk is 0.3 - 0.2 A.
            assertThat(run.rows())
                    .hasSize(2)
                    .allSatisfy(row -> assertThat(row.number("estimate"))
                            .isCloseTo(0.2 - 0.1 * row.number("threshold"), within(0.03)));
        }
    }

    @Test
    void aFileTooLargeForASmallHeapIsRefusedCleanly() throws Exception {
        Path large = Files.writeString(folder.resolve("large.csv"), "A,Y\n" + "1,0\n".repeat(3_000_000));
        try (Programs programs = new Programs(folder)) {
            programs.run(
                            Map.of("JAVA_OPTS", "-Xmx64m"),
                            limen,
                            "analyze",
                            large,
                            "--marker=A",
                            "--outcome=Y",
                            "--quiet")
                    .refused("larger heap");
        }
    }
}
