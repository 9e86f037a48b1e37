package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.core.work.Parallel;

/** A real server with a small heap, called over HTTP, from a browser and from Node. */
class GatewayIT {
    static final String FLAGS =
            "--marker titer --outcome infection --covariates age,sex --where arm=vaccine --thresholds 10,100 --learner glm";
    static final String PLAN =
            "{\"marker\":\"titer\",\"outcome\":\"infection\",\"covariates\":[\"age\",\"sex\"],\"where\":\"arm=vaccine\",\"thresholds\":[10,100],\"learner\":\"glm\"}";

    private static final String ANA = "token-of-ana";
    private static final String BEN = "token-of-ben";

    @TempDir
    static Path folder;

    private static Programs programs;
    private static Programs.Started server;
    private static Web web;
    private static Map<String, byte[]> example;
    private static String table;

    @BeforeAll
    static void start() throws Exception {
        programs = new Programs(folder);
        Path tokens =
                Files.writeString(folder.resolve("tokens"), "ana " + ANA + "\nben " + BEN + "\ncleo token-of-cleo\n");
        server = programs.start(
                List.of(
                        Programs.JAVA,
                        "-Xmx640m",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-Djava.io.tmpdir=" + Files.createDirectory(folder.resolve("tmp")),
                        "-jar",
                        Run.ROOT.resolve("cli/target/limen-cli.jar").toString(),
                        "serve",
                        "--port=0",
                        "--http-port=0",
                        "--management-port=0",
                        "--threads=2",
                        "--token-file=" + tokens,
                        "--job-store=" + folder.resolve("jobs")),
                Map.of());
        example = Map.of("simulated-trial.csv", Files.readAllBytes(Path.of(Run.EXAMPLE)));
        table = Run.analyze(Run.EXAMPLE, FLAGS + " --format csv").succeeded();
        web = new Web(server.page());
    }

    @AfterAll
    static void stop() {
        programs.close();
    }

    @Test
    void oneCurlCommandWithASasFileGivesTheCommandsBits() throws Exception {
        Path sas = Run.RESOURCES.resolve("cases/sas-compressed.sas7bdat").toAbsolutePath();
        Path plan = Files.writeString(
                folder.resolve("sas.toml"),
                "marker = 'titer'\noutcome = 'y'\ncovariates = 'age'\nthresholds = 0\nlearner = 'glm'");
        String posting = "--oauth2-bearer " + ANA + " -F file=@" + sas + " -F plan=@" + plan + " " + server.page()
                + "v1/analyze?format=";
        assertThat(programs.curl(posting + "csv"))
                .isEqualTo(Run.analyze(sas, "--format csv", "--plan", plan).succeeded());
        assertThat(programs.curl(posting + "html"))
                .contains("<h1>Threshold-response analysis</h1>", "sas-compressed.sas7bdat");
    }

    @Test
    void aPlanWithJoinsGivesTheFilesThatOutWrites() throws Exception {
        Path plan = Run.ROOT.resolve("examples/adam-trial.toml");
        Path out = folder.resolve("out");
        Run.analyze("--plan=" + plan, "--learner glm --folds 1", "--out", out).succeeded();
        Map<String, byte[]> files = new LinkedHashMap<>();
        for (String name : List.of("adis.csv", "adtte.csv", "adsl.csv")) {
            files.put(name, Files.readAllBytes(plan.resolveSibling("adam").resolve(name)));
        }
        Map<String, byte[]> zipped = new HashMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(
                web.post(ANA, "v1/analyze?format=zip", "learner = 'glm'\nfolds = 1\n" + Files.readString(plan), files)
                        .bytes()))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                zipped.put(entry.getName(), zip.readAllBytes());
            }
        }
        assertThat(zipped).containsOnlyKeys(out.toFile().list());
        zipped.forEach((name, bytes) -> {
            if (name.matches(".*\\.(csv|svg|txt)")) {
                assertThat(out.resolve(name)).hasBinaryContent(bytes);
            }
        });
        assertThat(web.post(
                                ANA,
                                "v1/analyze?table=results",
                                new String(zipped.get("plan.toml"), StandardCharsets.UTF_8),
                                files)
                        .bytes())
                .isEqualTo(zipped.get("results.csv"));
        assertThat(web.post(
                                ANA,
                                "v1/report?file=figure-1-risk.svg",
                                "",
                                Map.of("result.json", Files.readAllBytes(out.resolve("result.json"))))
                        .bytes())
                .isEqualTo(zipped.get("figure-1-risk.svg"));
        assertThat(web.post(ANA, "v1/inspect", "", files)
                        .json()
                        .at("/files/2/rows")
                        .asInt())
                .isEqualTo(12_000);
    }

    @Test
    void problemsNameTheReasonTheOptionTheColumnAndTheRow() throws Exception {
        JsonNode cell = web.post(
                        ANA,
                        "v1/analyze",
                        "marker = 'a'\noutcome = 'y'",
                        Map.of("t.csv", "a,y\n1,0\n2,1\nabc,0\n".getBytes(StandardCharsets.UTF_8)))
                .json();
        assertThat(Stream.of("status", "reason", "column", "row")
                        .map(name -> cell.get(name).asText()))
                .containsExactly("400", "WRONG_TYPE", "a", "3");
        JsonNode option = web.post(ANA, "v1/validate", PLAN.replace("}", ",\"risk_target\":7}"), example)
                .json();
        assertThat(option.get("option").asText()).isEqualTo("risk-target");
        assertThat(option.get("detail").asText()).contains("`risk-target`").doesNotContain("--");
        assertThat(web.post("wrong", "v1/analyze", PLAN, example).refusal()).isEqualTo("401 UNAUTHENTICATED");
        assertThat(web.post(ANA, "v1/analyze?learner=gam", PLAN, example).refusal())
                .isEqualTo("400 UNKNOWN_OPTION");
        assertThat(web.post(ANA, "v1/analyze?file=../tokens", PLAN, example).refusal())
                .isEqualTo("404 NO_SUCH_FILE");
        assertThat(web.ask(ANA, "GET", "v1/info", "Origin", "https://other.example")
                        .refusal())
                .isEqualTo("403 CROSS_SITE");
        assertThat(web.ask(ANA, "GET", "v1/analyze").refusal()).isEqualTo("405 NO_SUCH_ROUTE");
        assertThat(web.ask(ANA, "GET", "prometheus").refusal()).isEqualTo("404 NO_SUCH_ROUTE");
        for (String path : List.of("v1/info", "v1/jobs/none", "nothing")) {
            assertThat(web.ask(ANA, "GET", path).headers().map())
                    .containsEntry("x-content-type-options", List.of("nosniff"))
                    .containsKey("content-security-policy")
                    .doesNotContainKey("access-control-allow-origin");
        }
        assertThat(server.get("/v1/info").statusCode()).isEqualTo(404);
        for (String key : List.of("file", "join", "bridge", "plan", "out", "details", "server", "token-file")) {
            assertThat(web.post(
                                    ANA,
                                    "v1/analyze",
                                    PLAN.replace("}", ",\"" + key + "\":\"" + folder.resolve("tokens") + "\"}"),
                                    example)
                            .refusal())
                    .as(key)
                    .isEqualTo("400 UNREADABLE_FILE");
        }
    }

    @Test
    void aJobIsItsSubmittersAloneAndEachStepIsAudited() throws Exception {
        Web.Reply accepted = web.post(BEN, "v1/jobs?request_id=one", PLAN, example);
        String job = accepted.headers().firstValue("Location").orElseThrow();
        String id = accepted.json().get("id").asText();
        assertThat(web.post(BEN, "v1/jobs?request_id=one", PLAN, example)
                        .json()
                        .get("id")
                        .asText())
                .isEqualTo(id);
        assertThat(web.ask(BEN, "GET", job + "/events").text().lines())
                .last()
                .asString()
                .contains("JOB_STATE_SUCCEEDED");
        assertThat(web.ask(BEN, "GET", job + "/files/results.csv").text()).isEqualTo(table);
        assertThat(web.ask(BEN, "GET", job + "/result").json().at("/result/curves"))
                .isEqualTo(web.post(BEN, "v1/analyze", PLAN, example).json().at("/result/curves"))
                .hasSize(2);
        assertThat(web.ask(BEN, "GET", "v1/jobs").json().at("/jobs/0/owner").asText())
                .isEqualTo("ben");
        assertThat(web.ask(BEN, "GET", "v1/info")
                        .json()
                        .at("/front_door/caller")
                        .asText())
                .isEqualTo("ben");
        assertThat(web.ask(ANA, "GET", "v1/jobs").text()).doesNotContain(id);
        for (String path : List.of(job, job + "/files/report.html", job + "/events")) {
            assertThat(web.ask(ANA, "GET", path).status()).isEqualTo(404);
        }
        assertThat(web.ask(ANA, "DELETE", job).status()).isEqualTo(404);
        assertThat(web.ask(BEN, "POST", job + "/cancel").json().get("state").asText())
                .isEqualTo("JOB_STATE_SUCCEEDED");
        assertThat(web.ask(BEN, "DELETE", job).status()).isEqualTo(204);
        assertThat(web.ask(BEN, "GET", job).status()).isEqualTo(404);
        assertThat(server.audit())
                .filteredOn(line -> id.equals(line.get("job")))
                .extracting(line -> line.get("action"), line -> line.get("caller"), line -> line.get("address"))
                .contains(
                        tuple("SubmitFiles", "ben", "127.0.0.1"),
                        tuple("SubmitJob", "ben", null),
                        tuple("DeleteJob", "ana", null));
    }

    @Test
    void theDocumentListsTheRoutesThatThereAre() throws Exception {
        assertThat(web.description.get("paths").properties().stream()
                        .flatMap(route -> route.getValue().properties().stream()
                                .map(method -> method.getKey() + " " + route.getKey())))
                .containsExactlyInAnyOrderElementsOf(Stream.of(
                                Class.forName("org.limen.gateway.http.Routes").getDeclaredMethods())
                        .flatMap(method -> Stream.of(method.getAnnotations()))
                        .map(route -> route.annotationType().getSimpleName().toLowerCase(Locale.ROOT) + " /v1"
                                + route.toString().replaceFirst(".*\\bvalue=\"([^\"]*)\".*", "$1"))
                        .toList());
        assertThat(web.post(ANA, "v1/validate", PLAN, example).json().at("/check/samples/0/design/strata"))
                .hasSize(2);
        assertThat(web.post(ANA, "v1/analyze?format=events", PLAN, example).text())
                .containsSubsequence("\"progress\"", "\"result\"", "\"report.html\"");
    }

    @Test
    void hangingUpStopsTheWork() throws Exception {
        Programs.Started curl = programs.start(
                List.of(
                        Programs.tool("curl"),
                        "-s",
                        "--noproxy",
                        "*",
                        "--oauth2-bearer",
                        "token-of-cleo",
                        "-F",
                        "file=@" + Run.EXAMPLE,
                        "-F",
                        "plan=" + PLAN.replace("\"glm\"", "\"hal\",\"repeats\":50,\"folds\":20"),
                        server.page() + "v1/analyze"),
                Map.of());
        Function<String, Callable<Boolean>> recorded = outcome -> () -> server.audit().stream()
                .anyMatch(line -> line.entrySet()
                        .containsAll(Map.of("action", "Analyze", "caller", "cleo", "outcome", outcome)
                                .entrySet()));
        Programs.eventually(recorded.apply("STARTED"));
        curl.process().destroy();
        Programs.eventually(recorded.apply("CANCELLED"));
        Programs.eventually(() -> server.metric("limen_calls_running") == 0);
    }

    @Test
    void twentyCallersEachGetTheRightAnswerOrAClearRefusal() throws Exception {
        JsonNode limits = web.ask(ANA, "GET", "v1/info").json();
        byte[] workbook = Files.readAllBytes(Run.RESOURCES.resolve("cases/footnote.xlsx"));
        byte[] sas = Files.readAllBytes(Run.RESOURCES.resolve("cases/sas-compressed.sas7bdat"));
        String header = "titer,infection,age,sex,arm\n";
        String longTexts = IntStream.range(0, 700)
                .mapToObj(i -> "1,0,1," + i + "x".repeat(20_000) + ",vaccine\n")
                .collect(Collectors.joining());
        List<Map.Entry<String, Callable<String>>> callers = new ArrayList<>();
        BiConsumer<String, byte[]> refused = (expected, file) -> callers.add(Map.entry(expected, () -> {
            Web.Reply reply = web.post(BEN, "v1/analyze", PLAN, Map.of("file", file));
            return reply.refusal() + " " + reply.json().path("detail").asText();
        }));
        callers.add(Map.entry("UPLOAD_STALLED", () -> web.endless(BEN, 1, 200)));
        refused.accept(
                "413 LIMIT_EXCEEDED the request is over",
                new byte[limits.get("max_upload_bytes").asInt() + 1]);
        refused.accept(
                "it unpacks to over", gzip(header + ("1,0,1," + "F".repeat(30_000) + ",vaccine\n").repeat(3_000)));
        refused.accept("its cells need over", gzip(header + "1,0,1,F,vaccine\n".repeat(1_000_000)));
        refused.accept("413 LIMIT_EXCEEDED", gzip(header + longTexts + longTexts.replace('x', 'z')));
        refused.accept("400 UNREADABLE_FILE", Arrays.copyOf(workbook, workbook.length / 2));
        refused.accept("400 UNREADABLE_FILE", Arrays.copyOf(sas, sas.length - 2_000));
        refused.accept(
                "400 UNREADABLE_FILE",
                Arrays.copyOf(gzip(new String(example.values().iterator().next(), StandardCharsets.UTF_8)), 9_000));
        for (int k = 0; k < 3; k++) {
            callers.add(Map.entry("LIMIT_EXCEEDED", () -> web.endless(BEN, 10_000, 0)));
        }
        while (callers.size() < 20) {
            callers.add(Map.entry(
                    table,
                    () -> web.post(ANA, "v1/analyze?format=csv", PLAN, example).text()));
        }

        ExecutorService threads = Executors.newCachedThreadPool(Parallel.daemons("callers"));
        List<Future<String>> answers =
                new ArrayList<>(List.of(threads.submit(callers.get(0).getValue())));
        Programs.eventually(() -> server.metric("limen_calls_running") > 0);
        callers.stream().skip(1).forEach(caller -> answers.add(threads.submit(caller.getValue())));
        for (int k = 1; k < callers.size(); k++) {
            assertThat(answers.get(k).get())
                    .as("caller " + k)
                    .contains(callers.get(k).getKey());
        }
        // The trickle loses its slot only while somebody waits for one.
        while (!answers.get(0).isDone()) {
            for (Future<String> answer :
                    threads.invokeAll(Collections.nCopies(3, callers.get(19).getValue()))) {
                assertThat(answer.get()).isEqualTo(table);
            }
        }
        assertThat(answers.get(0).get()).contains("408", "UPLOAD_STALLED");
        assertThat(folder.resolve("tmp")).isDirectoryNotContaining("glob:**/limen-*");
        assertThat(server.metric("limen_failures_total")).isZero();
    }

    @Test
    void theWebPageGoesFromTheExampleToItsReportAndMendsARefusal() throws Exception {
        Path script = Run.ROOT.resolve("cli/src/test/browser/page.mjs");
        Run.need(Files.exists(script.resolveSibling("node_modules")), "`npm ci` in cli/src/test/browser");
        Path screens = Files.createDirectories(Run.ROOT.resolve("cli/target/screens"));
        programs.run(
                        Map.of(),
                        Programs.tool("node"),
                        script,
                        Programs.tool("chromium"),
                        server.page(),
                        "token-of-cleo",
                        screens)
                .succeeded();
        assertThat(screens.resolve("results.csv"))
                .hasContent(Run.analyze(Run.EXAMPLE, "--format csv", "--plan", screens.resolve("plan.toml"))
                        .succeeded());
        assertThat(screens.resolve("report.docx")).binaryContent().startsWith('P', 'K');
    }

    @Test
    void theNodeExampleStreamsAFileOverGrpc() throws Exception {
        Path script = Run.ROOT.resolve("examples/node/target/files.js");
        Run.need(Files.exists(script), "`npm ci && npm run build` in examples/node");
        assertThat(programs.run(
                                Map.of("LIMEN_TOKEN", ANA),
                                Programs.tool("node"),
                                script,
                                server.address(),
                                Run.EXAMPLE,
                                folder.resolve("node.html"))
                        .succeeded())
                .isEqualTo(Run.analyze(
                                Run.EXAMPLE,
                                "--marker titer --outcome infection --covariates age,sex,high_risk --where arm=vaccine --thresholds 10,100,300 --format csv")
                        .succeeded());
        assertThat(folder.resolve("node.html")).content().contains("Provenance");
    }

    @Test
    void aCertificatesHolderOwnsTheirJobsOnlyOnceTheFrontDoorTrustsTheGateway() throws Exception {
        Path trust = folder.resolve("trusted.crt");
        for (String name : List.of("server", "dana")) {
            programs.run(
                            Map.of(),
                            Programs.selfSigned(
                                    folder.resolve(name + ".key"), folder.resolve(name + ".crt"), "DNS:" + name))
                    .succeeded();
            Files.write(
                    trust,
                    Files.readAllBytes(folder.resolve(name + ".crt")),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
        }
        Path gateways = Files.writeString(folder.resolve("gateways"), "");
        List<String> tls = List.of(
                "--mutual-tls",
                "--tls-trust=" + trust,
                "--tls-certificate=server.crt",
                "--tls-key=server.key",
                "--tls-server-name=server");
        try (Programs own = new Programs(folder)) {
            int port = Programs.freePort();
            Programs.Started front = own.service(
                    "inference",
                    Stream.concat(tls.stream(), Stream.of("--port=" + port, "--gateways-file=" + gateways))
                            .toArray(String[]::new));
            Programs.Started gateway = own.service(
                    "gateway",
                    Stream.concat(tls.stream(), Stream.of("--http-port=0", "--inference-address=127.0.0.1:" + port))
                            .toArray(String[]::new));
            front.listening();
            String asking = "--cacert server.crt --cert dana.crt --key dana.key --connect-to server::127.0.0.1: "
                    + gateway.page().replace("127.0.0.1", "server") + "v1/info";
            assertThat(own.curl(asking)).contains("NOT_A_GATEWAY", "certificate CN=limen; server");
            Files.writeString(gateways, "certificate CN=limen; server\n");
            Programs.eventually(() -> own.curl(asking).contains("\"caller\": \"certificate CN\\u003dlimen; dana\""));
            front.process().destroyForcibly().waitFor();
            assertThat(own.curl(asking)).contains("PEER_UNAVAILABLE", "503");
        }
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }
}
