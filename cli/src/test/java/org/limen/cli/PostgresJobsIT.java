package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.limen.client.Jobs;

class PostgresJobsIT extends JobsIT {
    private Postgres postgres;

    @BeforeEach
    void startDatabase() throws Exception {
        postgres = new Postgres(programs);
    }

    @AfterEach
    void stopDatabase() throws Exception {
        if (postgres != null) {
            postgres.close();
        }
    }

    @Override
    List<String> store() {
        return postgres.settings();
    }

    @Override
    Connection connect() throws Exception {
        return postgres.connect();
    }

    @Override
    void restore(Path stored) throws Exception {
        execute(Files.readString(stored.resolve("jobs-v1.sql")));
    }

    @Test
    void anOutageDelaysJobsAndLosesNone() throws Exception {
        postgres.stop();
        serve();
        Jobs ada = as("first-token");
        refused(ada::list, "STORE_UNAVAILABLE");
        postgres.start();
        String first = ada.submit(SLOW).getId();
        String second = ada.submit(QUICK).getId();
        running(ada, first, 1);
        postgres.stop();
        Programs.eventually(() -> server.metric("limen_job_store_up") == 0
                && server.metric("limen_calls_seconds_count.*Analyze.*OK") == 1);
        postgres.start();
        assertThat(ada.await(first, progress -> {})).isEqualTo(embedded(SLOW));
        assertThat(ada.await(second, progress -> {})).isEqualTo(embedded(QUICK));
        Programs.eventually(() -> server.metric("limen_jobs_ended_total") == 2);
        assertThat(server.logged()).contains("the job store is back").doesNotContain("a password");
    }

    @Test
    void aWrongPasswordStopsTheServerWithoutShowingIt() throws Exception {
        Programs.Started wrong = programs.serve(
                "--job-store=" + postgres.url(),
                "--job-store-password-file=" + Files.writeString(folder.resolve("wrong"), "guessed"));
        assertThat(wrong.process().waitFor()).isEqualTo(2);
        assertThat(wrong.logged())
                .contains("--job-store", "password authentication failed")
                .doesNotContain("guessed");
    }
}
