package org.limen.inference.jobs;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import com.google.protobuf.Timestamp;
import io.grpc.Status;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Text;
import org.limen.support.Enums;
import org.limen.support.Errors;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Job;
import org.limen.v1.JobError;
import org.limen.v1.JobLimits;
import org.limen.v1.JobState;
import org.limen.v1.Progress;

/** What a caller may do with its own jobs. {@link Attempt} has what a replica does with anyone's. */
public record JobStore(Database database, JobLimits limits) {
    private static final int PART_BYTES = 4 << 20;
    private static final String JOB =
            "select id, request_id, state, attempts, fraction, stage, created, ended, expires, error from jobs";
    /** An expired job is gone for its owner even before it is swept. */
    private static final String OWN = " where owner = ? and (expires is null or expires > ?)";

    /** What all callers together have in the store. */
    public record Load(long queued, long running, long longestWaitSeconds, long bytes) {}

    public Job submit(String owner, String requestId, AnalyzeRequest request, ByteString attachment) {
        byte[] input = request.toByteArray();
        String digest = Hashing.sha256().hashBytes(input).toString();
        return database.transact(sql -> {
            long now = System.currentTimeMillis();
            sql.update(
                    "update job_intake set last_created = case when last_created < ? then ? else last_created + 1 end",
                    now,
                    now);
            sweep(sql);
            Optional<Job> earlier = earlier(sql, owner, requestId, digest);
            if (earlier.isPresent()) {
                return earlier.get();
            }
            long bytes = (long) input.length + attachment.size();
            requireRoom(sql, owner, bytes);
            String id = UUID.randomUUID().toString();
            int turn = nextTurn(sql, owner);
            sql.update(
                    "insert into jobs (id, owner, request_id, request_digest, state, turn, created, bytes, attachment)"
                            + " values (?, ?, ?, ?, 'QUEUED', ?, (select last_created from job_intake), ?, ?)",
                    id,
                    owner,
                    requestId.isEmpty() ? null : requestId,
                    digest,
                    turn,
                    bytes,
                    attachment.toByteArray());
            for (int from = 0; from < input.length; from += PART_BYTES) {
                sql.update(
                        "insert into job_inputs values (?, ?, ?)",
                        id,
                        from / PART_BYTES,
                        Arrays.copyOfRange(input, from, Math.min(input.length, from + PART_BYTES)));
            }
            Schedule.add(sql, id, turn);
            return find(sql, owner, id);
        });
    }

    public Job get(String owner, String id) {
        return database.transact(sql -> find(sql, owner, id));
    }

    public ByteString attachment(String owner, String id) {
        return database.transact(sql -> one(
                sql,
                "select attachment from jobs",
                owner,
                id,
                row -> ByteString.copyFrom(Objects.requireNonNullElse(row.getBytes(1), new byte[0]))));
    }

    /** The job must have succeeded. */
    public AnalysisResult result(String owner, String id) {
        return database.transact(sql ->
                one(sql, "select result from jobs", owner, id, row -> AnalysisResult.parseFrom(row.getBytes(1))));
    }

    /** Newest first. No two jobs have one time of creation, so it marks a place in the list. */
    public List<Job> list(String owner, long createdBefore, int count) {
        return database.transact(sql -> sql.list(
                JOB + OWN + " and created < ? order by created desc limit ?",
                JobStore::job,
                owner,
                System.currentTimeMillis(),
                createdBefore,
                count));
    }

    public Job cancel(String owner, String id) {
        return database.transact(sql -> {
            find(sql, owner, id);
            end(sql, id, JobState.JOB_STATE_CANCELLED, null, null);
            Schedule.remove(sql, id);
            return find(sql, owner, id);
        });
    }

    public void delete(String owner, String id) {
        database.transact(sql -> {
            find(sql, owner, id);
            Schedule.remove(sql, id);
            return sql.update("delete from jobs where id = ?", id);
        });
    }

    /** Deletes the jobs that have expired, and says what is left. */
    Load sweep() {
        return database.transact(sql -> {
            sweep(sql);
            long oldest = sql.number("select min(created) from jobs where state = 'QUEUED'");
            return new Load(
                    sql.number("select count(*) from jobs where state = 'QUEUED'"),
                    sql.number("select count(*) from jobs where state = 'RUNNING'"),
                    oldest == 0 ? 0 : (System.currentTimeMillis() - oldest) / 1000,
                    sql.number("select sum(bytes) from jobs"));
        });
    }

    /** Ends a job and deletes its rows. It returns false if the job has ended before, so that each ends once. */
    boolean end(Sql sql, String id, JobState state, byte @Nullable [] result, byte @Nullable [] error)
            throws SQLException {
        // First, so that a store that is full has their room for the result.
sql.update("delete from job_inputs where job = ?", id);
long now = System.currentTimeMillis(); int ended = sql.update(
                "update jobs set state = ?, ended = ?, expires = ?, result = ?, error = ?, bytes = length(attachment) + ?,"
                        + " fraction = case when ? then 1 else fraction end, stage = '' where id = ? and ended is null",
                Enums.shortName(state),
                now,
                now + 1000L * limits.getRetentionSeconds(),
                result,
                error,
                result == null ? 0 : result.length,
                result != null,
                id);
        return ended > 0;
    }

    private static void sweep(Sql sql) throws SQLException {
        sql.update("delete from jobs where expires <= ?", System.currentTimeMillis());
    }

    private static Optional<Job> earlier(Sql sql, String owner, String requestId, String digest) throws SQLException {
        String same = " where owner = ? and request_id = ?";
        if (sql.number("select count(*) from jobs" + same + " and request_digest <> ?", owner, requestId, digest) > 0) {
            throw Errors.of(
                    Status.Code.ALREADY_EXISTS,
                    "REQUEST_ID_REUSED",
                    "a job with other data or options has this request id; choose another");
        }
        return sql.list(JOB + same, JobStore::job, owner, requestId).stream().findFirst();
    }

    private void requireRoom(Sql sql, String owner, long bytes) throws SQLException {
        String unfinished = "select count(*) from jobs where ended is null";
        String stored = "select sum(bytes) from jobs";
        requireRoom(
                sql.number(unfinished + " and owner = ?", owner) + 1,
                limits.getMaxJobsPerCaller(),
                "TOO_MANY_JOBS",
                "you would have %d unfinished jobs, and may have %d; wait for some, or cancel them");
        requireRoom(
                sql.number(unfinished) + 1,
                limits.getMaxJobs(),
                "TOO_MANY_JOBS",
                "the server would have %d unfinished jobs, and may have %d; try again later");
        requireRoom(
                sql.number(stored + " where owner = ?", owner) + bytes,
                limits.getMaxBytesPerCaller(),
                "STORE_FULL",
                "your jobs would hold %d bytes, and may hold %d; wait for some, delete some, or send less");
        requireRoom(
                sql.number(stored) + bytes,
                limits.getMaxBytes(),
                "STORE_FULL",
                "the server's jobs would hold %d bytes, and may hold %d; try again later");
    }

    private static void requireRoom(long wanted, long limit, String reason, String message) {
        if (wanted > limit) {
            throw Errors.of(Status.Code.RESOURCE_EXHAUSTED, reason, String.format(Locale.ROOT, message, wanted, limit));
        }
    }

    /** Callers take turns: a job follows its owner's last, and a newcomer joins at the turn that is being served. */
    private static int nextTurn(Sql sql, String owner) throws SQLException {
        return (int) Math.max(
                sql.number("select min(turn) from jobs where state = 'QUEUED' and attempts = 0"),
                Math.max(
                        sql.number("select max(turn) from jobs where ended is null and attempts > 0"),
                        sql.number("select max(turn) + 1 from jobs where ended is null and owner = ?", owner)));
    }

    private static Job find(Sql sql, String owner, String id) throws SQLException {
        return one(sql, JOB, owner, id, JobStore::job);
    }

    private static <T> T one(Sql sql, String select, String owner, String id, Sql.Row<T> reader) throws SQLException {
        // PostgreSQL refuses some characters even in a parameter.
        return sql
                .list(select + OWN + " and id = ?", reader, owner, System.currentTimeMillis(), Text.printable(id))
                .stream()
                .findFirst()
                .orElseThrow(() -> Errors.of(
                        Status.Code.NOT_FOUND,
                        "UNKNOWN_JOB",
                        "you have no job with this id; it may have been deleted, or have expired"));
    }

    private static Job job(ResultSet row) throws SQLException, IOException {
        Job.Builder job = Job.newBuilder()
                .setId(row.getString("id"))
                .setRequestId(Objects.requireNonNullElse(row.getString("request_id"), ""))
                .setState(JobState.valueOf("JOB_STATE_" + row.getString("state")))
                .setAttempts(row.getInt("attempts"))
                .setProgress(Progress.newBuilder()
                        .setFraction(row.getDouble("fraction"))
                        .setStage(row.getString("stage")))
                .setCreateTime(time(row.getLong("created")));
        if (row.getObject("ended") != null) {
            job.setDone(true).setEndTime(time(row.getLong("ended"))).setExpireTime(time(row.getLong("expires")));
        }
        byte[] error = row.getBytes("error");
        return (error == null ? job : job.setError(JobError.parseFrom(error))).build();
    }

    private static Timestamp time(long millis) {
        return Timestamp.newBuilder()
                .setSeconds(millis / 1000)
                .setNanos((int) (millis % 1000) * 1_000_000)
                .build();
    }
}
