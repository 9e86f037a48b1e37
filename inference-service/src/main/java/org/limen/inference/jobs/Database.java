package org.limen.inference.jobs;

import com.zaxxer.hikari.HikariDataSource;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.CoreErrorCode;
import org.flywaydb.core.api.FlywayException;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.support.Errors;
import org.postgresql.Driver;
import org.postgresql.PGProperty;
import org.postgresql.ds.PGSimpleDataSource;
import org.postgresql.ssl.DefaultJavaSSLFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;

/** The job store's connections and schema: SQLite in a folder, or PostgreSQL. */
public final class Database implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger("limen.jobs");

    private final DataSource source;
    private final HikariDataSource pool = new HikariDataSource();
    private final AtomicBoolean failing = new AtomicBoolean();
    private final boolean isPostgres;
    private volatile boolean migrated;

    /** Some statements, which are committed together. */
    interface Work<T> {
        T on(Sql sql) throws SQLException;
    }

    private Database(DataSource source, int connections, int waitSeconds) {
        this.source = source;
        isPostgres = source instanceof PGSimpleDataSource;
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
            try (Connection connection = database.source.getConnection()) {
                // A store that was migrated before may have become read-only since.
                new Sql(connection).update("update job_intake set last_created = last_created");
            }
        } catch (FlywayException | SQLException e) {
            if (!Faults.passes(e)) {
                throw unusable(
                        e instanceof FlywayException own
                                        && own.getErrorCode()
                                                == CoreErrorCode.NON_EMPTY_SCHEMA_WITHOUT_SCHEMA_HISTORY_TABLE
                                ? "it holds another program's tables; give Limen a folder, database or schema of its own"
                                : Faults.cause(e));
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
                T result = commit(connection, work);
                if (failing.getAndSet(false)) {
                    LOG.info("the job store is back");
                }
                return result;
            }
        } catch (SQLException | FlywayException e) {
            noteFailure(e);
            throw Errors.of(
                    Status.Code.UNAVAILABLE,
                    "STORE_UNAVAILABLE",
                    Faults.isFull(e)
                            ? "the job store's disk is full; try again later"
                            : "the job store cannot be reached; try again shortly");
        }
    }

    /** The pool rolls back whatever is not committed. */
    private <T> T commit(Connection connection, Work<T> work) throws SQLException {
        try {
            connection.setAutoCommit(false);
            Sql sql = new Sql(connection);
            if (isPostgres) {
                // A replica that is lost in mid-transaction must not keep its locks. PgBouncer would refuse this at
                // connection.
                sql.update("set local idle_in_transaction_session_timeout = '60s'");
            }
            T result = work.on(sql);
            connection.commit();
            return result;
        } catch (SQLException e) {
            // SQLite may have rolled back unseen, and would go on outside any transaction. PostgreSQL may have become a
            // standby.
            pool.evictConnection(connection);
            throw e;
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
            LOG.warn("the job store cannot be used, so jobs wait; SQL state {}", Faults.state(failure));
        }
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
        Properties given = Driver.parseURL(url, null);
        if (given == null) {
            throw unusable("give a folder, or jdbc:postgresql://HOST:PORT/DATABASE?user=NAME");
        }
        source.setLogServerErrorDetail(false);
        Map<PGProperty, String> usual = new EnumMap<>(Map.of(
                PGProperty.CONNECT_TIMEOUT,
                "5",
                PGProperty.SOCKET_TIMEOUT,
                "60",
                // Behind PgBouncer, a statement may not find the session that prepared it.
                PGProperty.PREPARE_THRESHOLD,
                "0"));
        if (given.getProperty(PGProperty.PG_HOST.getName(), "").contains(",")) {
            usual.putAll(Map.of(PGProperty.TARGET_SERVER_TYPE, "primary", PGProperty.HOST_RECHECK_SECONDS, "1"));
        }
        if (given.getProperty(PGProperty.SSL_MODE.getName(), "").startsWith("verify-")
                && !PGProperty.SSL_ROOT_CERT.isPresent(given)
                && !Files.exists(Path.of(System.getProperty("user.home"), ".postgresql", "root.crt"))) {
            usual.put(PGProperty.SSL_FACTORY, DefaultJavaSSLFactory.class.getName());
        }
        usual.forEach((property, value) -> source.setProperty(property, given.getProperty(property.getName(), value)));
        source.setUrl(url);
        return source;
    }

    private static InvalidInput unusable(@Nullable String problem) {
        return InvalidInput.field(InvalidInput.Reason.UNREADABLE_FILE, "--job-store", String.valueOf(problem));
    }
}
