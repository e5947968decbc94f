package com.example.inbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.InboxException;
import dev.mishap.inbox.IncidentQuery;
import dev.mishap.inbox.StoredIncident;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

class SetUpTest extends InboxFixture {
  private static final String SECRET = "op" + "enSe" + "same";

  @TempDir Path folder;

  @BeforeEach
  void nameFile() {
    url = "jdbc:sqlite:" + folder.resolve("data/inbox.db");
  }

  @Test
  void aRunThatSucceedsLoadsNoDriverAndMakesNoFile() throws Exception {
    ChildJvm.Result result =
        ChildJvm.run(
            new ChildJvm(Program.class)
                .without("logback")
                .option("-verbose:class")
                .command("succeed")
                .directory(folder.toFile()));
    assertThat(result.out())
        .contains("Done")
        .doesNotContain("org.sqlite", "com.fasterxml", "DriverManager");
    assertThat(result.err()).isEmpty();
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({"false, 0", "true, 1", ", 1"})
  void itCapturesLoggedExceptionsUnlessTheUserSaysNot(String setting, int incidents) {
    Shop shop = setting == null ? start() : start("capture.logged=" + setting);
    LoggerFactory.getLogger("com.example.Orders").error("Failed", new IllegalStateException());
    assertThat(shop.inbox().incidents(IncidentQuery.all())).hasSize(incidents);
  }

  @Test
  void switchedOffItDoesNothing() {
    Shop shop = start("inbox.enabled=false");
    LoggerFactory.getLogger("com.example.Orders").error("Failed", new IllegalStateException());
    assertThat(log.events()).isEmpty();
    String id = shop.fail("ship");
    shop.mishap().close();
    assertThat(folder).isEmptyDirectory();
    assertThatIllegalStateException()
        .isThrownBy(() -> shop.inbox().incident(id))
        .withMessageContaining("mishap.inbox.enabled");
  }

  @ParameterizedTest
  @CsvSource({
    "inbox.database.url=postgres://shop:SECRET@db/shop, must be a JDBC URL",
    "inbox.database.url=jdbc:sqlite::memory:, must name a file",
    "inbox.webhook=chat.example/SECRET, begins with https://",
    "inbox.webhook=https://chat.example/a b/SECRET, begins with https://",
    "inbox.base-url=shop.example, mishap.inbox.base-url",
    "inbox.retention=30, such as 12h or 30d",
    "inbox.password=${INBOX_PASSWORD}, MISHAP_INBOX_PASSWORD",
    "inbox.retention=0, at least",
    "inbox.max-size=10, at least",
    "inbox.retension=1d, Did you mean mishap.inbox.retention?"
  })
  void aWrongSettingIsRefusedWithoutItsSecret(String setting, String advice) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> start(setting.replace("SECRET", SECRET)))
        .withMessageContaining(advice)
        .withMessageNotContaining(SECRET);
  }

  @ParameterizedTest
  @CsvSource({
    "jdbc:oracle:thin:shop/SECRET@127.0.0.1:PORT/shop, add the database's driver",
    "jdbc:postgresql://127.0.0.1:PORT/shop?password=SECRET, refused",
    "jdbc:mariadb://shop:SECRET@127.0.0.1:PORT/shop, 127.0.0.1"
  })
  void aWrongUrlIsExplainedWithoutItsPassword(String wrong, String advice) {
    url = wrong.replace("SECRET", SECRET).replace("PORT", "" + Fixtures.freePort());
    Shop shop = start();
    String id = shop.fail("ship");
    soon().until(() -> !said().isEmpty());
    assertThat(said().get(0)).contains(advice).doesNotContain(SECRET);
    assertThatExceptionOfType(InboxException.class)
        .isThrownBy(() -> shop.inbox().incident(id))
        .withMessageNotContaining(SECRET);
  }

  @Test
  void aServerThatNeverAnswersHoldsUpNeitherTheStartNorAFailure() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      url =
          "jdbc:mariadb://127.0.0.1:"
              + silent.getLocalPort()
              + "/shop?connectTimeout=0&socketTimeout=0";
      Shop shop =
          start(
              Inbox.create(FaultyPool.of(() -> DriverManager.getConnection(url))),
              builder("exit.deadline=200ms"));
      shop.fail("ship");
      try (var connection = silent.accept()) {
        shop.fail("ship");
        shop.mishap().close();
        assertThat(said()).singleElement().asString().contains("had not written 2 incidents");
      }
    }
  }

  @Test
  void flushingEndsItsThreadsAndClosesItsFile() throws Exception {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    Shop shop = start("exit.deadline=60s");
    shop.inbox().subscribe(event -> {});
    shop.fail("ship");
    shop.mishap().flush();
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> !before.contains(thread))
        .noneMatch(thread -> thread.getName().startsWith("mishap-inbox"));
    try (var files = Files.list(folder.resolve("data"))) {
      assertThat(files.map(file -> file.getFileName().toString())).containsExactly("inbox.db");
    }
    assertThat(shop.bugOf(shop.fail("ship")).count()).isEqualTo(2);
  }

  @Test
  void theVersionInAJarsNameMakesNoNewApplication() {
    Shop shop = start(Inbox.create(), builder("application.name=order-api-1.4.0-SNAPSHOT.jar"));
    assertThat(shop.incident(shop.fail("ship")).application()).isEqualTo("order-api");
  }

  @Tag("ci")
  @ParameterizedTest
  @CsvSource({"true", "false"})
  void variablesAreKeptOnlyIfTheyAreReported(boolean reported) throws Exception {
    useToday();
    ChildJvm.Result result =
        new ChildJvm(Program.class)
            .without("mishap-agent")
            .option("-javaagent:" + System.getProperty("agent.jar") + "=com.example")
            .option("-Dmishap.report.variables=" + reported, "-Dmishap.inbox.database.url=" + url)
            .option("-Dmishap.exit.deadline=60s", "-Dmishap.crash.folder=" + folder)
            .run("command");
    Shop shop = start();
    StoredIncident found = shop.incident(Fixtures.idIn(result.err()));
    assertThat(shop.inbox().sample(found).orElseThrow().sample().focus().variables())
        .map(variable -> variable + " " + variable.members().size())
        .isEqualTo(reported ? List.of("prices = [3, 4] 2", "parts = 0 0", "sum = 7 0") : List.of());
  }

  @Tag("ci")
  @Test
  void aPostgresDatabaseInALegacyEncodingTakesAnyText() throws Exception {
    url = Server.of("postgresql").create();
    Server.execute(url, "CREATE DATABASE legacy ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0");
    url = url.replaceFirst("/inbox\\d+", "/legacy");
    Shop shop = start();
    String id = shop.fail(Shop.thrownIn("ship", "注文"), Shop.Request.of("李"));
    assertThat(shop.inbox().incidents(IncidentQuery.all().user("李").text("文"))).hasSize(1);
    assertThat(shop.inbox().sample(shop.incident(id)).orElseThrow().sample().failure().message())
        .isEqualTo("注文");
  }
}
