package org.limen.inference.jobs;

import com.google.common.base.Throwables;
import java.io.EOFException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sqlite.SQLiteException;

/** Tells a store that is away from one that is wrong. PostgreSQL's driver gives both the same states, so their causes decide. */
final class Faults {
    private static final Pattern FULL = Pattern.compile("SQLITE_FULL|53100");

    /** Starting, stopping, busy, or out of connections. */
    private static final Pattern PASSING_STATES = Pattern.compile("SQLITE_BUSY.*|57P0[123]|53300");

    /** No host is the primary just now; or PgBouncer, which has one state for everything, cannot reach its server. */
    private static final Pattern PASSING_WORDS = Pattern.compile(
            "targetServerType|login has been failing|_timeout|no more connections|conn crashed|cannot connect to server");

    private Faults() {}

    static boolean passes(Exception failure) {
        return isFull(failure)
                || PASSING_STATES.matcher(state(failure)).matches()
                || Throwables.getCausalChain(failure).stream()
                        .anyMatch(cause -> cause instanceof SocketException
                                || cause instanceof SocketTimeoutException
                                || cause instanceof UnknownHostException
                                || cause instanceof EOFException
                                || (cause instanceof SQLException
                                        && PASSING_WORDS
                                                .matcher(String.valueOf(cause.getMessage()))
                                                .find()));
    }

    static boolean isFull(Exception failure) {
        return FULL.matcher(state(failure)).matches();
    }

    /** For a failure at the start, when no statement has held any data. */
    static String cause(Exception failure) {
        List<Throwable> causes = Throwables.getCausalChain(failure);
        String words = causes.stream()
                .filter(SQLException.class::isInstance)
                .findFirst()
                .orElse(Throwables.getRootCause(failure))
                .getMessage();
        return words
                + (causes.stream().anyMatch(GeneralSecurityException.class::isInstance)
                        ? ". Add &sslrootcert=FILE, with the certificate that signed the database's"
                        : state(failure).matches("25006|SQLITE_READONLY.*")
                                ? ". Limen must be able to write there"
                                : "");
    }

    static String state(Exception failure) {
        return Throwables.getCausalChain(failure).stream()
                .flatMap(cause -> cause instanceof SQLiteException own
                        ? Stream.of(own.getResultCode().name())
                        : cause instanceof SQLException sql ? Stream.ofNullable(sql.getSQLState()) : Stream.empty())
                .findFirst()
                .orElse("unknown");
    }
}
