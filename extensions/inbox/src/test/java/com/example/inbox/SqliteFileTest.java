package com.example.inbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqliteFileTest extends InboxFixture {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void nameFile() {
    file = folder.resolve("inbox.db");
    url = "jdbc:sqlite:" + file;
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onlyItsOwnerMayReadIt() throws Exception {
    Shop shop = start();
    shop.incident(shop.fail("ship"));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "half", "page"})
  void aDamagedFileIsReportedAndLeftAloneUntilItIsMovedAway(String damage) throws Exception {
    Shop earlier = start();
    for (int i = 0; i < 500; i++) {
      earlier.fail("ship");
    }
    earlier.mishap().close();
    byte[] bytes = Files.readAllBytes(file);
    switch (damage) {
      case "text" -> bytes = "These are somebody's notes. ".repeat(99).getBytes(ISO_8859_1);
      case "half" -> bytes = Arrays.copyOf(bytes, bytes.length / 2);
      default -> Arrays.fill(bytes, bytes.length - 3 * 4096, bytes.length - 2 * 4096, (byte) 7);
    }
    Files.write(file, bytes);

    Shop shop = start();
    String id = shop.fail("print");
    soon().until(() -> !said().isEmpty());
    assertThat(said())
        .singleElement()
        .asString()
        .contains(file.toString(), "damaged", "Move it away");
    assertThat(file).hasBinaryContent(bytes);

    Files.move(file, folder.resolve("damaged.db"));
    soon().until(() -> said().size() == 2);
    assertThat(shop.bugOf(id).count()).isOne();
  }

  @Test
  void aDamagedFileOfUnwrittenIncidentsIsReportedOnceAndLeftAlone() throws Exception {
    Path left = Fixtures.write(Path.of(file + "-unwritten", "1-a.batches"), "cut off");
    Shop shop = start();
    shop.incident(shop.fail("ship"));
    shop.incident(shop.fail("ship"));
    assertThat(said()).singleElement().asString().contains("cannot read " + left);
    assertThat(left).hasContent("cut off");
  }

  @Test
  void aFolderThatCannotBeMadeIsExplained() throws Exception {
    url = "jdbc:sqlite:" + Fixtures.write(file, "").resolve("inbox.db");
    start().fail("ship");
    soon().until(() -> !said().isEmpty());
    assertThat(said().get(0)).contains("The file cannot be made", "mishap.inbox.database.url");
  }

  @Test
  void aFullDatabaseIsCaughtUpWithOncePruningHasMadeRoom() {
    url += "?max_page_count=100";
    Shop shop = start();
    int failures = 0;
    while (said().isEmpty()) {
      for (int i = 0; i < 300; i++) {
        shop.fail("ship");
      }
      failures += 300;
      shop.mishap().flush();
    }
    assertThat(said().get(0)).contains("SQLITE_FULL");
    pass(Duration.ofDays(31));
    String id = shop.fail("print");
    soon().until(() -> shop.inbox().incident(id).isPresent());
    assertThat(failures).isGreaterThan(900);
  }

  @Test
  void whatIsErasedCannotBeReadFromTheFiles() throws Exception {
    Shop shop = start();
    for (int i = 0; i < 2_000; i++) {
      String user = i % 3 == 0 ? "lovelace" : "babbage";
      shop.fail(Shop.thrownIn("m" + i % 7, "No van for " + user), Shop.Request.of(user));
    }
    shop.inbox().eraseUser("lovelace");
    StringBuilder all = new StringBuilder();
    try (var files = Files.list(folder)) {
      for (Path each : files.toList()) {
        all.append(Files.readString(each, ISO_8859_1));
      }
    }
    assertThat(all.indexOf("babbage")).isPositive();
    assertThat(all.indexOf("lovelace")).isNegative();
  }

  @Test
  void theFileShrinksToTheSizeCapAfterABurst() throws Exception {
    Shop shop = start("inbox.max-size=2MiB");
    for (int i = 0; i < 30_000; i++) {
      pass(Duration.ofMillis(1));
      shop.fail(Shop.thrownIn("ship", "No van for order " + i), Shop.Request.of("user" + i % 999));
    }
    soon().until(() -> Server.number(url, "SELECT SUM(total) FROM mishap_bug") == 30_000);
    soon()
        .untilAsserted(
            () ->
                assertThat(4096 * Server.number(url, "PRAGMA page_count"))
                    .isBetween(1L << 20, 2L << 20));
  }
}
