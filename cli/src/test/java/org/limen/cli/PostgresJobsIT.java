package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.sql.Connection;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.limen.client.Jobs;
import org.limen.v1.Job;
import org.limen.v1.JobState;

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
    void restore(String name) throws Exception {
        execute(Files.readString(Run.RESOURCES.resolve("stored/" + name + ".sql")));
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

    @Test
    void aLongOutageRestartsNoRunningJob() throws Exception {
        serve();
        Jobs ada = as("first-token");
        String id = ada.submit(ENDLESS).getId();
        running(ada, id, 1);
        postgres.stop();
        // Longer than five heartbeats, as is the wait for a revival that must not come.
        Thread.sleep(7_000);
        postgres.start();
        Programs.eventually(() -> server.metric("limen_job_store_up") == 1);
        Thread.sleep(12_000);

        assertThat(ada.get(id).getJob())
                .extracting(Job::getAttempts, Job::getState)
                .containsExactly(1, JobState.JOB_STATE_RUNNING);
    }
}
