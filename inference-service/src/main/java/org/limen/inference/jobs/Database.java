package org.limen.inference.jobs;

import com.google.common.base.Throwables;
import com.zaxxer.hikari.HikariDataSource;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.CoreErrorCode;
import org.flywaydb.core.api.FlywayException;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.support.Errors;
import org.postgresql.ds.PGSimpleDataSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;
import org.sqlite.SQLiteException;

/** The job store's connections and schema: SQLite in a folder, or PostgreSQL. */
public final class Database implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger("limen.jobs");

    private final DataSource source;
    private final HikariDataSource pool = new HikariDataSource();
    private final AtomicBoolean failing = new AtomicBoolean();
    private volatile boolean migrated;

    /** Some statements, which are committed together. */
    interface Work<T> {
        T on(Sql sql) throws SQLException;
    }

    private Database(DataSource source, int connections, int waitSeconds) {
        this.source = source;
        pool.setDataSource(source);
        pool.setMaximumPoolSize(connections);
        pool.setMinimumIdle(1);
        pool.setConnectionTimeout(TimeUnit.SECONDS.toMillis(waitSeconds));
        pool.setValidationTimeout(TimeUnit.SECONDS.toMillis(1));
        pool.setInitializationFailTimeout(-1);
    }

    /** Refuses a store that is wrong, and goes on without one that is only away. */
    public static Database open(String place, Supplier<Optional<String>> password) {
        // Any URL is taken as a database's, or a mistyped one would put patient data in a local folder.
        Database database = place.startsWith("jdbc:") || place.contains("://")
                ? new Database(postgres(place, password), 8, 3)
                : new Database(sqlite(Path.of(place)), 1, 60);
        try {
            database.migrate();
        } catch (FlywayException e) {
            if (!state(e).matches("08...|57P03|53300")) {
                throw unusable(
                        e.getErrorCode() == CoreErrorCode.NON_EMPTY_SCHEMA_WITHOUT_SCHEMA_HISTORY_TABLE
                                ? "it holds another program's tables; give Limen a folder, database or schema of its own"
                                : Throwables.getRootCause(e).getMessage());
            }
            database.noteFailure(e);
        }
        return database;
    }

    DataSource pool() {
        return pool;
    }

    <T> T transact(Work<T> work) {
        try {
            if (!migrated) {
                migrate();
            }
            try (Connection connection = pool.getConnection()) {
                // The pool rolls back whatever is not committed.
                connection.setAutoCommit(false);
                T result = work.on(new Sql(connection));
                connection.commit();
                if (failing.getAndSet(false)) {
                    LOG.info("the job store is back");
                }
                return result;
            }
        } catch (SQLException | FlywayException e) {
            noteFailure(e);
            throw Errors.of(
                    Status.Code.UNAVAILABLE, "STORE_UNAVAILABLE", "the job store cannot be reached; try again shortly");
        }
    }

    @Override
    public void close() {
        pool.close();
    }

    private synchronized void migrate() {
        if (!migrated) {
            Flyway flyway = Flyway.configure(Database.class.getClassLoader())
                    .dataSource(source)
                    .locations("classpath:org/limen/inference/jobs/schema")
                    .table("job_schema")
                    .ignoreMigrationPatterns(new String[0])
                    .load();
            if (Arrays.stream(flyway.info().all())
                    .anyMatch(step -> !step.getState().isResolved())) {
                throw unusable("a later release of Limen has changed its schema");
            }
            flyway.migrate();
            migrated = true;
        }
    }

    /** A database's message can quote a row, so only its code is logged. */
    private void noteFailure(Exception failure) {
        if (!failing.getAndSet(true)) {
            LOG.warn("the job store cannot be used, so jobs wait; SQL state {}", state(failure));
        }
    }

    private static String state(Exception failure) {
        return Throwables.getCausalChain(failure).stream()
                .flatMap(cause -> cause instanceof SQLiteException own
                        ? Stream.of(own.getResultCode().name())
                        : cause instanceof SQLException sql ? Stream.ofNullable(sql.getSQLState()) : Stream.empty())
                .findFirst()
                .orElse("unknown");
    }

    private static DataSource sqlite(Path folder) {
        Path file = folder.toAbsolutePath().resolve("jobs.db");
        try {
            if (folder.getFileSystem().supportedFileAttributeViews().contains("posix") && !Files.exists(file)) {
                Files.createDirectories(
                        folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
                Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            }
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw unusable("the folder " + Text.quote(folder.toString()) + " cannot be written");
        }
        SQLiteConfig config = new SQLiteConfig();
        config.enforceForeignKeys(true);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.setTransactionMode(SQLiteConfig.TransactionMode.IMMEDIATE);
        config.setBusyTimeout(60_000);
        // Deleted rows are overwritten, and no write-ahead log keeps a copy.
        config.setPragma(SQLiteConfig.Pragma.SECURE_DELETE, "true");
        config.setJournalMode(SQLiteConfig.JournalMode.DELETE);
        SQLiteDataSource source = new SQLiteDataSource(config);
        source.setUrl("jdbc:sqlite:" + file.toUri());
        return source;
    }

    private static DataSource postgres(String url, Supplier<Optional<String>> password) {
        if (url.matches("(?is).*([?&;]password=|//[^/?]*@).*")) {
            throw unusable(
                    "keep the password out of the URL: give --job-store-password-file or LIMEN_JOB_STORE_PASSWORD, and the user as ?user=NAME");
        }
        PGSimpleDataSource source = new PGSimpleDataSource() {
            /** The password may have been changed since the last connection. */
            @Override
            public Connection getConnection() throws SQLException {
                return getConnection(getUser(), password.get().orElse(null));
            }
        };
        source.setConnectTimeout(5);
        source.setSocketTimeout(60);
        source.setLogServerErrorDetail(false);
        // A replica that is lost in mid-transaction must not keep its locks.
        source.setOptions("-c idle_in_transaction_session_timeout=60s");
        try {
            source.setUrl(url);
        } catch (IllegalArgumentException e) {
            throw unusable("give a folder, or jdbc:postgresql://HOST:PORT/DATABASE?user=NAME");
        }
        return source;
    }

    private static InvalidInput unusable(@Nullable String problem) {
        return InvalidInput.field(InvalidInput.Reason.UNREADABLE_FILE, "--job-store", String.valueOf(problem));
    }
}
