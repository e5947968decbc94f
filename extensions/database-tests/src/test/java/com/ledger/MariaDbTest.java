package com.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.LocalMariaDb;
import java.sql.SQLException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("ci")
class MariaDbTest extends DatabaseContract {
  @Override
  AutoCloseable start() throws Exception {
    LocalMariaDb server = new LocalMariaDb();
    url = server.url();
    return server;
  }

  @Override
  String sessionId() {
    return "select connection_id()";
  }

  @Override
  String kill(int session) {
    return "kill " + session;
  }

  @Override
  String shortLockTimeout() {
    return "set innodb_lock_wait_timeout = 0";
  }

  /** The driver throws an SQLTransientConnectionException for it. */
  @Test
  void aProceduresOwnErrorIsNoOutage() throws SQLException {
    assertThat(meaning(Library.JDBC, "signal sqlstate '45000'")).startsWith("500");
  }
}
