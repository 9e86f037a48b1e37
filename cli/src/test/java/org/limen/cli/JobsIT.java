package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.util.Timestamps;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limen.cli.simulate.Designs;
import org.limen.cli.simulate.SimulationStudy;
import org.limen.client.Jobs;
import org.limen.client.LimenClient;
import org.limen.support.Errors;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Job;
import org.limen.v1.JobServiceGrpc;
import org.limen.v1.JobState;
import org.limen.v1.Learner;
import org.limen.v1.LearnerOptions;
import org.limen.v1.ListJobsRequest;
import org.limen.v1.ListJobsResponse;

/** Jobs on real servers. Each store runs these same tests. */
abstract class JobsIT {
    static final AnalyzeRequest QUICK = request(
            500,
            AnalysisOptions.newBuilder().setLearner(LearnerOptions.newBuilder().setLearner(Learner.LEARNER_GLM)));
    /** Long enough to be caught running. */
    static final AnalyzeRequest SLOW =
            request(1000, AnalysisOptions.newBuilder().setRepeats(2));
    /** Left alone, it would run for hours. */
    static final AnalyzeRequest ENDLESS =
            request(5000, AnalysisOptions.newBuilder().setRepeats(50).setFolds(20));

    @TempDir
    Path folder;

    Programs programs;
    Programs.Started server;
    private final List<LimenClient> clients = new ArrayList<>();

    abstract List<String> store() throws Exception;

    abstract Connection connect() throws Exception;

    /** Puts in place what a release saved: one job that is done, and one that waits. */
    abstract void restore(String name) throws Exception;

    static AnalyzeRequest request(int rows, AnalysisOptions.Builder options) {
        return new SimulationStudy(Designs.named("missingness", 0), rows, options.build()).request(0);
    }

    static AnalysisResult embedded(AnalyzeRequest request) {
        try (LimenClient client = LimenClient.embedded(2)) {
            return client.analyze(request);
        }
    }

    @BeforeEach
    void prepare() throws IOException {
        programs = new Programs(folder);
        Files.writeString(folder.resolve("tokens"), "ada first-token\nben second-token\n");
    }

    @AfterEach
    void end() throws Exception {
        clients.forEach(LimenClient::close);
        programs.close();
    }

    /** Starts the server, or starts it again on its port. */
    void serve(String... more) throws Exception {
        List<String> settings = new ArrayList<>(store());
        settings.addAll(List.of(
                "--token-file=" + folder.resolve("tokens"),
                "--job-heartbeat-seconds=1",
                "--port=" + (server == null ? "0" : server.listening().group(2))));
        settings.addAll(List.of(more));
        server = programs.serve(settings.toArray(String[]::new));
        server.listening();
    }

    Jobs as(String token) throws Exception {
        clients.add(
                LimenClient.remote(server.address(), new Credentials(List.of(token), false, null, null, null, null)));
        return clients.get(clients.size() - 1).jobs();
    }

    static void running(Jobs jobs, String id, int attempt) throws Exception {
        Programs.eventually(() -> {
            Job job = jobs.get(id).getJob();
            return job.getAttempts() >= attempt && job.getProgress().getFraction() > 0;
        });
    }

    long count(String table) throws Exception {
        try (Connection connection = connect()) {
            return Programs.number(connection, "select count(*) from " + table);
        }
    }

    void execute(String statements) throws Exception {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(statements);
        }
    }

    static void refused(ThrowingCallable call, String reason) {
        assertThat(Errors.info(catchThrowableOfType(StatusRuntimeException.class, call))
                        .getReason())
                .isEqualTo(reason);
    }

    @Test
    void aJobIsItsOwnersAloneAndCallersTakeTurnsWithinTheirLimits() throws Exception {
        serve("--max-jobs-per-caller=4", "--max-store-mib-per-caller=1");
        Jobs ada = as("first-token");
        Jobs ben = as("second-token");
        refused(() -> ada.submit(QUICK.toBuilder().clearRoles().build()), "MISSING_FIELD");
        refused(() -> ada.submit(request(200_000, AnalysisOptions.newBuilder())), "STORE_FULL");
        String endless = ada.submit(ENDLESS, "mine", ByteString.EMPTY).getId();
        assertThat(ada.submit(ENDLESS, "mine", ByteString.EMPTY).getId()).isEqualTo(endless);
        refused(() -> ada.submit(QUICK, "mine", ByteString.EMPTY), "REQUEST_ID_REUSED");
        running(ada, endless, 1);
        List<String> waiting =
                Stream.generate(() -> ada.submit(QUICK).getId()).limit(3).toList();
        refused(() -> ada.submit(QUICK), "TOO_MANY_JOBS");
        String late = ben.submit(QUICK, "mine", ByteString.EMPTY).getId();
        for (ThrowingCallable call : List.<ThrowingCallable>of(
                () -> ben.get(endless),
                () -> ben.cancel(endless),
                () -> ben.delete(endless),
                () -> ben.await(endless, progress -> {}),
                () -> ben.get("' or 1=1 --\0"))) {
            refused(call, "UNKNOWN_JOB");
        }
        assertThat(ben.list()).extracting(Job::getId).containsExactly(late);
        // One thread runs jobs, and has five.
        Programs.eventually(() -> server.metric("limen_jobs_queued") == 4 && server.metric("limen_jobs_load") == 5);

        assertThat(ada.cancel(endless).getState()).isEqualTo(JobState.JOB_STATE_CANCELLED);
        refused(() -> ada.await(endless, progress -> {}), "JOB_CANCELLED");
        assertThat(ada.await(waiting.get(2), progress -> {}))
                .isEqualTo(ben.await(late, progress -> {}))
                .isEqualTo(embedded(QUICK));
        assertThat(Timestamps.toMillis(ben.get(late).getJob().getEndTime()))
                .isLessThan(Timestamps.toMillis(ada.get(waiting.get(1)).getJob().getEndTime()));
        assertThat(count("job_inputs")).isZero();

        Files.writeString(folder.resolve("tokens"), "ada third-token\n");
        Jobs rotated = as("third-token");
        Programs.eventually(() -> catchThrowable(rotated::list) == null);
        rotated.delete(endless);
        try (Remote remote = Remote.connect(
                server.address(), new Credentials(List.of("third-token"), false, null, null, null, null))) {
            JobServiceGrpc.JobServiceBlockingStub stub = JobServiceGrpc.newBlockingStub(remote.channel());
            ListJobsResponse first =
                    stub.listJobs(ListJobsRequest.newBuilder().setPageSize(2).build());
            ListJobsResponse second = stub.listJobs(ListJobsRequest.newBuilder()
                    .setPageSize(2)
                    .setPageToken(first.getNextPageToken())
                    .build());
            assertThat(first.getJobsList()).extracting(Job::getId).containsExactly(waiting.get(2), waiting.get(1));
            assertThat(second.getJobsList()).extracting(Job::getId).containsExactly(waiting.get(0));
            assertThat(second.getNextPageToken()).isEmpty();
        }
    }

    @Test
    void aJobOutlivesAKillAndADrainButNotEndlessKillsNorItsRetention() throws Exception {
        serve();
        Jobs ada = as("first-token");
        String id = ada.submit(SLOW).getId();
        CompletableFuture<AnalysisResult> result = CompletableFuture.supplyAsync(() -> ada.await(id, progress -> {}));
        running(ada, id, 1);
        server.process().destroyForcibly().waitFor();
        serve("--drain-seconds=0");
        assertThat(result.get()).isEqualTo(embedded(SLOW));
        assertThat(ada.get(id).getJob().getAttempts()).isEqualTo(2);

        String killer = ada.submit(ENDLESS).getId();
        running(ada, killer, 1);
        server.process().destroy();
        server.process().waitFor();
        assertThat(count("jobs where state = 'QUEUED' and losses = 0")).isEqualTo(1);
        // Four kills are written in, and the fifth is real.
        execute("update jobs set losses = 4");
        serve();
        running(ada, killer, 2);
        server.process().destroyForcibly().waitFor();
        serve("--job-retention-seconds=4");
        refused(() -> ada.await(killer, progress -> {}), "JOB_KEEPS_FAILING");
        assertThat(count("job_inputs")).isZero();
        Programs.eventually(() -> count("jobs") == 1 && count("scheduled_tasks") == 0);
        assertThat(server.metric("limen_jobs_ended_total.*FAILED")).isEqualTo(1);
        assertThat(ada.list()).extracting(Job::getId).containsExactly(id);
    }

    @Test
    void theCommandGivesFromAJobWhatItGivesDirectly() throws Exception {
        serve();
        String question =
                "--marker titer --log10 --outcome infection --covariates age,sex --where arm=vaccine --learner glm --grid 3 --label titer=ID50";
        String there = " --server " + server.address() + " --token-file "
                + Files.writeString(folder.resolve("own"), "first-token");
        String id = Run.analyze(Run.EXAMPLE, question + there + " --detach")
                .succeeded()
                .strip();
        Path direct = folder.resolve("direct");
        Path detached = folder.resolve("detached");
        assertThat(Run.of(new byte[0], "jobs wait " + id + there + " --format json --out " + detached)
                        .succeeded())
                .isEqualTo(Run.analyze(Run.EXAMPLE, question + " --format json --out " + direct)
                        .succeeded());
        for (String name : List.of("report.html", "plan.toml", "results.csv")) {
            assertThat(detached.resolve(name)).hasSameTextualContentAs(direct.resolve(name));
        }
        String replanned = Run.of(
                        new byte[0], "analyze --grid 2 --detach --plan " + detached.resolve("plan.toml") + there)
                .succeeded()
                .strip();
        Run.of(new byte[0], "jobs wait " + replanned + there + " --out " + detached)
                .succeeded();
        assertThat(detached.resolve("plan.toml")).hasSameTextualContentAs(direct.resolve("plan.toml"));
        assertThat(detached.resolve("plan-as-run.toml")).content().contains("grid = 2");
        Run.analyze(Run.EXAMPLE, question + there + " --detach --format csv").refused("jobs wait");
        assertThat(Run.of(new byte[0], "jobs list --format csv" + there)
                        .rows()
                        .get(0)
                        .text("state"))
                .isEqualTo("SUCCEEDED");
        Run.of(new byte[0], "jobs delete " + id + there).succeeded();
        assertThat(Run.of(new byte[0], "jobs cancel " + id + there).err()).contains("no job with this id");
        Run.analyzeText("A,Y\n1,31337\n2,0", "--marker A --outcome Y --detach" + there)
                .refused("row 1 (line 2)");
        assertThat(server.logged()).doesNotContain("titer", "first-token", " 31337");
    }

    @ParameterizedTest
    @ValueSource(strings = {"jobs-v1", "jobs-v2"})
    void aStoredVersionOpensWholeAndALaterOneIsRefused(String name) throws Exception {
        restore(name);
        serve();
        List<Job> jobs = as("first-token").list();
        assertThat(jobs).extracting(Job::getRequestId).containsExactly("queued", "done");
        String there = " --server " + server.address() + " --token-file " + folder.resolve("tokens");
        for (Job job : jobs) {
            Run.Row row = Run.of(new byte[0], "jobs wait " + job.getId() + there + " --format csv")
                    .rows()
                    .get(1);
            assertThat(row.number("estimate")).isCloseTo(0.07527176062987907, within(1e-6));
            assertThat(row.number("se")).isCloseTo(0.02889143888582672, within(1e-6));
        }
        // The job that was done has its release's defaults. The one that waited must not have got others.
        Jobs ada = as("first-token");
        assertThat(ada.await(jobs.get(0).getId(), progress -> {})
                        .getProvenance()
                        .getOptions())
                .isEqualTo(ada.await(jobs.get(1).getId(), progress -> {})
                        .getProvenance()
                        .getOptions());
        execute(
                "insert into job_schema values (999, '999', 'later', 'SQL', 'V999__later.sql', 1, '', current_timestamp, 1, true)");
        Programs.Started older = programs.serve(store().toArray(String[]::new));
        assertThat(older.process().waitFor()).isEqualTo(2);
        assertThat(older.logged()).contains("a later release");
    }

    @Test
    void anOperatorManagesButReadsNothingAndEveryActionIsOnRecord() throws Exception {
        serve();
        Jobs ada = as("first-token");
        Jobs ben = as("second-token");
        String done = ada.submit(QUICK).getId();
        String digest = ada.await(done, progress -> {}).getProvenance().getDataDigest();
        server.process().destroy();
        server.process().waitFor();
        List<Map<String, String>> earlier = server.audit();
        serve("--max-job-seconds=3", "--operators-file=" + Files.writeString(folder.resolve("operators"), "ben\n"));
        String overlong = ada.submit(ENDLESS).getId();
        String waiting = ada.submit(ENDLESS).getId();
        assertThat(ben.cancel(waiting).getState()).isEqualTo(JobState.JOB_STATE_CANCELLED);

        refused(ada::listAll, "NOT_AN_OPERATOR");
        refused(() -> as("a-stranger").list(), "UNAUTHENTICATED");
        refused(() -> ben.await(done, progress -> {}), "UNKNOWN_JOB");
        refused(() -> ben.get(done), "UNKNOWN_JOB");
        refused(() -> ada.await(overlong, progress -> {}), "JOB_TOO_LONG");
        assertThat(ben.list()).isEmpty();
        assertThat(ben.listAll())
                .extracting(
                        Job::getOwner,
                        job -> job.getError().getReason(),
                        job -> job.getError().getMessage())
                .containsExactly(tuple("ada", "", ""), tuple("ada", "JOB_TOO_LONG", ""), tuple("ada", "", ""));
        ben.delete(done);

        assertThat(count("job_inputs")).isZero();
        assertThat(Stream.concat(earlier.stream(), server.audit().stream()))
                .extracting(
                        record -> record.get("action"),
                        record -> record.get("caller"),
                        record -> record.get("job"),
                        record -> record.get("data_digest"),
                        record -> record.get("outcome"))
                .contains(
                        tuple("SubmitJob", "ada", done, digest, "OK"),
                        tuple("RunJob", null, done, digest, "OK"),
                        tuple("GetJobResultInPieces", "ada", done, digest, "OK"),
                        tuple("GetJob", "ben", done, null, "UNKNOWN_JOB"),
                        tuple("ListJobs", null, null, null, "UNAUTHENTICATED"),
                        tuple("DeleteJob", "ben", done, digest, "OK"));
    }

    @Test
    void aJobKeepsItsDefaultsAndWaitsForAReplicaThatKnowsItsOptions() throws Exception {
        serve();
        Jobs ada = as("first-token");
        AnalyzeRequest.Builder later = QUICK.toBuilder();
        later.getOptionsBuilder()
                .setUnknownFields(UnknownFieldSet.newBuilder()
                        .addField(
                                999,
                                UnknownFieldSet.Field.newBuilder().addVarint(1).build())
                        .build());
        refused(() -> ada.submit(later.build()), "UNKNOWN_OPTION");
        String endless = ada.submit(ENDLESS).getId();
        running(ada, endless, 1);
        AnalyzeRequest paper = QUICK.toBuilder()
                .setOptions(QUICK.getOptions().toBuilder().setCorrelates(true))
                .build();
        String known = ada.submit(paper).getId();
        String unknown = ada.submit(QUICK).getId();
        try (Connection connection = connect();
                PreparedStatement read = connection.prepareStatement("select content from job_inputs where job = ?");
                PreparedStatement write = connection.prepareStatement(
                        "update jobs set question = ?, accepted_by = '9.9.9' where id = ?")) {
            read.setString(1, known);
            try (ResultSet row = read.executeQuery()) {
                row.next();
                assertThat(AnalyzeRequest.parseFrom(row.getBytes(1)).getOptions())
                        .isEqualTo(embedded(paper).getProvenance().getOptions());
            }
            write.setBytes(1, later.clearTable().build().toByteArray());
            write.setString(2, unknown);
            write.executeUpdate();
        }
        ada.cancel(endless);

        assertThat(ada.await(known, progress -> {})).isEqualTo(embedded(paper));
        Programs.eventually(
                () -> ada.get(unknown).getJob().getProgress().getStage().contains("release 9.9.9"));
        assertThat(ada.get(unknown).getJob().getAttempts()).isZero();
    }
}
