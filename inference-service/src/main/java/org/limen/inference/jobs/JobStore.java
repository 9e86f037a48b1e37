package org.limen.inference.jobs;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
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
import org.limen.support.Audit;
import org.limen.support.Enums;
import org.limen.support.Errors;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Job;
import org.limen.v1.JobError;
import org.limen.v1.JobLimits;
import org.limen.v1.JobState;
import org.limen.v1.Progress;
import org.limen.v1.Provenance;
import org.limen.v1.Table;

/** What a caller may do with its own jobs. {@link Attempt} has what a replica does with anyone's. */
public record JobStore(Database database, JobLimits limits) {
    private static final int PART_BYTES = 4 << 20;
    private static final String JOB =
            "select id, owner, accepted_by, data_digest, request_id, state, attempts, fraction, stage, created, ended, expires, error from jobs";
    /** An expired job is gone even before it is swept. */
    private static final String SEEN = " where (? or owner = ?) and (expires is null or expires > ?)";

    private static final int RETRY_SECONDS = 60;

    /** Whose jobs a call may touch: its caller's, or an operator's pick of anyone's. */
    public record Access(String caller, boolean toAll) {
        public static Access own(String caller) {
            return new Access(caller, false);
        }
    }

    /**
     * A request that has been checked.
     *
     * @param given as it came
     * @param provenance with its defaults filled in, which is how it will run whatever a later release's are
     */
    public record Submission(String requestId, AnalyzeRequest given, Provenance provenance, ByteString attachment) {}

    public Job submit(String owner, Submission submission) {
        String requestId = submission.requestId;
        ByteString attachment = submission.attachment;
        String digest =
                Hashing.sha256().hashBytes(submission.given.toByteArray()).toString();
        AnalyzeRequest resolved = submission.given.toBuilder()
                .setOptions(submission.provenance.getOptions())
                .build();
        byte[] input = resolved.toByteArray();
        AnalyzeRequest.Builder question = resolved.toBuilder().clearTable();
        if (question.hasBridge()) {
            question.setBridge(Table.getDefaultInstance());
        }
        sweep();
        return database.transact(sql -> {
            long now = System.currentTimeMillis();
            sql.update(
                    "update job_intake set last_created = case when last_created < ? then ? else last_created + 1 end",
                    now,
                    now);
            Optional<Job> earlier = earlier(sql, owner, requestId, digest);
            if (earlier.isPresent()) {
                return earlier.get();
            }
            long bytes = (long) input.length + attachment.size();
            requireRoom(sql, owner, bytes);
            String id = UUID.randomUUID().toString();
            int turn = nextTurn(sql, owner);
            sql.update(
                    "insert into jobs (id, owner, request_id, request_digest, state, turn, created, bytes, attachment, accepted_by, data_digest, question)"
                            + " values (?, ?, ?, ?, 'QUEUED', ?, (select last_created from job_intake), ?, ?, ?, ?, ?)",
                    id,
                    owner,
                    requestId.isEmpty() ? null : requestId,
                    digest,
                    turn,
                    bytes,
                    attachment.toByteArray(),
                    submission.provenance.getVersion(),
                    submission.provenance.getDataDigest(),
                    question.build().toByteArray());
            for (int from = 0; from < input.length; from += PART_BYTES) {
                sql.update(
                        "insert into job_inputs values (?, ?, ?)",
                        id,
                        from / PART_BYTES,
                        Arrays.copyOfRange(input, from, Math.min(input.length, from + PART_BYTES)));
            }
            Schedule.add(sql, id, turn);
            return find(sql, Access.own(owner), id);
        });
    }

    public Job get(String owner, String id) {
        return database.transact(sql -> find(sql, Access.own(owner), id));
    }

    public ByteString attachment(String owner, String id) {
        return database.transact(sql -> one(
                sql,
                "select attachment from jobs",
                Access.own(owner),
                id,
                row -> ByteString.copyFrom(Objects.requireNonNullElse(row.getBytes(1), new byte[0]))));
    }

    /** The job must have succeeded. */
    public AnalysisResult result(String owner, String id) {
        return database.transact(sql -> one(
                sql,
                "select result from jobs",
                Access.own(owner),
                id,
                row -> AnalysisResult.parseFrom(row.getBytes(1))));
    }

    /** Newest first. No two jobs have one time of creation, so it marks a place in the list. */
    public List<Job> list(Access access, long createdBefore, int count) {
        return database.transact(sql -> sql.list(
                JOB + SEEN + " and created < ? order by created desc limit ?",
                row -> shown(job(row), access),
                access.toAll,
                access.caller,
                System.currentTimeMillis(),
                createdBefore,
                count));
    }

    public Job cancel(Access access, String id) {
        return database.transact(sql -> {
            find(sql, access, id);
            end(sql, id, JobState.JOB_STATE_CANCELLED, null, null);
            Schedule.remove(sql, id);
            return find(sql, access, id);
        });
    }

    /** Returns the job as it was. */
    public Job delete(Access access, String id) {
        return database.transact(sql -> {
            Job job = find(sql, access, id);
            Schedule.remove(sql, id);
            sql.update("delete from jobs where id = ?", id);
            return job;
        });
    }

    /** Deletes the jobs that have expired. */
    void sweep() {
        database.transact(sql -> sql.list(
                        "delete from jobs where expires <= ? returning id, owner, data_digest",
                        row -> Job.newBuilder()
                                .setId(row.getString(1))
                                .setOwner(row.getString(2))
                                .setDataDigest(row.getString(3))
                                .build(),
                        System.currentTimeMillis()))
                .forEach(job -> new Audit("ExpireJob").about(job).write("OK"));
    }

    /** Ends a job and deletes its rows. It returns false if the job has ended before, so that each ends once. */
    boolean end(Sql sql, String id, JobState state, byte @Nullable [] result, byte @Nullable [] error)
            throws SQLException {
        // First, so that a store that is full has their room for the result.
        sql.update("delete from job_inputs where job = ?", id);
        long now = System.currentTimeMillis();
        int ended = sql.update(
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
                "the server would have %d unfinished jobs, and may have %d; try again later",
                Errors.retryAfter(RETRY_SECONDS));
        requireRoom(
                sql.number(stored + " where owner = ?", owner) + bytes,
                limits.getMaxBytesPerCaller(),
                "STORE_FULL",
                "your jobs would hold %d bytes, and may hold %d; wait for some, delete some, or send less");
        requireRoom(
                sql.number(stored) + bytes,
                limits.getMaxBytes(),
                "STORE_FULL",
                "the server's jobs would hold %d bytes, and may hold %d; try again later",
                Errors.retryAfter(RETRY_SECONDS));
    }

    private static void requireRoom(long wanted, long limit, String reason, String message, Message... details) {
        if (wanted > limit) {
            throw Errors.of(
                    Status.Code.RESOURCE_EXHAUSTED,
                    reason,
                    String.format(Locale.ROOT, message, wanted, limit),
                    details);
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

    private static Job find(Sql sql, Access access, String id) throws SQLException {
        return shown(one(sql, JOB, access, id, JobStore::job), access);
    }

    /** An error's message, and a stage that repeats one, can quote the data. */
    private static Job shown(Job job, Access access) {
        if (job.getOwner().equals(access.caller)) {
            return job;
        }
        Job.Builder bare = job.toBuilder();
        bare.getProgressBuilder().clearStage();
        return (job.hasError() ? bare.setError(job.getError().toBuilder().clearMessage()) : bare).build();
    }

    private static <T> T one(Sql sql, String select, Access access, String id, Sql.Row<T> reader) throws SQLException {
        // PostgreSQL refuses some characters even in a parameter.
        return sql
                .list(
                        select + SEEN + " and id = ?",
                        reader,
                        access.toAll,
                        access.caller,
                        System.currentTimeMillis(),
                        Text.printable(id))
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
                .setOwner(row.getString("owner"))
                .setRelease(row.getString("accepted_by"))
                .setDataDigest(row.getString("data_digest"))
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
