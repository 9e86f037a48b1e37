package org.limen.inference.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseTest {
    @ParameterizedTest
    @ValueSource(strings = {"postgresql://127.0.0.1/db", "postgres://ada:secret@127.0.0.1/db", "jdbc:h2:mem"})
    void aUrlOfAnotherFormIsNotTakenForAFolder(String place) {
        assertThatThrownBy(() -> Database.open(place, Optional::empty))
                .hasMessageContaining("user=NAME")
                .hasMessageNotContaining("secret");
    }

    @Test
    void anotherProgramsDatabaseIsRefused(@TempDir Path folder) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("jobs.db"));
                Statement statement = connection.createStatement()) {
            statement.execute("create table visits (day integer)");
        }
        assertThatThrownBy(() -> Database.open(folder.toString(), Optional::empty))
                .hasMessageContaining("another program's tables");
    }

    @Test
    void afterAFullDiskTransactionsAreStillWhole(@TempDir Path folder) {
        try (Database database = Database.open(folder.toString(), Optional::empty)) {
            database.transact(sql -> sql.update("create table notes (text bytea)"));
            assertThatThrownBy(() -> database.transact(sql -> {
                        sql.number("pragma max_page_count = 1");
                        return sql.update("insert into notes values (?)", new byte[1 << 20]);
                    }))
                    .hasMessageContaining("disk is full");
            assertThatThrownBy(() -> database.transact(sql ->
                            sql.update("insert into notes values ('refused')") + sql.update("no such statement")))
                    .hasMessageContaining("job store");

            database.transact(sql -> sql.update("insert into notes values ('kept')"));

            assertThat(database.<List<String>>transact(
                            sql -> sql.list("select text from notes", row -> row.getString(1))))
                    .containsExactly("kept");
        }
    }

    @Test
    void aReadOnlyFileStopsTheStart(@TempDir Path folder) throws IOException {
        Database.open(folder.toString(), Optional::empty).close();
        // Permissions do not bind root. SQLite only reads a file whose header has a later write version.
        byte[] file = Files.readAllBytes(folder.resolve("jobs.db"));
        file[18] = 3;
        Files.write(folder.resolve("jobs.db"), file);

        assertThatThrownBy(() -> Database.open(folder.toString(), Optional::empty))
                .hasMessageContaining("must be able to write");
    }
}
