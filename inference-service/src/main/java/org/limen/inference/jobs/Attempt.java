package org.limen.inference.jobs;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.Optional;
import org.limen.support.Audit;
import org.limen.support.UnknownFields;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.JobError;
import org.limen.v1.JobState;
import org.limen.v1.Progress;

/**
 * One start of one job. Its number fences it: once the job has been started again, this one can only deliver a result,
 * which has the same bits.
 *
 * @param losses the earlier attempts that died without a word
 */
record Attempt(JobStore store, String job, int number, int losses, long createdMillis, Audit audit) {
    /** Whether a job asks for something that only a later release knows. If so, it says whom it waits for. */
    static boolean isBeyondThisRelease(JobStore store, String job) {
        return store.database().transact(sql -> {
            boolean beyond = sql.list(
                            "select question from jobs where id = ? and ended is null and question is not null",
                            row -> !UnknownFields.areAbsent(AnalyzeRequest.parseFrom(row.getBytes(1))),
                            job)
                    .contains(true);
            if (beyond) {
                sql.update(
                        "update jobs set stage = 'waiting for a replica of release ' || accepted_by where id = ? and state = 'QUEUED'",
                        job);
            }
            return beyond;
        });
    }

    /** Absent if the job has ended. A job that is still marked as running has lost its replica. */
    static Optional<Attempt> start(JobStore store, String job) {
        return store.database().transact(sql -> {
            sql.update(
                    "update jobs set losses = losses + case when state = 'RUNNING' then 1 else 0 end, state = 'RUNNING',"
                            + " attempts = attempts + 1, fraction = 0, stage = 'starting' where id = ? and ended is null",
                    job);
            return sql
                    .list(
                            "select attempts, losses, created, owner, data_digest from jobs where id = ? and ended is null",
                            row -> new Attempt(
                                    store,
                                    job,
                                    row.getInt(1),
                                    row.getInt(2),
                                    row.getLong(3),
                                    new Audit("RunJob")
                                            .with("job", job)
                                            .with("owner", row.getString(4))
                                            .with("data_digest", row.getString(5))),
                            job)
                    .stream()
                    .findFirst();
        });
    }

    ByteString input() {
        return store.database()
                .transact(sql -> ByteString.copyFrom(sql.list(
                        "select content from job_inputs where job = ? order by part",
                        row -> UnsafeByteOperations.unsafeWrap(row.getBytes(1)),
                        job)));
    }

    /** Returns false if the work is no longer wanted. */
    boolean report(Progress progress) {
        return store.database().transact(sql -> {
            if (sql.update(
                            "update jobs set fraction = ?, stage = ? where id = ? and attempts = ? and ended is null",
                            progress.getFraction(),
                            progress.getStage(),
                            job,
                            number)
                    > 0) {
                return true;
            }
            // It was taken for dead only because the database was away, which is not held against the job.
            sql.update("update jobs set losses = losses - 1 where id = ? and losses > 0 and ended is null", job);
            return false;
        });
    }

    boolean succeed(AnalysisResult result) {
        return store.database()
                .transact(sql -> store.end(sql, job, JobState.JOB_STATE_SUCCEEDED, result.toByteArray(), null));
    }

    boolean fail(JobError error) {
        return store.database()
                .transact(sql -> sql.update("update jobs set stage = '' where id = ? and attempts = ?", job, number) > 0
                        && store.end(sql, job, JobState.JOB_STATE_FAILED, null, error.toByteArray()));
    }

    /** Puts the job back in the queue; {@code lost} counts that against it. */
    boolean release(String why, boolean lost) {
        return store.database()
                .transact(sql -> sql.update(
                                "update jobs set state = 'QUEUED', fraction = 0, stage = ?, losses = losses + ? where id = ? and attempts = ? and ended is null",
                                why,
                                lost ? 1 : 0,
                                job,
                                number)
                        > 0);
    }
}
