package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limen.inference.jobs.Database;
import org.limen.inference.jobs.JobStore;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.JobLimits;
import org.limen.v1.Provenance;

/** The ways in which a platform may hand Limen its PostgreSQL. Each works, or stops the start with its cause. */
class StoreConnectionsIT {
    private static final JobLimits LIMITS = JobLimits.newBuilder()
            .setMaxJobs(99)
            .setMaxJobsPerCaller(99)
            .setMaxBytes(1 << 20)
            .setMaxBytesPerCaller(1 << 20)
            .build();

    @TempDir
    Path folder;

    private Programs programs;
    private Postgres postgres;

    @BeforeEach
    void start() throws Exception {
        programs = new Programs(folder);
        postgres = new Postgres(programs);
    }

    @AfterEach
    void stop() throws Exception {
        if (postgres != null) {
            postgres.close();
        }
        programs.close();
    }

    private static Database open(String url) {
        return Database.open(url, () -> Optional.of(Postgres.PASSWORD));
    }

    private static boolean stores(Database database) {
        return catchThrowable(() -> new JobStore(database, LIMITS)
                        .submit(
                                "ada",
                                new JobStore.Submission(
                                        "",
                                        AnalyzeRequest.getDefaultInstance(),
                                        Provenance.getDefaultInstance(),
                                        ByteString.EMPTY)))
                == null;
    }

    @Test
    void tlsIsVerifiedOrTheStartSaysWhatItLacks() throws Exception {
        String url = postgres.url() + "&sslmode=verify-full";
        assertThatThrownBy(() -> open(url)).hasMessageContaining("does not support SSL");
        Path certificate = postgres.restartWithTls();

        assertThatThrownBy(() -> open(url)).hasMessageContaining("Add &sslrootcert=");
        assertThatThrownBy(() -> open(url + "&sslrootcert=" + folder.resolve("absent")))
                .hasMessageContaining("absent");
        try (Database database = open(url + "&sslrootcert=" + certificate)) {
            assertThat(stores(database)).isTrue();
        }
    }

    @Test
    void pgBouncerServesByTransaction() throws Exception {
        String url = postgres.behindPgBouncer();

        assertThatThrownBy(() -> Database.open(url, () -> Optional.of("guessed")))
                .hasMessageContaining("authentication failed");
        try (Database database = open(url)) {
            assertThat(IntStream.range(0, 40).parallel()).allMatch(k -> stores(database));
        }
        assertThat(postgres.execute("select count(*) from scheduled_tasks")).isEqualTo(40);
    }

    @Test
    void theStandbyIsRefusedAloneAndLeftWhenThePrimaryIsBack() throws Exception {
        open(postgres.url()).close();
        try (Postgres standby = postgres.standby();
                Database database = open(postgres.urlWith(standby))) {
            assertThatThrownBy(() -> open(standby.url())).hasMessageContainingAll("read-only", "must be able to write");
            assertThat(stores(database)).isTrue();

            postgres.stop();
            // The pool soon tries new connections, which must not settle on the standby.
            assertThat(IntStream.range(0, 2)).noneMatch(k -> stores(database));
            postgres.start();
            Programs.eventually(() -> stores(database));

            postgres.stop();
            standby.promote();
            Programs.eventually(() -> stores(database));
        }
    }
}
