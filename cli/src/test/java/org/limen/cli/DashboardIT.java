package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.google.common.collect.Streams;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.client.LimenClient;
import org.limen.support.net.Credentials;
import org.limen.v1.AnalysisOptions;

/** A real Prometheus scrapes a real server, and answers the dashboard's queries. */
class DashboardIT {
    @TempDir
    Path folder;

    @Test
    void everyQueryFindsItsSeriesAndNoLibraryIsLeftUnpacked() throws Exception {
        List<String> queries = Streams.stream(JsonParser.parseString(
                                Files.readString(Run.ROOT.resolve("deploy/components/grafana/limen.json")))
                        .getAsJsonObject()
                        .getAsJsonArray("panels"))
                .flatMap(panel -> Streams.stream(panel.getAsJsonObject().getAsJsonArray("targets")))
                .map(target -> target.getAsJsonObject().get("expr").getAsString())
                .toList();
        assertThat(queries).hasSizeGreaterThan(10).allMatch(query -> query.contains("namespace=\"$namespace\""));
        try (Programs programs = new Programs(folder)) {
            Programs.Started server = programs.serve("--job-store=" + folder.resolve("jobs"));
            Path settings = Files.writeString(
                    folder.resolve("prometheus.yml"),
                    "scrape_configs: [{job_name: limen-inference, scrape_interval: 1s, metrics_path: /prometheus,"
                            + " static_configs: [{targets: ['127.0.0.1:"
                            + server.listening().group(3) + "'], labels: {namespace: trials, pod: one}}]}]");
            String address = "127.0.0.1:" + Programs.freePort();
            Programs.Started prometheus = programs.start(
                    List.of(
                            Programs.tool("prometheus"),
                            "--config.file=" + settings,
                            "--web.listen-address=" + address,
                            "--storage.tsdb.path=" + folder.resolve("series")),
                    Map.of());
            try (LimenClient client = LimenClient.remote(server.address(), Credentials.NONE)) {
                client.jobs()
                        .await(
                                client.jobs()
                                        .submit(JobsIT.request(500, AnalysisOptions.newBuilder()))
                                        .getId(),
                                progress -> {});
            }
            Programs.eventually(() -> prometheus.logged().contains("Server is ready"));

            for (String query : queries) {
                assertThatCode(() -> Programs.eventually(() -> finds(address, query)))
                        .as(query)
                        .doesNotThrowAnyException();
            }
            for (String name : Pattern.compile("limen_[a-z_]+")
                    .matcher(Files.readString(Run.ROOT.resolve("deploy/components/prometheus/alerts.yaml"))
                            + Files.readString(
                                    Run.ROOT.resolve("deploy/components/autoscale-inference/autoscaler.yaml")))
                    .results()
                    .map(MatchResult::group)
                    .filter(name -> !name.contains("spans"))
                    .toList()) {
                assertThat(finds(address, name)).as(name).isTrue();
            }
            assertThat(Files.readAllLines(
                            Path.of("/proc", Long.toString(server.process().pid()), "maps")))
                    .filteredOn(line -> line.contains("libxgboost4j"))
                    .isNotEmpty()
                    .allMatch(line -> line.endsWith("(deleted)"));
        }
    }

    private static boolean finds(String address, String query) throws Exception {
        String filled = query.replace("$namespace", "trials").replace("$__rate_interval", "1m");
        JsonObject answer = JsonParser.parseString(HttpClient.newHttpClient()
                        .send(
                                HttpRequest.newBuilder(URI.create("http://" + address + "/api/v1/query?query="
                                                + URLEncoder.encode(filled, StandardCharsets.UTF_8)))
                                        .build(),
                                HttpResponse.BodyHandlers.ofString())
                        .body())
                .getAsJsonObject();
        assertThat(answer.get("status").getAsString()).as(query).isEqualTo("success");
        return !answer.getAsJsonObject("data").getAsJsonArray("result").isEmpty();
    }
}
