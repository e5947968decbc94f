-- Version 1 of the inbox's schema, for MySQL and MariaDB. It is safe to run twice.
-- Times are milliseconds since 1970.
-- A port is 1 for HTTP, 2 a command, 4 a queue, 8 a thread, 16 a task and 32 a report.

-- One row. Every write begins by updating it, so that writers take turns.
CREATE TABLE IF NOT EXISTS mishap_inbox (
  one INTEGER NOT NULL PRIMARY KEY,
  version INTEGER NOT NULL,
  next_id BIGINT NOT NULL
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The last batch of each process, so that a batch which is sent again is not counted twice.
CREATE TABLE IF NOT EXISTS mishap_writer (
  id VARCHAR(255) NOT NULL PRIMARY KEY,
  batch BIGINT NOT NULL,
  seen BIGINT NOT NULL,
  INDEX mishap_writer_seen (seen)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- A job that one process at a time may do, such as a replay of dead letters.
CREATE TABLE IF NOT EXISTS mishap_lease (
  name VARCHAR(255) NOT NULL PRIMARY KEY,
  holder BIGINT NOT NULL,
  ends BIGINT NOT NULL
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The order of the ids is the order in which the releases were first seen.
CREATE TABLE IF NOT EXISTS mishap_release (
  id BIGINT NOT NULL PRIMARY KEY,
  application VARCHAR(255) NOT NULL,
  name VARCHAR(255) NOT NULL,
  UNIQUE INDEX mishap_release_name (application, name)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS mishap_bug (
  id BIGINT NOT NULL PRIMARY KEY,
  application VARCHAR(255) NOT NULL,
  fingerprint VARCHAR(255) NOT NULL,
  fingerprint_version INTEGER NOT NULL,
  type TEXT NOT NULL,
  code VARCHAR(255),
  place VARCHAR(255) NOT NULL DEFAULT '',
  -- The sum of the ports on which it has occurred.
  ports INTEGER NOT NULL DEFAULT 0,
  status SMALLINT NOT NULL,
  total BIGINT NOT NULL DEFAULT 0,
  first_seen BIGINT NOT NULL,
  last_seen BIGINT NOT NULL,
  first_release VARCHAR(255) NOT NULL,
  last_release VARCHAR(255) NOT NULL,
  state VARCHAR(255) NOT NULL,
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
  other_bytes BIGINT NOT NULL,
  UNIQUE INDEX mishap_bug_fingerprint (fingerprint, application)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS mishap_bug_hour (
  bug BIGINT NOT NULL,
  start_time BIGINT NOT NULL,
  total BIGINT NOT NULL,
  PRIMARY KEY (bug, start_time)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE IF NOT EXISTS mishap_bug_release (
  bug BIGINT NOT NULL,
  release_id BIGINT NOT NULL,
  total BIGINT NOT NULL,
  first_seen BIGINT NOT NULL,
  last_seen BIGINT NOT NULL,
  PRIMARY KEY (bug, release_id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The id is a version 7 UUID, whose first six bytes are the time of the incident.
CREATE TABLE IF NOT EXISTS mishap_incident (
  id BINARY(16) NOT NULL PRIMARY KEY,
  bug BIGINT NOT NULL,
  release_id BIGINT NOT NULL,
  port SMALLINT NOT NULL,
  origin TEXT NOT NULL,
  status SMALLINT NOT NULL,
  code VARCHAR(255),
  message TEXT NOT NULL,
  user_name VARCHAR(255),
  trace_id VARCHAR(255),
  upstream BINARY(16),
  bytes INTEGER NOT NULL,
  INDEX mishap_incident_bug (bug, id),
  INDEX mishap_incident_code (code, id),
  INDEX mishap_incident_user (user_name, id),
  INDEX mishap_incident_trace (trace_id),
  INDEX mishap_incident_upstream (upstream)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- A sample repeats its row of mishap_incident, which may go before it. The data is gzipped JSON.
CREATE TABLE IF NOT EXISTS mishap_sample (
  id BINARY(16) NOT NULL PRIMARY KEY,
  bug BIGINT NOT NULL,
  release_id BIGINT NOT NULL,
  port SMALLINT NOT NULL,
  origin TEXT NOT NULL,
  status SMALLINT NOT NULL,
  code VARCHAR(255),
  message TEXT NOT NULL,
  user_name VARCHAR(255),
  trace_id VARCHAR(255),
  upstream BINARY(16),
  bytes INTEGER NOT NULL,
  data LONGBLOB NOT NULL,
  INDEX mishap_sample_bug (bug, id),
  INDEX mishap_sample_user (user_name, id),
  INDEX mishap_sample_trace (trace_id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The history of each bug. While "due" has a time, the webhook is still to be told.
CREATE TABLE IF NOT EXISTS mishap_event (
  id BIGINT NOT NULL PRIMARY KEY,
  bug BIGINT NOT NULL,
  kind VARCHAR(255) NOT NULL,
  happened BIGINT NOT NULL,
  release_name VARCHAR(255),
  incident BINARY(16),
  actor VARCHAR(255),
  due BIGINT,
  attempts INTEGER NOT NULL,
  INDEX mishap_event_bug (bug),
  INDEX mishap_event_due (due)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

INSERT IGNORE INTO mishap_inbox (one, version, next_id) VALUES (1, 1, 1);
