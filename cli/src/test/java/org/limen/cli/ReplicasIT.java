package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.SimulationStudy;
import org.limen.client.LimenClient;
import org.limen.support.net.Credentials;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;

/** Two replicas each of the nuisance and targeting services, lost and restarted during an analysis. */
class ReplicasIT {
    private static final List<String> NAMES = List.of("nuisance", "nuisance", "targeting", "targeting");

    @TempDir
    Path folder;

    @Test
    void losingReplicasChangesNoBitUntilNoneIsLeft() throws Exception {
        AnalyzeRequest request = new SimulationStudy(
                        Designs.named("missingness", 0),
                        2000,
                        AnalysisOptions.newBuilder().setRepeats(3).build())
                .request(0);
        try (Programs programs = new Programs(folder);
                LimenClient embedded = LimenClient.embedded(2)) {
            List<Programs.Started> replicas = new ArrayList<>();
            for (String name : NAMES) {
                replicas.add(programs.service(name));
            }
            Programs.Started front = programs.service(
                    "inference",
                    "--peer-wait-seconds=8",
                    "--nuisance-address=" + replicas.get(0).address() + ","
                            + replicas.get(1).address(),
                    "--targeting-address=" + replicas.get(2).address() + ","
                            + replicas.get(3).address());
            AnalysisResult expected = embedded.analyze(request);
            try (LimenClient client = LimenClient.remote(front.address(), Credentials.NONE)) {
                assertThat(client.analyze(request)).isEqualTo(expected);
                for (Programs.Started replica : replicas) {
                    assertThat(replica.metric("limen_calls_seconds_count.*OK")).isPositive();
                }

                // Analyses run back to back from here on, so every loss falls inside one.
                AtomicBoolean going = new AtomicBoolean(true);
                CompletableFuture<Set<AnalysisResult>> results = CompletableFuture.supplyAsync(() -> {
                    Set<AnalysisResult> seen = new HashSet<>();
                    while (going.get()) {
                        seen.add(client.analyze(request));
                    }
                    return seen;
                });
                for (int attempt = 0; attempt < 5 && front.metric("limen_retries_total") == 0; attempt++) {
                    Programs.eventually(() -> replicas.get(0).metric("limen_calls_running") > 0);
                    replicas.get(0).process().destroyForcibly().waitFor();
                    replicas.set(0, restart(programs, NAMES.get(0), replicas.get(0)));
                }
                assertThat(front.metric("limen_retries_total")).isPositive();
                for (int r = 0; r < replicas.size(); r++) {
                    replicas.get(r).process().destroy();
                    replicas.get(r).process().waitFor();
                    assertThat(replicas.get(r).logged()).contains("draining").doesNotContain("CANCELLED");
                    replicas.set(r, restart(programs, NAMES.get(r), replicas.get(r)));
                }
                going.set(false);
                assertThat(results.get()).containsExactly(expected);

                replicas.get(2).process().destroyForcibly().waitFor();
                replicas.get(3).process().destroyForcibly().waitFor();
                assertThatThrownBy(() -> client.analyze(request))
                        .hasMessageContainingAll("UNAVAILABLE", "the targeting service");
            }
        }
    }

    private static Programs.Started restart(Programs programs, String name, Programs.Started old) throws Exception {
        Programs.Started fresh =
                programs.service(name, "--port=" + old.listening().group(2));
        fresh.listening();
        return fresh;
    }
}
