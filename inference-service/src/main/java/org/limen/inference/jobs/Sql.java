package org.limen.inference.jobs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Statements on one connection. Every value is a parameter. */
record Sql(Connection connection) {
    /** Reads the row at a result's cursor. */
    interface Row<T> {
        T read(ResultSet row) throws SQLException, IOException;
    }

    int update(String statement, @Nullable Object... values) throws SQLException {
        try (PreparedStatement prepared = connection.prepareStatement(statement)) {
            return bind(prepared, values).executeUpdate();
        }
    }

    <T> List<T> list(String query, Row<T> reader, @Nullable Object... values) throws SQLException {
        try (PreparedStatement prepared = connection.prepareStatement(query);
                ResultSet rows = bind(prepared, values).executeQuery()) {
            List<T> found = new ArrayList<>();
            while (rows.next()) {
                found.add(reader.read(rows));
            }
            return found;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The one number that a query gives; 0 for null. */
    long number(String query, @Nullable Object... values) throws SQLException {
        return list(query, row -> row.getLong(1), values).get(0);
    }

    private static PreparedStatement bind(PreparedStatement prepared, @Nullable Object[] values) throws SQLException {
        for (int k = 0; k < values.length; k++) {
            prepared.setObject(k + 1, values[k]);
        }
        return prepared;
    }
}
