package org.limen.inference.jobs;

import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.jdbc.DefaultJdbcCustomization;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationTargetException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Objects;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The scheduler's table, in the one dialect that SQLite and PostgreSQL share. A task holds only its job's id. */
final class Schedule extends DefaultJdbcCustomization {
    /** A replica of release 0.2.0 would drop the options that it does not know, but takes no task of this name. */
    static final String TASK = "resolved analysis";

    /** What that release called its own. */
    static final String OLD_TASK = "analysis";

    Schedule() {
        super(false);
    }

    /** Adds a task within the caller's transaction, so that a job is never without one. Earlier turns run first. */
    static void add(Sql sql, String job, int turn) throws SQLException {
        Connection lent = Reflection.newProxy(Connection.class, (proxy, method, arguments) -> {
            try {
                return method.getName().equals("close") ? null : method.invoke(sql.connection(), arguments);
            } catch (InvocationTargetException e) {
                throw Objects.requireNonNull(e.getCause());
            }
        });
        try {
            SchedulerClient.Builder.create(Reflection.newProxy(DataSource.class, (proxy, method, arguments) -> lent))
                    .jdbcCustomization(new Schedule())
                    .enablePriority()
                    .build()
                    .scheduleIfNotExists(
                            new TaskInstance.Builder<Void>(TASK, job)
                                    .priority(-turn)
                                    .build(),
                            Instant.now());
        } catch (RuntimeException e) {
            throw new SQLException(e);
        }
    }

    /** A task that is running ends by itself, once it finds its job gone. */
    static void remove(Sql sql, String job) throws SQLException {
        sql.update(
                "delete from scheduled_tasks where task_name in (?, ?) and task_instance = ? and not picked",
                TASK,
                OLD_TASK,
                job);
    }

    @Override
    public void setInstant(PreparedStatement statement, int index, @Nullable Instant value) throws SQLException {
        statement.setObject(index, value == null ? null : value.toEpochMilli());
    }

    @Override
    public @Nullable Instant getInstant(ResultSet row, String column) throws SQLException {
        return row.getObject(column) == null ? null : Instant.ofEpochMilli(row.getLong(column));
    }

    @Override
    public String getQueryLimitPart(int limit) {
        return " limit " + limit;
    }
}
