package com.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugQuery;
import dev.mishap.inbox.Inbox;
import dev.mishap.testing.LocalPostgres;
import java.nio.file.Path;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestContextManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The inbox beside an application's own database. */
class InboxTest {
  @WebMvcTest
  @ContextConfiguration(classes = Object.class)
  static class Slice {
    @Autowired ApplicationContext context;
  }

  /** Is no component, so only the test that names it has it. */
  static class OnTheApplicationsPool {
    @Bean
    Inbox inbox(DataSource pool) {
      return Inbox.create(new TransactionAwareDataSourceProxy(pool));
    }
  }

  @Test
  void aTestSliceLeavesItOff() throws Exception {
    Slice slice = new Slice();
    new TestContextManager(Slice.class).prepareTestInstance(slice);
    assertThat(slice.context.getBeansOfType(Mishap.class)).hasSize(1);
    assertThat(slice.context.getBeansOfType(Inbox.class)).isEmpty();
  }

  @Test
  void theApplicationKeepsItsEmbeddedDatabaseToItself(@TempDir Path folder) {
    try (ConfigurableApplicationContext application =
        SpringApplication.run(
            Ledger.class,
            "--mishap.inbox.database.url=jdbc:sqlite:" + folder.resolve("inbox.db"))) {
      failInATransaction(application);
      assertThat(application.getBeansOfType(DataSource.class)).hasSize(1);
      assertThat(application.getBean(JdbcTemplate.class).queryForList("show tables"))
          .map(table -> table.get("TABLE_NAME"))
          .isEqualTo(List.of("ACCOUNT"));
    }
  }

  @Tag("ci")
  @Test
  void onTheApplicationsPoolItStaysOutOfItsTransactionsAndIsWrittenBeforeThePoolCloses()
      throws Exception {
    Class<?>[] sources = {Ledger.class, OnTheApplicationsPool.class};
    try (LocalPostgres postgres = new LocalPostgres()) {
      String[] settings = {"--spring.datasource.url=" + postgres.createDatabase("ledger")};
      String last;
      try (ConfigurableApplicationContext application = SpringApplication.run(sources, settings)) {
        failInATransaction(application);
        last = application.getBean(Mishap.class).report(new IllegalStateException("The last"));
      }
      try (ConfigurableApplicationContext application = SpringApplication.run(sources, settings)) {
        assertThat(application.getBean(Inbox.class).incident(last)).isPresent();
      }
    }
  }

  /** The incident stays, and the application's own row is rolled back. */
  private static void failInATransaction(ApplicationContext application) {
    Accounts accounts = application.getBean(Accounts.class);
    Inbox inbox = application.getBean(Inbox.class);
    String id =
        application
            .getBean(TransactionTemplate.class)
            .execute(
                transaction -> {
                  accounts.saveAndFlush(new Account(1, "ada@example.com"));
                  String own = application.getBean(Mishap.class).report(new ArithmeticException());
                  inbox.mute(inbox.bugs(BugQuery.all()).get(0), "ada");
                  transaction.setRollbackOnly();
                  return own;
                });
    assertThat(accounts.count()).isZero();
    assertThat(inbox.incident(id)).isPresent();
    assertThat(inbox.count(BugQuery.all().state(Bug.State.MUTED))).isOne();
  }
}
