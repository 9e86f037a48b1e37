package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.grpc.stub.BlockingClientCall;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limen.client.Jobs;
import org.limen.core.table.Variable;
import org.limen.support.Tables;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.JobServiceGrpc;
import org.limen.v1.ListJobsRequest;
import org.limen.v1.SubmitJobRequest;
import org.limen.v1.SubmitJobResponse;

class EmbeddedJobsIT extends JobsIT {
    private Path file() {
        return folder.resolve("a store?#%/jobs.db");
    }

    @Override
    List<String> store() {
        return List.of("--job-store=" + file().getParent());
    }

    @Override
    Connection connect() throws Exception {
        return DriverManager.getConnection("jdbc:sqlite:" + file().toUri());
    }

    @Override
    void restore(String name) throws IOException {
        Files.createDirectories(file().getParent());
        Files.copy(Run.RESOURCES.resolve("stored/" + name + ".db"), file());
    }

    @Test
    void theFileIsPrivateAndKeepsNoTraceOfTheRows() throws Exception {
        serve();
        Jobs ada = as("first-token");
        String secret = "a participant's name";
        AnalyzeRequest.Builder request = SLOW.toBuilder();
        request.getTableBuilder().addColumns(Tables.write(new Variable("unused", new double[1000], List.of(secret))));
        String id = ada.submit(request.build()).getId();
        assertThat(file()).content(StandardCharsets.ISO_8859_1).contains(secret);
        ada.await(id, progress -> {});
        assertThat(file()).content(StandardCharsets.ISO_8859_1).doesNotContain(secret);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file())))
                .isEqualTo("rw-------");
    }

    @Test
    void aServerWithoutAStoreSaysSo() throws Exception {
        server = programs.serve();
        Jobs jobs = as("any");
        refused(() -> jobs.submit(QUICK), "NO_JOB_STORE");
        refused(jobs::list, "NO_JOB_STORE");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void slowUploadersHoldUpNobody(int slow) throws Exception {
        serve();
        ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
        try (Remote remote = Remote.connect(
                server.address(), new Credentials(List.of("second-token"), false, null, null, null, null))) {
            List<BlockingClientCall<SubmitJobRequest, SubmitJobResponse>> uploads = Stream.generate(() ->
                            JobServiceGrpc.newBlockingV2Stub(remote.channel()).submitJob())
                    .limit(slow)
                    .toList();
            SubmitJobRequest crumb =
                    SubmitJobRequest.newBuilder().setRequestId("slow").build();
            Runnable trickle = () -> uploads.forEach(upload -> {
                var unused = catchThrowable(() -> upload.write(crumb));
            });
            trickle.run();
            // A whole call on their connection, after which they all hold their slots.
            assertThat(JobServiceGrpc.newBlockingStub(remote.channel())
                            .listJobs(ListJobsRequest.getDefaultInstance())
                            .getJobsList())
                    .isEmpty();
            Future<?> trickling = clock.scheduleWithFixedDelay(trickle, 200, 200, TimeUnit.MILLISECONDS);

            assertThat(as("first-token").submit(QUICK).getId()).isNotEmpty();

            trickling.cancel(false);
            // One is left to go on. Of as many as there are slots, some make way.
            assertThat(server.audit().stream()
                            .filter(record -> "UPLOAD_STALLED".equals(record.get("outcome")))
                            .count())
                    .isBetween(slow == 1 ? 0L : 1L, slow == 1 ? 0L : slow);
        } finally {
            clock.shutdownNow();
        }
    }
}
