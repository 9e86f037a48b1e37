package org.limen.inference.jobs;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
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
}
