package com.ledger;

import dev.mishap.testing.LocalPostgres;
import org.junit.jupiter.api.Tag;

@Tag("ci")
class PostgresTest extends DatabaseContract {
  @Override
  AutoCloseable start() throws Exception {
    LocalPostgres server = new LocalPostgres();
    url = server.createDatabase("ledger");
    return server;
  }

  @Override
  String sessionId() {
    return "select pg_backend_pid()";
  }

  @Override
  String kill(int session) {
    return "select pg_terminate_backend(" + session + ", 60000)";
  }

  @Override
  String shortLockTimeout() {
    return "set lock_timeout = 10";
  }
}
