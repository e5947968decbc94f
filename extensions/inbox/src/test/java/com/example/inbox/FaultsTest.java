package com.example.inbox;

import static com.example.inbox.Shop.thrownIn;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.zaxxer.hikari.HikariDataSource;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugEvent;
import dev.mishap.inbox.BugQuery;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.InboxException;
import dev.mishap.inbox.IncidentQuery;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class FaultsTest extends OnEachDatabase {
  @Test
  void instancesStartAtOnceOnAnEmptyDatabaseCountExactlyAndAnnounceOnce() throws Exception {
    List<BugEvent> events = new CopyOnWriteArrayList<>();
    CyclicBarrier together = new CyclicBarrier(6);
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      Shop shop = start();
      shop.inbox().subscribe(events::add);
      threads.add(
          new Thread(
              () -> {
                try {
                  together.await();
                } catch (Exception e) {
                  throw new IllegalStateException(e);
                }
                for (int n = 0; n < 1_000; n++) {
                  shop.fail("m" + n % 5);
                }
              }));
    }
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
    Inbox inbox = start().inbox();
    soon().untilAsserted(() -> assertThat(counts(inbox)).hasSize(5).containsOnly(1_200L));
    stopShops();
    assertThat(Server.number(url, "SELECT COUNT(*) FROM mishap_incident")).isEqualTo(6_000);
    assertThat(events).map(event -> event.bug().fingerprint()).hasSize(5).doesNotHaveDuplicates();
    assertThat(said()).isEmpty();
  }

  @Test
  void anOutageInAStormWarnsOnceAndLosesNothing() throws Exception {
    Shop shop = start();
    String first = shop.fail("ship");
    shop.mishap().flush();
    AtomicBoolean storming = new AtomicBoolean(true);
    AtomicInteger failures = new AtomicInteger(1);
    Thread storm =
        new Thread(
            () -> {
              while (storming.get() && failures.get() < 20_000) {
                shop.fail("ship");
                failures.incrementAndGet();
                LockSupport.parkNanos(1_000_000);
              }
            });
    storm.start();
    soon().until(() -> failures.get() > 100);
    String during;
    try (AutoCloseable outage = server.outage(url)) {
      during = shop.fail("print");
      soon().until(() -> !said().isEmpty());
    } finally {
      storming.set(false);
      storm.join();
    }
    soon().until(() -> said().size() == 2);

    assertThat(shop.bugOf(first).count()).isEqualTo(failures.get());
    assertThat(Server.number(url, "SELECT COUNT(*) FROM mishap_incident"))
        .isEqualTo(failures.get() + 1);
    assertThat(shop.inbox().sample(shop.incident(during))).isPresent();
    assertThat(said()).hasSize(2);
    assertThat(said().get(0)).startsWith("The inbox cannot use ").contains("tries again");
    assertThat(said().get(1)).endsWith(" again");
  }

  @Test
  void aBatchWhoseCommitWasNotConfirmedIsNotCountedTwice() {
    start().inbox().releases();
    AtomicInteger commits = new AtomicInteger();
    Inbox inbox =
        Inbox.create(FaultyPool.losingAnswers(url, () -> commits.incrementAndGet() % 2 == 1));
    List<BugEvent> events = new CopyOnWriteArrayList<>();
    inbox.subscribe(events::add);
    Shop shop = start(inbox, builder());
    for (int i = 1; i <= 3; i++) {
      shop.fail("ship");
      shop.mishap().flush();
    }
    soon().until(() -> commits.get() >= 6 && !events.isEmpty());
    assertThat(counts(inbox)).containsExactly(3L);
    assertThat(events).hasSize(1);
  }

  @Test
  void aLockedDatabaseHoldsUpNeitherFailuresNorReads() throws Exception {
    Shop shop = start();
    String first = shop.fail("ship");
    shop.mishap().flush();
    try (AutoCloseable lock = Server.lock(url)) {
      Shop late = start();
      for (int i = 0; i < 50; i++) {
        shop.fail("ship");
        late.fail("ship");
      }
      assertThat(start().bugOf(first).count()).isOne();
    }
    soon().until(() -> shop.bugOf(first).count() == 101);
  }

  @Test
  void whatAnEndingProcessCouldNotWriteIsWrittenOnceByTheNext() throws Exception {
    Shop shop = start("exit.deadline=100ms", "application.version=1.0");
    String first = shop.fail("ship");
    soon().until(() -> shop.inbox().incident(first).isPresent());
    String last;
    try (AutoCloseable lock = Server.lock(url)) {
      shop.fail("ship");
      // The writer now waits for the lock with one batch, and writes it as soon as it may.
      shop.mishap().flush();
      last = shop.fail("print");
      shop.fail("ship");
      shop.mishap().close();
    }
    assertThat(said()).filteredOn(line -> line.contains("for the next process")).hasSize(2);
    Shop next = start("application.version=1.1");
    start("application.name=stock").fail("count");
    soon().until(() -> next.inbox().incident(last).isPresent());
    assertThat(next.incident(last).release()).isEqualTo("1.0");
    assertThat(next.inbox().sample(next.incident(last)).orElseThrow().own()).isTrue();
    assertThat(next.inbox().eraseUser("nobody")).isZero();
    assertThat(next.bugOf(first).count()).isEqualTo(3);
  }

  @Test
  void aReadOnlyDatabaseCanBeReadAndIsCaughtUpWithLater() {
    Shop earlier = start();
    String first = earlier.fail("ship");
    earlier.mishap().close();
    AtomicReference<String> current = new AtomicReference<>(server.readOnly(url));
    Shop shop =
        start(
            Inbox.create(FaultyPool.of(() -> DriverManager.getConnection(current.get()))),
            builder());
    shop.fail("ship");
    soon().until(() -> said().size() == 1);
    assertThat(said().get(0)).containsPattern("(?i)read.?only");
    assertThat(shop.bugOf(first).count()).isOne();
    assertThatExceptionOfType(InboxException.class).isThrownBy(() -> shop.inbox().eraseUser("ada"));

    current.set(url);
    soon().until(() -> shop.bugOf(first).count() == 2);
  }

  @Test
  void aFullBacklogDropsRowsBeforeCountsAndKeepsFirstSamples() throws Exception {
    CountDownLatch hung = new CountDownLatch(1);
    Inbox inbox =
        Inbox.create(
            FaultyPool.of(
                () -> {
                  hung.await();
                  return DriverManager.getConnection(url);
                }));
    Shop shop = start(inbox, builder("inbox.backlog=256KiB"));
    for (int i = 0; i < 5_000; i++) {
      shop.fail("ship");
    }
    String rare = shop.fail("print");
    String rareAgain = shop.fail("print");
    hung.countDown();
    soon().untilAsserted(() -> assertThat(counts(inbox)).containsExactly(5_000L, 2L));
    shop.mishap().flush();

    assertThat(inbox.sample(shop.incident(rare)).orElseThrow().own()).isTrue();
    assertThat(inbox.incident(rareAgain)).isPresent();
    long rows = Server.number(url, "SELECT COUNT(*) FROM mishap_incident");
    assertThat(rows).isBetween(200L, 1_000L);
    assertThat(said().get(said().size() - 1))
        .contains("dropped the rows of " + (5_002 - rows) + " incidents")
        .doesNotContain("not counted");
  }

  @Test
  void itsOwnFailuresMakeNoIncidents() {
    AtomicInteger attempts = new AtomicInteger();
    Inbox inbox =
        Inbox.create(
            FaultyPool.of(
                () -> {
                  if (attempts.incrementAndGet() <= 3) {
                    SQLException refused = new SQLException("Refused");
                    LoggerFactory.getLogger("com.example.Pool").error("No connection", refused);
                    throw refused;
                  }
                  return DriverManager.getConnection(url);
                }));
    inbox.subscribe(
        event -> {
          throw thrownIn("subscriber", "The pager is off");
        });
    Shop shop = start(inbox, builder());
    shop.fail("ship");
    soon().until(() -> log.text().contains("The pager is off"));
    assertThat(inbox.incidents(IncidentQuery.all())).hasSize(1);
  }

  @Test
  void aNewerSchemaIsLeftUntouched() throws Exception {
    Shop shop = start();
    String id = shop.fail("ship");
    shop.mishap().flush();
    Server.execute(url, "UPDATE mishap_inbox SET version = 99");
    shop.fail("ship");
    soon().until(() -> !said().isEmpty());

    assertThat(said().get(0)).contains("version 99", "Upgrade Mishap");
    assertThatExceptionOfType(InboxException.class)
        .isThrownBy(() -> shop.inbox().incident(id))
        .withMessageContaining("version 99");
    assertThat(Server.number(url, "SELECT total FROM mishap_bug")).isOne();
    shop.mishap().close();
    assertThat(said().get(1)).startsWith("The inbox could not write 1 incident to ");
    Server.execute(url, "UPDATE mishap_inbox SET version = 1");
    assertThat(start().bugOf(id).count()).isEqualTo(2);
  }

  @Test
  void aTeamCanApplyTheSchemaItself() throws Exception {
    String folder = kind.equals("mariadb") ? "mysql" : kind;
    String script;
    try (var in = Inbox.class.getResourceAsStream("schema/" + folder + "/V1__inbox.sql")) {
      script = new String(in.readAllBytes(), UTF_8);
    }
    for (int twice = 0; twice < 2; twice++) {
      for (String statement : script.strip().split(";\n", -1)) {
        Server.execute(url, statement);
      }
    }
    Shop shop = start();
    assertThat(shop.bugOf(shop.fail("ship")).count()).isOne();
  }

  @Test
  void aBorrowedConnectionGoesBackAsItCame() throws Exception {
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(url);
      pool.setMaximumPoolSize(1);
      pool.setAutoCommit(false);
      Shop shop = start(Inbox.create(pool), builder());
      assertThat(shop.bugOf(shop.fail("ship")).count()).isOne();
      shop.mishap().close();
      try (Connection connection = pool.getConnection()) {
        assertThat(connection.getAutoCommit()).isFalse();
        assertThat(connection.getNetworkTimeout()).isZero();
        if (kind.startsWith("m")) {
          try (var statement = connection.createStatement();
              var rows = statement.executeQuery("SELECT @@wait_timeout")) {
            assertThat(rows.next() ? rows.getInt(1) : 0).isEqualTo(28_800);
          }
        }
      }
    }
  }

  private static List<Long> counts(Inbox inbox) {
    return inbox.bugs(BugQuery.all().mostFrequentFirst()).stream().map(Bug::count).toList();
  }
}
