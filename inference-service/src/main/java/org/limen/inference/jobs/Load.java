package org.limen.inference.jobs;

import java.time.Duration;

/**
 * What all callers together have in the store.
 *
 * @param threads how many jobs the live replicas can run at once
 */
record Load(long queued, long running, long longestWaitSeconds, long bytes, long threads) {
    static final Load NONE = new Load(0, 0, 0, 0, 1);

    /** Says that a replica is alive, and counts those that have not been silent. It writes, so a store that only reads fails it. */
    static Load announcing(Database database, String replica, int threads, Duration silence) {
        return database.transact(sql -> {
            long now = System.currentTimeMillis();
            sql.update(
                    "insert into job_replicas values (?, ?, ?) on conflict (id) do update set seen = excluded.seen",
                    replica,
                    threads,
                    now);
            // Not at once: after an outage, two replicas that each deleted the other would deadlock.
            sql.update(
                    "delete from job_replicas where seen < ?",
                    now - Duration.ofDays(1).toMillis());
            long oldest = sql.number("select min(created) from jobs where state = 'QUEUED'");
            return new Load(
                    sql.number("select count(*) from jobs where state = 'QUEUED'"),
                    sql.number("select count(*) from jobs where state = 'RUNNING'"),
                    oldest == 0 ? 0 : (now - oldest) / 1000,
                    sql.number("select sum(bytes) from jobs"),
                    sql.number("select sum(threads) from job_replicas where seen >= ?", now - silence.toMillis()));
        });
    }

    /** Over 1 if jobs must wait. The replicas that would run them all at once are this many times the present ones. */
    double perThread() {
        return (double) (queued + running) / threads;
    }
}
