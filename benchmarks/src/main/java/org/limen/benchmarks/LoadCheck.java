package org.limen.benchmarks;

import io.grpc.Channel;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.SimulationStudy;
import org.limen.client.LimenClient;
import org.limen.core.random.Folds;
import org.limen.core.work.Parallel;
import org.limen.support.Errors;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalysisServiceGrpc;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.FitRequest;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;
import org.limen.v1.NuisanceKind;
import org.limen.v1.NuisanceServiceGrpc;

/**
 * Bounded load on a {@code limen serve} that it starts itself, on loopback with a 1 GiB heap. Linux only.
 * Arguments: the launcher, then any of {@code callers}, {@code cancel}, {@code fits} and {@code mutations}.
 */
public final class LoadCheck {
    private static final int CALLERS = 64;
    private static final int FITS = 50_000;
    private static final int MUTATIONS = 10_000;
    private static final Pattern LISTENING = Pattern.compile("listening on (\\S+), management port (\\d+)");

    private final Process server;
    private final String address;
    private final URI metrics;

    private LoadCheck(Process server, MatchResult listening) {
        this.server = server;
        address = listening.group(1);
        metrics = URI.create("http://127.0.0.1:" + listening.group(2) + "/prometheus");
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Path log = Files.createTempFile("limen-load", ".log");
        ProcessBuilder command = new ProcessBuilder(args[0], "serve", "--port=0", "--management-port=0")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        // With the heap touched from the start, any growth in resident memory is native.
        command.environment().putAll(Map.of("JAVA_OPTS", "-Xms1g -Xmx1g -XX:+AlwaysPreTouch", "MALLOC_ARENA_MAX", "2"));
        Process server = command.start();
        try {
            while (server.isAlive() && !LISTENING.matcher(Files.readString(log)).find()) {
                Thread.sleep(100);
            }
            LoadCheck check = new LoadCheck(
                    server,
                    LISTENING
                            .matcher(Files.readString(log))
                            .results()
                            .findFirst()
                            .orElseThrow());
            for (String phase : List.of(args).subList(1, args.length)) {
                System.out.println(phase + ": " + check.run(phase) + "; server alive: " + server.isAlive());
            }
        } finally {
            server.destroyForcibly().waitFor();
            Files.delete(log);
        }
    }

    private Object run(String phase) throws IOException, InterruptedException {
        try (Remote remote = Remote.connect(address, Credentials.NONE)) {
            return switch (phase) {
                case "callers" -> callers();
                case "cancel" -> cancel(remote.channel());
                case "fits" -> fits(remote.channel());
                case "mutations" -> new Fuzzer(remote.channel()).run(MUTATIONS, 1);
                default -> throw new IllegalArgumentException("no such phase: " + phase);
            };
        }
    }

    private static AnalyzeRequest request(int rows, Learner learner) {
        return new SimulationStudy(
                        Designs.named("missingness", 0),
                        rows,
                        AnalysisOptions.newBuilder()
                                .setLearner(LearnerOptions.newBuilder().setLearner(learner))
                                .build())
                .request(0);
    }

    /** Small tables, tables near this heap's limit, and tables past it, all at once. */
    private Map<String, Long> callers() {
        List<AnalyzeRequest> requests = List.of(
                request(1_000, Learner.LEARNER_ENSEMBLE),
                request(60_000, Learner.LEARNER_GLM),
                request(300_000, Learner.LEARNER_MEAN),
                request(600_000, Learner.LEARNER_MEAN));
        List<AnalysisResult> expected;
        try (LimenClient embedded = LimenClient.embedded(2)) {
            expected = requests.stream().map(embedded::analyze).toList();
        }
        return Parallel.map(Parallel.pool("caller", CALLERS), CALLERS, caller -> {
                    int kind = caller % requests.size();
                    try (LimenClient client = LimenClient.remote(address, Credentials.NONE)) {
                        return client.analyze(requests.get(kind)).equals(expected.get(kind))
                                ? "right answer"
                                : "WRONG ANSWER";
                    } catch (StatusRuntimeException e) {
                        return (e.getStatus().getCode() + " " + Errors.info(e).getReason()).strip();
                    }
                })
                .stream()
                .collect(Collectors.groupingBy(outcome -> outcome, TreeMap::new, Collectors.counting()));
    }

    /** Milliseconds from a deadline that falls in mid-training until no call is running. */
    private List<Long> cancel(Channel channel) throws IOException, InterruptedException {
        List<Long> delays = new ArrayList<>();
        HttpClient http = HttpClient.newHttpClient();
        for (Learner learner : List.of(Learner.LEARNER_XGBOOST, Learner.LEARNER_ENSEMBLE, Learner.LEARNER_HAL)) {
            if (isBusy(http)) {
                throw new IllegalStateException("an earlier call is still running");
            }
            AnalyzeRequest request = request(50_000, learner);
            try {
                AnalysisServiceGrpc.newBlockingStub(channel)
                        .withDeadlineAfter(2, TimeUnit.SECONDS)
                        .analyze(request)
                        .forEachRemaining(event -> {});
            } catch (StatusRuntimeException e) {
                long start = System.nanoTime();
                while (isBusy(http) && System.nanoTime() - start < TimeUnit.SECONDS.toNanos(30)) {
                    Thread.sleep(10);
                }
                delays.add(TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
            }
        }
        return delays;
    }

    private boolean isBusy(HttpClient http) throws IOException, InterruptedException {
        return http.send(HttpRequest.newBuilder(metrics).build(), HttpResponse.BodyHandlers.ofString())
                .body()
                .lines()
                .anyMatch(line -> line.startsWith("limen_calls_running") && !line.endsWith(" 0.0"));
    }

    /** Resident MiB after each tenth of the XGBoost fits. */
    private List<Long> fits(Channel channel) throws IOException {
        AnalyzeRequest data = request(200, Learner.LEARNER_XGBOOST);
        FitRequest.Builder request = FitRequest.newBuilder()
                .setTable(data.getTable())
                .setRoles(data.getRoles())
                .setLearner(data.getOptions().getLearner().toBuilder()
                        .addXgboostDepths(3)
                        .setXgboostRounds(4));
        IntStream.range(0, 20)
                .forEach(j -> request.addNuisancesBuilder()
                        .setKind(NuisanceKind.NUISANCE_KIND_ABOVE)
                        .setThreshold(0.5 + 0.04 * j));
        int calls = FITS / (20 * Folds.DEFAULT);
        List<Long> resident = new ArrayList<>();
        for (int call = 1; call <= calls; call++) {
            NuisanceServiceGrpc.newBlockingStub(channel)
                    .fit(request.setSeed(call).build())
                    .forEachRemaining(piece -> {});
            if (call % (calls / 10) == 0) {
                Files.readAllLines(Path.of("/proc", Long.toString(server.pid()), "status")).stream()
                        .filter(line -> line.startsWith("VmRSS"))
                        .forEach(line -> resident.add(Long.parseLong(line.replaceAll("\\D", "")) >> 10));
            }
        }
        return resident;
    }
}
