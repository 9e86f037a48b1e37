-- A replica of release 0.2.0 may still be running, and inserts jobs without these columns.
-- The release that accepted the job.
alter table jobs add column accepted_by text not null default '0.2.0';
alter table jobs add column data_digest text not null default '';
-- The request without its rows, and with every default filled in. Null for a job of release 0.2.0, whose input holds the
-- options as they were given.
alter table jobs add column question bytea;

-- The replicas that run jobs, and when each last said so.
create table job_replicas (
  id text primary key,
  threads integer not null,
  seen bigint not null
);
