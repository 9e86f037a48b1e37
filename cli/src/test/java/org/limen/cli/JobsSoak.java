package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Suppliers;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.client.Jobs;
import org.limen.client.LimenClient;
import org.limen.support.net.Credentials;
import org.limen.support.net.Remote;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Job;
import org.limen.v1.JobServiceGrpc;
import org.limen.v1.SubmitJobRequest;
import org.limen.v1.SubmitJobResponse;

/** A hundred jobs under faults, in each store. It takes minutes, so it runs only when named: see docs/operations.md. */
class JobsSoak {
    private static final int JOBS = 100;
    private static final List<AnalyzeRequest> REQUESTS = IntStream.range(0, JOBS)
            .mapToObj(seed -> JobsIT.request(1000, AnalysisOptions.newBuilder().setSeed(seed)))
            .toList();
    private static final Supplier<List<AnalysisResult>> EMBEDDED =
            Suppliers.memoize(() -> REQUESTS.stream().map(JobsIT::embedded).toList());

    @TempDir
    Path folder;

    private final SplittableRandom random = new SplittableRandom(1);
    private final Map<String, Integer> faults = new TreeMap<>();
    private final List<Programs.Started> replicas = new ArrayList<>();
    private final List<String> settings = new ArrayList<>(List.of("--job-heartbeat-seconds=1"));

    /** The request ids of the submissions that were refused, with the reason's words. */
    private final Map<String, String> refused = new ConcurrentHashMap<>();

    private Programs programs;

    private interface Fault {
        void strike(int turn) throws Exception;
    }

    @BeforeEach
    void start() {
        programs = new Programs(folder);
    }

    @AfterEach
    void stop() {
        programs.close();
    }

    @Test
    void inPostgresThroughKillsCrashesAndAFailover() throws Exception {
        try (Postgres primary = new Postgres(programs);
                Postgres standby = primary.standby()) {
            // Without this, a failover may lose what the primary has just accepted.
            primary.execute("alter system set synchronous_standby_names = '*'");
            primary.execute("select pg_reload_conf()::int");
            settings.addAll(List.of(
                    "--job-store=" + primary.urlWith(standby),
                    primary.settings().get(1)));
            serve(2);
            primary.execute("""
    create table endings (job text);
    create function note() returns trigger language plpgsql as 'begin insert into endings values (new.id); return new; end';
    create trigger ended after update of ended on jobs for each row execute function note()""");
            soak(standby::connect, turn -> {
                if (turn == 1) {
                    primary.stop();
                    Thread.sleep(3_000);
                    primary.start();
                    faults.merge("primary's restarts", 1, Integer::sum);
                } else if (turn == 3) {
                    primary.stop();
                    standby.promote();
                    faults.merge("failovers", 1, Integer::sum);
                } else {
                    kill();
                }
            });
        }
    }

    @Test
    void inSqliteThroughKillsAndAFullDisk() throws Exception {
        Path disk = Files.createDirectory(folder.resolve("disk"));
        Run.need(
                programs.run(Map.of(), "mount", "-t", "tmpfs", "-o", "size=32m", "none", disk)
                                .code()
                        == 0,
                "the right to mount a small disk");
        try {
            settings.add("--job-store=" + disk);
            serve(1);
            Callable<Connection> connect =
                    () -> DriverManager.getConnection("jdbc:sqlite:" + disk.resolve("jobs.db") + "?busy_timeout=60000");
            number(connect, "create table endings (job text)");
            number(
                    connect,
                    "create trigger ended after update of ended on jobs begin insert into endings values (new.id); end");
            soak(connect, turn -> {
                if (turn % 3 == 2) {
                    kill();
                    return;
                }
                Path filler = disk.resolve("filler");
                assertThatThrownBy(() -> Files.write(filler, new byte[33 << 20]))
                        .isInstanceOf(IOException.class);
                Thread.sleep(random.nextInt(2_000, 6_000));
                Files.delete(filler);
                faults.merge("full disks", 1, Integer::sum);
            });
            assertThat(refused.values()).anyMatch(words -> words.contains("disk is full"));
        } finally {
            replicas.forEach(
                    replica -> replica.process().destroyForcibly().onExit().join());
            programs.run(Map.of(), "umount", disk).succeeded();
        }
    }

    private void serve(int count) throws Exception {
        for (int r = 0; r < count; r++) {
            replicas.add(onPort("0"));
        }
    }

    private Programs.Started onPort(String port) throws Exception {
        Programs.Started replica = programs.serve(
                Stream.concat(settings.stream(), Stream.of("--port=" + port)).toArray(String[]::new));
        replica.listening();
        return replica;
    }

    private void kill() throws Exception {
        int r = random.nextInt(replicas.size());
        replicas.get(r).process().destroyForcibly().waitFor();
        replicas.set(r, onPort(replicas.get(r).listening().group(2)));
        faults.merge("kills", 1, Integer::sum);
    }

    private void soak(Callable<Connection> connect, Fault fault) throws Exception {
        List<String> addresses = new ArrayList<>();
        for (Programs.Started replica : replicas) {
            addresses.add(replica.address());
        }
        try (LimenClient client = LimenClient.remote(String.join(",", addresses), Credentials.NONE);
                Remote remote = Remote.connect(String.join(",", addresses), Credentials.NONE)) {
            CompletableFuture<List<String>> ids = CompletableFuture.supplyAsync(() ->
                    REQUESTS.stream().map(request -> submit(remote, request)).toList());
            for (int turn = 0;
                    !ids.isCompletedExceptionally()
                            && (!ids.isDone() || number(connect, "select count(*) from jobs where ended is null") > 0);
                    turn++) {
                Thread.sleep(random.nextInt(2_000, 10_000));
                fault.strike(turn);
                Thread.sleep(turn > 8 ? 15_000 : 0);
            }
            Jobs jobs = client.jobs();
            for (int j = 0; j < JOBS; j++) {
                assertThat(jobs.await(ids.get().get(j), progress -> {}))
                        .isEqualTo(EMBEDDED.get().get(j));
            }
            assertThat(jobs.list()).hasSize(JOBS).noneMatch(job -> refused.containsKey(job.getRequestId()));
            assertThat(number(connect, "select count(*) from endings")).isEqualTo(JOBS);
            assertThat(number(connect, "select count(*) from job_inputs")).isZero();
            System.out.println(faults + "; " + refused.size() + " refusals; jobs by attempts: "
                    + jobs.list().stream().collect(Collectors.groupingBy(Job::getAttempts, Collectors.counting())));
        }
    }

    /** A refusal is tried again under a new id, so that a refused job that was kept would show. A call with no answer keeps its id. */
    private String submit(Remote remote, AnalyzeRequest request) {
        String id = UUID.randomUUID().toString();
        while (true) {
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(300));
            try {
                BlockingClientCall<SubmitJobRequest, SubmitJobResponse> call =
                        JobServiceGrpc.newBlockingV2Stub(remote.channel()).submitJob();
                call.write(SubmitJobRequest.newBuilder()
                        .setRequestId(id)
                        .setPiece(request)
                        .build());
                call.halfClose();
                return call.read().getJob().getId();
            } catch (StatusException e) {
                if (String.valueOf(e.getMessage()).contains("disk is full")) {
                    refused.put(id, e.getMessage());
                    id = UUID.randomUUID().toString();
                }
                remote.channel().resetConnectBackoff();
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    @CanIgnoreReturnValue
    private static long number(Callable<Connection> connect, String sql) throws Exception {
        try (Connection connection = connect.call()) {
            return Programs.number(connection, sql);
        }
    }
}
