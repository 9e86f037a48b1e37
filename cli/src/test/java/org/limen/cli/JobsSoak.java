package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.client.Jobs;
import org.limen.client.LimenClient;
import org.limen.support.net.Credentials;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Job;

/** A hundred jobs under faults. It takes minutes, so it runs only when named: see docs/operations.md. */
class JobsSoak {
    private static final int JOBS = 100;

    @TempDir
    Path folder;

    @Test
    void everyJobEndsOnceWithTheEmbeddedBits() throws Exception {
        List<AnalyzeRequest> requests = IntStream.range(0, JOBS)
                .mapToObj(seed -> JobsIT.request(
                        1000, AnalysisOptions.newBuilder().setSeed(seed).setRepeats(3)))
                .toList();
        try (Programs programs = new Programs(folder);
                Postgres postgres = new Postgres(programs)) {
            Function<String, String[]> onPort = port -> Stream.concat(
                            postgres.settings().stream(), Stream.of("--job-heartbeat-seconds=1", "--port=" + port))
                    .toArray(String[]::new);
            Programs.Started[] replicas = {programs.serve(onPort.apply("0")), programs.serve(onPort.apply("0"))};
            try (LimenClient client =
                    LimenClient.remote(replicas[0].address() + "," + replicas[1].address(), Credentials.NONE)) {
                number(postgres, """
                        create table endings (job text);
                        create function note() returns trigger language plpgsql
                          as 'begin insert into endings values (new.id); return new; end';
                        create trigger ended after update of ended on jobs for each row execute function note()""");
                Jobs jobs = client.jobs();
                CompletableFuture<List<String>> ids = CompletableFuture.supplyAsync(() -> requests.stream()
                        .map(request -> jobs.submit(request).getId())
                        .toList());
                SplittableRandom random = new SplittableRandom(1);
                int kills = 0;
                int crashes = 0;
                while (!ids.isCompletedExceptionally() && number(postgres, "select count(*) from endings") < JOBS) {
                    Thread.sleep(random.nextInt(1_000, 8_000));
                    if ((kills + crashes) % 4 == 1) {
                        postgres.stop();
                        Thread.sleep(random.nextInt(10_000));
                        postgres.start();
                        crashes++;
                    } else {
                        int r = random.nextInt(2);
                        replicas[r].process().destroyForcibly().waitFor();
                        replicas[r] = programs.serve(
                                onPort.apply(replicas[r].listening().group(2)));
                        replicas[r].listening();
                        kills++;
                    }
                }
                for (int j = 0; j < JOBS; j++) {
                    assertThat(jobs.await(ids.get().get(j), progress -> {}))
                            .isEqualTo(JobsIT.embedded(requests.get(j)));
                }
                assertThat(jobs.list()).hasSize(JOBS);
                assertThat(number(postgres, "select count(*) from endings")).isEqualTo(JOBS);
                assertThat(number(postgres, "select count(*) from job_inputs")).isZero();
                System.out.println(kills + " kills, " + crashes + " database crashes; jobs by attempts: "
                        + jobs.list().stream().collect(Collectors.groupingBy(Job::getAttempts, Collectors.counting())));
            }
        }
    }

    private static long number(Postgres postgres, String sql) throws Exception {
        try (Connection connection = postgres.connect();
                Statement statement = connection.createStatement()) {
            if (!statement.execute(sql)) {
                return 0;
            }
            ResultSet row = statement.getResultSet();
            row.next();
            return row.getLong(1);
        }
    }
}
