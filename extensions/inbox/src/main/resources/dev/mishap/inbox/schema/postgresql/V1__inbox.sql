-- Version 1 of the inbox's schema, for PostgreSQL. It is safe to run twice.
-- Times are milliseconds since 1970.
-- A port is 1 for HTTP, 2 a command, 4 a queue, 8 a thread, 16 a task and 32 a report.

-- One row. Every write begins by updating it, so that writers take turns.
CREATE TABLE IF NOT EXISTS mishap_inbox (
  one INTEGER NOT NULL PRIMARY KEY,
  version INTEGER NOT NULL,
  next_id BIGINT NOT NULL
);

-- The last batch of each process, so that a batch which is sent again is not counted twice.
CREATE TABLE IF NOT EXISTS mishap_writer (
  id TEXT NOT NULL PRIMARY KEY,
  batch BIGINT NOT NULL,
  seen BIGINT NOT NULL
);
CREATE INDEX IF NOT EXISTS mishap_writer_seen ON mishap_writer (seen);

-- A job that one process at a time may do, such as a replay of dead letters.
CREATE TABLE IF NOT EXISTS mishap_lease (
  name TEXT NOT NULL PRIMARY KEY,
  holder BIGINT NOT NULL,
  ends BIGINT NOT NULL
);

-- The order of the ids is the order in which the releases were first seen.
CREATE TABLE IF NOT EXISTS mishap_release (
  id BIGINT NOT NULL PRIMARY KEY,
  application TEXT NOT NULL,
  name TEXT NOT NULL
);
CREATE UNIQUE INDEX IF NOT EXISTS mishap_release_name ON mishap_release (application, name);

CREATE TABLE IF NOT EXISTS mishap_bug (
  id BIGINT NOT NULL PRIMARY KEY,
  application TEXT NOT NULL,
  fingerprint TEXT NOT NULL,
  fingerprint_version INTEGER NOT NULL,
  type TEXT NOT NULL,
  code TEXT,
  place TEXT NOT NULL DEFAULT '',
  -- The sum of the ports on which it has occurred.
  ports INTEGER NOT NULL DEFAULT 0,
  status SMALLINT NOT NULL,
  total BIGINT NOT NULL DEFAULT 0,
  first_seen BIGINT NOT NULL,
  last_seen BIGINT NOT NULL,
  first_release TEXT NOT NULL,
  last_release TEXT NOT NULL,
  state TEXT NOT NULL,
  announced SMALLINT NOT NULL DEFAULT 0,
  resolved_at BIGINT NOT NULL DEFAULT 0,
  -- A release with a higher id than this was not yet seen when the bug was resolved.
  resolved_id BIGINT NOT NULL DEFAULT 0,
  -- That of the application, in milliseconds, so that any other can prune for it.
  retention BIGINT NOT NULL,
  -- Pruning visits the bug when the retention has passed since this time.
  oldest BIGINT NOT NULL,
  -- Estimates for the size cap: its rows in mishap_incident, and all else.
  row_bytes BIGINT NOT NULL DEFAULT 0,
  other_bytes BIGINT NOT NULL
);
CREATE UNIQUE INDEX IF NOT EXISTS mishap_bug_fingerprint ON mishap_bug (fingerprint, application);

CREATE TABLE IF NOT EXISTS mishap_bug_hour (
  bug BIGINT NOT NULL,
  start_time BIGINT NOT NULL,
  total BIGINT NOT NULL,
  PRIMARY KEY (bug, start_time)
);

CREATE TABLE IF NOT EXISTS mishap_bug_release (
  bug BIGINT NOT NULL,
  release_id BIGINT NOT NULL,
  total BIGINT NOT NULL,
  first_seen BIGINT NOT NULL,
  last_seen BIGINT NOT NULL,
  PRIMARY KEY (bug, release_id)
);

-- The id is a version 7 UUID, whose first six bytes are the time of the incident.
CREATE TABLE IF NOT EXISTS mishap_incident (
  id BYTEA NOT NULL PRIMARY KEY,
  bug BIGINT NOT NULL,
  release_id BIGINT NOT NULL,
  port SMALLINT NOT NULL,
  origin TEXT NOT NULL,
  status SMALLINT NOT NULL,
  code TEXT,
  message TEXT NOT NULL,
  user_name TEXT,
  trace_id TEXT,
  upstream BYTEA,
  bytes INTEGER NOT NULL
);
CREATE INDEX IF NOT EXISTS mishap_incident_bug ON mishap_incident (bug, id);
CREATE INDEX IF NOT EXISTS mishap_incident_code ON mishap_incident (code, id) WHERE code IS NOT NULL;
CREATE INDEX IF NOT EXISTS mishap_incident_user ON mishap_incident (user_name, id) WHERE user_name IS NOT NULL;
CREATE INDEX IF NOT EXISTS mishap_incident_trace ON mishap_incident (trace_id) WHERE trace_id IS NOT NULL;
CREATE INDEX IF NOT EXISTS mishap_incident_upstream ON mishap_incident (upstream) WHERE upstream IS NOT NULL;

-- A sample repeats its row of mishap_incident, which may go before it. The data is gzipped JSON.
CREATE TABLE IF NOT EXISTS mishap_sample (
  id BYTEA NOT NULL PRIMARY KEY,
  bug BIGINT NOT NULL,
  release_id BIGINT NOT NULL,
  port SMALLINT NOT NULL,
  origin TEXT NOT NULL,
  status SMALLINT NOT NULL,
  code TEXT,
  message TEXT NOT NULL,
  user_name TEXT,
  trace_id TEXT,
  upstream BYTEA,
  bytes INTEGER NOT NULL,
  data BYTEA NOT NULL
);
CREATE INDEX IF NOT EXISTS mishap_sample_bug ON mishap_sample (bug, id);
CREATE INDEX IF NOT EXISTS mishap_sample_user ON mishap_sample (user_name, id) WHERE user_name IS NOT NULL;
CREATE INDEX IF NOT EXISTS mishap_sample_trace ON mishap_sample (trace_id) WHERE trace_id IS NOT NULL;

-- The history of each bug. While "due" has a time, the webhook is still to be told.
CREATE TABLE IF NOT EXISTS mishap_event (
  id BIGINT NOT NULL PRIMARY KEY,
  bug BIGINT NOT NULL,
  kind TEXT NOT NULL,
  happened BIGINT NOT NULL,
  release_name TEXT,
  incident BYTEA,
  actor TEXT,
  due BIGINT,
  attempts INTEGER NOT NULL
);
CREATE INDEX IF NOT EXISTS mishap_event_bug ON mishap_event (bug);
CREATE INDEX IF NOT EXISTS mishap_event_due ON mishap_event (due) WHERE due IS NOT NULL;

INSERT INTO mishap_inbox (one, version, next_id) VALUES (1, 1, 1) ON CONFLICT DO NOTHING;
