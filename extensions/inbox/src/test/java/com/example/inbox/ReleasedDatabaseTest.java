package com.example.inbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Sample;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugEvent;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.IncidentQuery;
import dev.mishap.inbox.ReleaseCount;
import dev.mishap.inbox.StoredIncident;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens what release 0.3.0 stored. Never change its files, or its scripts. A server's database is
 * made by that release's script, and filled with the rows of the file.
 */
class ReleasedDatabaseTest extends OnEachDatabase {
  private static final Path RELEASED = Path.of("src/test/resources/released/0.3.0");
  private static final String PRICE = "01a2d58e-4300-705d-98e3-190fc12a810d";
  private static final String SHIP = "01a2d5b2-e200-7503-9059-b1b91267c753";
  private static final String UNWRITTEN = "01a2d5fc-2000-7806-a4ec-c3558776fcb8";

  /** A team's migration tool refuses a script that has changed since it was applied. */
  private static final Map<String, String> SCRIPTS =
      Map.of(
          "sqlite",
          "e2d94ee210b2452c",
          "postgresql",
          "1a9fedda1184f50a",
          "mysql",
          "609ab4e297a37cce");

  @Test
  void itsBugsIncidentsAndSamplesAreWholeAndItTakesMore(@TempDir Path folder) throws Exception {
    Path file = Files.copy(RELEASED.resolve("mishap-inbox.db"), folder.resolve("inbox.db"));
    String script = script();
    if (kind.equals("sqlite")) {
      url = "jdbc:sqlite:" + file;
      Path unwritten = Files.createDirectory(Path.of(file + "-unwritten"));
      Files.copy(RELEASED.resolve("unwritten.batches"), unwritten.resolve("1-a.batches"));
    } else {
      copyToServer(file, script);
    }
    Shop shop = start("application.version=1.2", "inbox.retention=36500d");

    StoredIncident price = shop.incident(PRICE);
    assertThat(
            List.of(price.release(), price.origin(), price.code(), price.user(), price.traceId()))
        .containsExactly(
            "1.0", "GET /orders/7", "PRICE.ZERO", "ada", "4bf92f3577b34da6a3ce929d0e0e4736");
    Sample sample = shop.inbox().sample(price).orElseThrow().sample();
    assertThat(sample.focus() + " " + sample.focus().variables() + " " + sample.hints())
        .isEqualTo(
            "com.example.Orders.price(Orders.java:9) [prices = [3, 4], parts = 0, sum = 3] [Check the pack size]");
    Bug bug = shop.bugOf(PRICE);
    assertThat(bug.state()).isEqualTo(Bug.State.REGRESSED);
    assertThat(shop.inbox().countsByRelease(bug))
        .map(ReleaseCount::release)
        .containsExactly("1.0", "1.1");
    assertThat(shop.inbox().countsByHour(bug).values()).containsExactly(1L, 1L);
    assertThat(shop.inbox().history(bug)).map(BugEvent::by).containsExactly(null, "ada", null);
    assertThat(shop.bugOf(SHIP).state()).isEqualTo(Bug.State.MUTED);
    assertThat(shop.bugOf(SHIP).message())
        .isEqualTo("No van for Zoë 🚚; caused by IOException: Connection reset");
    if (kind.equals("sqlite")) {
      soon().until(() -> shop.inbox().incident(UNWRITTEN).isPresent());
      assertThat(shop.bugOf(UNWRITTEN).count()).isEqualTo(2);
    }

    assertThat(shop.bugOf(shop.fail("print")).firstRelease()).isEqualTo("1.2");
    assertThat(shop.inbox().incidents(IncidentQuery.all().user("ada"))).hasSize(2);
    assertThat(said()).isEmpty();
  }

  private String script() throws Exception {
    String name = kind.equals("mariadb") ? "mysql" : kind;
    try (InputStream in = Inbox.class.getResourceAsStream("schema/" + name + "/V1__inbox.sql")) {
      byte[] bytes = in.readAllBytes();
      assertThat(HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes)))
          .startsWith(SCRIPTS.get(name));
      return new String(bytes, UTF_8);
    }
  }

  private void copyToServer(Path file, String script) throws Exception {
    for (String statement : script.strip().split(";\n", -1)) {
      Server.execute(url, statement);
    }
    Server.execute(url, "DELETE FROM mishap_inbox");
    try (Connection from = DriverManager.getConnection("jdbc:sqlite:" + file);
        Connection to = DriverManager.getConnection(url);
        Statement reading = from.createStatement()) {
      for (String table :
          "inbox writer release bug bug_hour bug_release incident sample event".split(" ", -1)) {
        try (ResultSet rows = reading.executeQuery("SELECT * FROM mishap_" + table)) {
          int width = rows.getMetaData().getColumnCount();
          String marks = String.join(", ", Collections.nCopies(width, "?"));
          try (PreparedStatement insert =
              to.prepareStatement("INSERT INTO mishap_" + table + " VALUES (" + marks + ")")) {
            while (rows.next()) {
              for (int i = 1; i <= width; i++) {
                insert.setObject(i, rows.getObject(i));
              }
              insert.executeUpdate();
            }
          }
        }
      }
    }
  }
}
