package com.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.mishap.port.CauseChain;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LocalPostgres;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.ConnectionFactory;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.Mono;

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

  @Test
  void r2dbcGetsTheSameRows() throws SQLException {
    ConnectionFactory factory = ConnectionFactories.get(r2dbc(url));
    assertThat(meaning(factory, "update account set email = 'x'")).isEqualTo(DUPLICATE);
    assertThat(meaning(factory, "update account set email = null")).isEqualTo(BUG);
    assertThat(meaning(factory, "select pg_terminate_backend(pg_backend_pid())"))
        .isEqualTo(UNAVAILABLE);
    try (Connection holder = transaction();
        Statement statement = holder.createStatement()) {
      statement.execute("update account set balance = 1");
      assertThat(meaning(factory, "select * from account for update nowait")).isEqualTo(CONTENTION);
    }
    String closed = url.replaceFirst("1:\\d+", "1:" + Fixtures.freePort());
    assertThat(meaning(ConnectionFactories.get(r2dbc(closed)), "select 1")).isEqualTo(UNAVAILABLE);
  }

  @Test
  void anExhaustedR2dbcPoolIsAnOutage() {
    ConnectionPool pool =
        new ConnectionPool(
            ConnectionPoolConfiguration.builder(ConnectionFactories.get(r2dbc(url)))
                .initialSize(1)
                .maxSize(1)
                .maxAcquireTime(Duration.ofSeconds(1))
                .build());
    assertThat(pool.create().retry(60).block()).isNotNull();
    assertThat(meaning(pool, "select 1")).isEqualTo(UNAVAILABLE);
    pool.dispose();
  }

  private static String r2dbc(String jdbc) {
    return jdbc.replace("jdbc:", "r2dbc:")
        .replace("//", "//postgres@")
        .replace("?user=postgres", "");
  }

  /** Runs a statement with and without a transaction, which must fail alike. */
  private String meaning(ConnectionFactory factory, String sql) {
    Mono<Void> statement = DatabaseClient.create(factory).sql(sql).then();
    var transactions = TransactionalOperator.create(new R2dbcTransactionManager(factory));
    String alone = meaning(catchThrowable(statement::block));
    Throwable inTransaction = catchThrowable(transactions.transactional(statement)::block);
    assertThat(meaning(inTransaction))
        .as(Arrays.toString(CauseChain.of(inTransaction).stream().toArray()))
        .isEqualTo(alone);
    return alone;
  }
}
