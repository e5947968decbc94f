package com.example.inbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Channel;
import dev.mishap.inbox.StoredIncident;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExitTest extends OnEachDatabase {
  @TempDir Path folder;

  private ChildJvm program() {
    useToday();
    return new ChildJvm(Program.class)
        .env("MISHAP_INBOX_DATABASE_URL", url)
        .env("MISHAP_CRASH_FOLDER", folder.toString())
        // A busy machine may need longer than the default to load a driver.
        .env("MISHAP_EXIT_DEADLINE", "60s");
  }

  @Test
  void aCommandThatFailsStoresItsIncidentBeforeItExits() throws Exception {
    ChildJvm.Result result = program().without("logback").run("command");
    assertThat(result.exitCode()).isOne();
    assertThat(result.err()).doesNotContain("WARN", "SLF4J");
    StoredIncident found = start().incident(Fixtures.idIn(result.err()));
    assertThat(List.of(found.port(), found.message(), found.application()))
        .containsExactly(Channel.Kind.CLI, "/ by zero", Program.class.getName());
  }

  @Tag("ci")
  @Test
  void anExitInTheMiddleOfAFlushLosesNothingThoughTheDatabaseIsLocked() throws Exception {
    useToday();
    Shop shop = start();
    shop.inbox().releases();
    ChildJvm.Result result;
    try (AutoCloseable lock = Server.lock(url)) {
      result = program().env("MISHAP_EXIT_DEADLINE", "2s").run("impatient");
    }
    soon().until(() -> shop.inbox().incident(Fixtures.idIn(result.out())).isPresent());
  }

  @Tag("ci")
  @ParameterizedTest
  @CsvSource({"uncaught, 1", "return, 3000", "hook, 1"})
  void noNormalExitLosesAnything(String way, long incidents) throws Exception {
    ChildJvm.Result result = program().run(way);
    assertThat(Server.number(url, "SELECT COUNT(*) FROM mishap_incident"))
        .as(result.err())
        .isEqualTo(incidents);
  }

  @Tag("ci")
  @ParameterizedTest
  @CsvSource({"false", "true"})
  void aSignalLosesNothingThatWasAnsweredAndAKillLeavesTheCountsRight(boolean kill)
      throws Exception {
    Path out = folder.resolve("out");
    Process process =
        program().command("storm").redirectErrorStream(true).redirectOutput(out.toFile()).start();
    List<String> answered;
    try {
      soon()
          .ignoreExceptions()
          .until(
              () ->
                  ids(out).size() > 100
                      && Server.number(url, "SELECT total FROM mishap_bug") > 100);
      answered = ids(out);
      if (!kill) {
        process.destroy();
        process.waitFor();
      }
    } finally {
      process.destroyForcibly().waitFor();
    }
    Shop shop = start();
    long rows = Server.number(url, "SELECT COUNT(*) FROM mishap_incident");
    assertThat(shop.bugOf(answered.get(0)).count()).isEqualTo(rows);
    assertThat(kill ? answered.subList(0, 100) : answered)
        .allMatch(id -> shop.inbox().incident(id).isPresent());
    assertThat(shop.inbox().incident(shop.fail("print"))).isPresent();
  }

  private static List<String> ids(Path out) throws Exception {
    return Files.readString(out)
        .lines()
        .filter(line -> line.matches("id " + Fixtures.ID))
        .map(Fixtures::idIn)
        .toList();
  }
}
