package com.ledger;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.testing.Fixtures;
import jakarta.persistence.EntityManagerFactory;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.commons.dbcp2.BasicDataSource;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.jooq.conf.Settings;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The database preset's table, on one database, through each way of reaching it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class DatabaseContract {
  static final String DUPLICATE = "409 DUPLICATE, exit 65, DEAD_LETTER";
  private static final String STALE = "409 STALE_VERSION, exit 75, RETRY";
  static final String CONTENTION = "503 CONTENTION, exit 75, RETRY";
  static final String UNAVAILABLE = "503 STORAGE_UNAVAILABLE, exit 75, outage";
  static final String BUG = "500 null, exit 1, RETRY";

  enum Library {
    JDBC,
    SPRING,
    JPA,
    JOOQ
  }

  private final Mishap mishap =
      Mishap.builder().set("mishap.presets", "database").set("mishap.log.trace", "false").build();
  private final HttpClient http = HttpClient.newHttpClient();
  private AutoCloseable server;
  private ConfigurableApplicationContext application;
  String url;

  /** Starts the server, and sets {@link #url}. */
  abstract AutoCloseable start() throws Exception;

  abstract String sessionId();

  abstract String kill(int session);

  abstract String shortLockTimeout();

  @BeforeAll
  void startServerAndApplication() throws Exception {
    server = start();
    application =
        SpringApplication.run(
            Ledger.class,
            "--spring.datasource.url=" + url,
            "--mishap.presets=database",
            "--mishap.inbox.enabled=false",
            "--mishap.rule.jakarta.validation.ConstraintViolationException.status=400",
            "--mishap.rule.jakarta.validation.ConstraintViolationException.search-causes=true");
    run("create table payment (id int primary key, account bigint references account (id))");
    run("alter table account add constraint in_credit check (balance >= 0)");
  }

  @AfterAll
  void stop() throws Exception {
    application.close();
    server.close();
  }

  @BeforeEach
  void twoAccounts() {
    run("delete from account");
    run(insert("1, 'ada@example.com', 0"));
    run(insert("2, 'bo@example.com', 0"));
  }

  @ParameterizedTest
  @EnumSource
  void aDuplicateKeyIsAConflict(Library library) throws SQLException {
    assertThat(meaning(library, insert("1, 'cy@example.com', 0"))).isEqualTo(DUPLICATE);
    assertThat(meaning(library, insert("3, 'bo@example.com', 0"))).isEqualTo(DUPLICATE);
  }

  @ParameterizedTest
  @EnumSource
  void otherConstraintsAndBadSqlStayBugs(Library library) throws SQLException {
    for (String sql :
        List.of(
            insert("3, null, 0"),
            insert("3, 'cy@example.com', -1"),
            insert("3, '" + "c".repeat(300) + "', 0"),
            insert("3, 'cy@example.com', 'many'"),
            "insert into payment values (1, 99)",
            "update nowhere set x = 1",
            "updat account")) {
      assertThat(meaning(library, sql)).as(sql).isEqualTo(BUG);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aDeadlockIsRetried(Library library) throws Exception {
    try (Connection one = transaction();
        Connection two = transaction()) {
      execute(Library.JDBC, one, credit(1));
      execute(Library.JDBC, two, credit(2));
      var first = CompletableFuture.supplyAsync(() -> finish(library, one, credit(2)));
      Throwable second = finish(library, two, credit(1));
      assertThat(Stream.of(first.get(60, SECONDS), second).filter(Objects::nonNull))
          .isNotEmpty()
          .allSatisfy(thrown -> assertThat(meaning(thrown)).isEqualTo(CONTENTION));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aLockThatIsNotGivenInTimeIsRetried(Library library) throws SQLException {
    try (Connection holder = transaction();
        Connection waiter = transaction()) {
      execute(Library.JDBC, holder, credit(1));
      execute(Library.JDBC, waiter, shortLockTimeout());
      assertThat(meaning(finish(library, waiter, credit(1)))).isEqualTo(CONTENTION);
      holder.rollback();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSerializationFailureIsRetried(Library library) throws Exception {
    try (Connection one = transaction();
        Connection two = transaction()) {
      for (Connection connection : List.of(one, two)) {
        connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
        number(connection, "select balance from account where id = 1");
      }
      var first = CompletableFuture.supplyAsync(() -> finish(library, one, credit(1)));
      Throwable second = finish(library, two, credit(1));
      assertThat(Stream.of(first.get(60, SECONDS), second).filter(Objects::nonNull))
          .isNotEmpty()
          .allSatisfy(thrown -> assertThat(meaning(thrown)).isEqualTo(CONTENTION));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aLostConnectionIsAnOutage(Library library) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      run(kill(number(connection, sessionId())));
      assertThat(meaning(catchThrowable(() -> execute(library, connection, credit(1)))))
          .isEqualTo(UNAVAILABLE);
    }
  }

  @Test
  void aServerThatIsDownIsAnOutage() {
    String closed = url.replaceFirst("1:\\d+", "1:" + Fixtures.freePort());
    assertThat(meaning(catchThrowable(() -> DriverManager.getConnection(closed))))
        .isEqualTo(UNAVAILABLE);
  }

  @Test
  void aConnectionThatTheApplicationClosedIsABug() throws SQLException {
    Connection connection = DriverManager.getConnection(url);
    connection.close();
    assertThat(meaning(catchThrowable(() -> execute(Library.JDBC, connection, credit(1)))))
        .isEqualTo(BUG);
  }

  @Test
  void anExhaustedPoolIsAnOutage() throws SQLException {
    try (HikariDataSource hikari = new HikariDataSource();
        BasicDataSource dbcp = new BasicDataSource()) {
      hikari.setJdbcUrl(url);
      hikari.setMaximumPoolSize(1);
      hikari.setConnectionTimeout(1000);
      dbcp.setUrl(url);
      dbcp.setMaxTotal(1);
      dbcp.setMaxWait(Duration.ofMillis(10));
      var tomcat = new org.apache.tomcat.jdbc.pool.DataSource();
      tomcat.setDriverClassName(DriverManager.getDriver(url).getClass().getName());
      tomcat.setUrl(url);
      tomcat.setInitialSize(1);
      tomcat.setMaxActive(1);
      tomcat.setMaxWait(10);
      for (DataSource pool : List.of(hikari, dbcp, tomcat)) {
        try (Connection taken = pool.getConnection()) {
          assertThat(meaning(catchThrowable(pool::getConnection))).isEqualTo(UNAVAILABLE);
        }
      }
      tomcat.close();
    }
  }

  @Test
  void aStaleVersionIsAConflictInPlainJpa() {
    Throwable thrown =
        catchThrowable(
            () ->
                application
                    .getBean(EntityManagerFactory.class)
                    .unwrap(SessionFactory.class)
                    .inTransaction(session -> changeMeanwhile(session.find(Account.class, 1L))));
    assertThat(meaning(thrown)).isEqualTo(STALE);
  }

  @Test
  void aStaleRecordIsAConflictInJooq() throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      var locking = DSL.using(connection, new Settings().withExecuteWithOptimisticLocking(true));
      JooqAccount table = new JooqAccount();
      var record = locking.fetchSingle(table, table.id.eq(1L));
      run(credit(1));
      record.set(table.balance, 7);
      assertThat(meaning(catchThrowable(record::store))).isEqualTo(STALE);
    }
  }

  @Test
  void springDataAnswersWithoutAWordOfSql() throws Exception {
    assertThat(work(accounts -> accounts.save(new Account(3, "bo@example.com"))))
        .isEqualTo(
            """
            {"type":"about:blank","title":"Conflict","status":409,\
            "detail":"This already exists.","instance":"urn:uuid:ID","code":"DUPLICATE"}""");
    assertThat(work(accounts -> changeMeanwhile(accounts.findById(1L).orElseThrow())))
        .contains("\"status\":409", "STALE_VERSION");
  }

  @Test
  void aViolationAtTheCommitIsListedIfARuleBlamesTheInput() throws Exception {
    assertThat(work(accounts -> accounts.findById(1L).orElseThrow().email = "nobody"))
        .contains("\"status\":400", "\"field\":\"email\"", "\"code\":\"Email\"");
  }

  /** The rollback then fails too, and Spring throws that failure in place of the first. */
  @Test
  void aConnectionLostInASpringTransactionIsAnOutage() throws Exception {
    JdbcTemplate jdbc = application.getBean(JdbcTemplate.class);
    HikariDataSource pool = application.getBean(HikariDataSource.class);
    Runnable losing =
        () -> {
          run(kill(jdbc.queryForObject(sessionId(), Integer.class)));
          // Hikari does not know H2's code for a lost connection, and would hand it out again.
          pool.getHikariPoolMXBean().softEvictConnections();
          jdbc.update(credit(1));
        };
    assertThat(work(accounts -> losing.run()))
        .contains("\"status\":503", "STORAGE_UNAVAILABLE")
        .doesNotContain("detail");
    var withoutJpa = new TransactionTemplate(new JdbcTransactionManager(pool));
    assertThat(meaning(catchThrowable(() -> withoutJpa.executeWithoutResult(s -> losing.run()))))
        .isEqualTo(UNAVAILABLE);
  }

  @Test
  void sortingByAnUnknownPropertyNamesTheParameter() throws Exception {
    for (String path :
        List.of(
            "/accounts?sort=colour",
            "/accounts?page=0&sort=email&sort=colour,desc",
            "/accounts?sort=emailColour",
            "/accounts?sort=email.colour",
            "/accounts?sort=gr%C3%B6%C3%9Fe",
            "/accounts?sort=it's",
            "/accounts?sort=%5B%22email%22%5D",
            "/in-credit?sort=colour",
            "/in-credit?sort=length(email)")) {
      assertThat(get(path))
          .as(path)
          .contains("\"status\":400", "\"field\":\"sort\"", "VALIDATION_FAILED")
          .doesNotContain("olour", "Account");
    }
    assertThat(get("/own-parameter?orderBy=colour")).contains("\"field\":\"orderBy\"");
    assertThat(get("/accounts?sort=email")).isEqualTo("20");
  }

  @Test
  void aSlipInTheApplicationsOwnSortStaysABug() throws Exception {
    assertThat(get("/slip?sort=email")).contains("\"status\":500");
  }

  private void changeMeanwhile(Account account) {
    run("update account set version = version + 1");
    account.balance++;
  }

  String meaning(Library library, String sql) throws SQLException {
    try (Connection connection = transaction()) {
      return meaning(finish(library, connection, sql));
    }
  }

  String meaning(Throwable thrown) {
    assertThat(thrown).isNotNull();
    Outcome answer = mishap.handle(thrown, Channel.of(Channel.Kind.HTTP, "POST /accounts"));
    assertThat(answer.body()).doesNotContainIgnoringCase("account").doesNotContain("example.com");
    Outcome message = mishap.handle(thrown, Channel.of(Channel.Kind.QUEUE, "accounts"));
    return "%d %s, exit %d, %s"
        .formatted(
            answer.status(),
            answer.code(),
            mishap.handle(thrown, Channel.of(Channel.Kind.CLI, "import")).exitCode(),
            message.outage() ? "outage" : message.action());
  }

  /** Runs a transaction's last statement and ends it. Returns the failure, or null. */
  private Throwable finish(Library library, Connection connection, String sql) {
    Throwable thrown =
        catchThrowable(
            () -> {
              execute(library, connection, sql);
              connection.commit();
            });
    assertThat(catchThrowable(connection::rollback)).isNull();
    return thrown;
  }

  private void execute(Library library, Connection connection, String sql) throws SQLException {
    switch (library) {
      case JDBC -> {
        try (Statement statement = connection.createStatement()) {
          statement.execute(sql);
        }
      }
      case SPRING -> new JdbcTemplate(new SingleConnectionDataSource(connection, true)).update(sql);
      case JOOQ -> DSL.using(connection).execute(sql);
      case JPA -> {
        SessionFactory sessions =
            application.getBean(EntityManagerFactory.class).unwrap(SessionFactory.class);
        try (Session session = sessions.withOptions().connection(connection).openSession()) {
          session.beginTransaction();
          session.createNativeMutationQuery(sql).executeUpdate();
          session.getTransaction().commit();
        }
      }
    }
  }

  Connection transaction() throws SQLException {
    Connection connection = DriverManager.getConnection(url);
    connection.setAutoCommit(false);
    return connection;
  }

  private void run(String sql) {
    new JdbcTemplate(new DriverManagerDataSource(url)).execute(sql);
  }

  private static int number(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      rows.next();
      return rows.getInt(1);
    }
  }

  private static String insert(String values) {
    return "insert into account (id, email, balance, version) values (" + values + ", 0)";
  }

  private static String credit(int id) {
    return "update account set balance = balance + 1 where id = " + id;
  }

  private String work(Consumer<Accounts> work) throws Exception {
    Ledger.Api.work = work;
    return get("/work").replaceAll(Fixtures.ID, "ID").strip();
  }

  private String get(String path) throws Exception {
    String port = application.getEnvironment().getProperty("local.server.port");
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .header("Accept", "application/json")
            .build();
    return http.send(request, HttpResponse.BodyHandlers.ofString()).body();
  }
}
