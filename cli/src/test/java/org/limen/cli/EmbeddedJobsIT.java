package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.limen.client.Jobs;
import org.limen.core.table.Variable;
import org.limen.support.Tables;
import org.limen.v1.AnalyzeRequest;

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
    void restore(Path stored) throws IOException {
        Files.createDirectories(file().getParent());
        Files.copy(stored.resolve("jobs-v1.db"), file());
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
}
