-- For SQLite and PostgreSQL alike. Flyway keeps this file's checksum, so a change is a new file.
-- Times are milliseconds since 1970.
create table jobs (
  id text primary key,
  owner text not null,
  request_id text,
  request_digest text not null,
  state text not null,
  turn integer not null,
  attempts integer not null default 0,
  losses integer not null default 0,
  fraction double precision not null default 0,
  stage text not null default '',
  created bigint not null,
  ended bigint,
  expires bigint,
  bytes bigint not null,
  attachment bytea not null,
  -- A serialized limen.v1.JobError, and limen.v1.AnalysisResult.
  error bytea,
  result bytea,
  unique (owner, request_id),
  unique (owner, created)
);
create index jobs_by_expiry on jobs (expires);

-- A serialized limen.v1.AnalyzeRequest, in parts.
create table job_inputs (
  job text not null references jobs (id) on delete cascade,
  part integer not null,
  content bytea not null,
  primary key (job, part)
);

-- Every submission updates this row first, so that replicas check the limits one at a time.
create table job_intake (last_created bigint not null);
insert into job_intake values (0);

-- The table of db-scheduler.
create table scheduled_tasks (
  task_name text not null,
  task_instance text not null,
  task_data bytea,
  execution_time bigint not null,
  picked boolean not null,
  picked_by text,
  last_success bigint,
  last_failure bigint,
  consecutive_failures integer,
  last_heartbeat bigint,
  version bigint not null,
  priority integer,
  primary key (task_name, task_instance)
);
create index scheduled_tasks_by_turn on scheduled_tasks (priority desc, execution_time);
