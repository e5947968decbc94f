package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TourTest {
  @Test
  void oneRuleServesAllPortsAndEveryIdIsInTheLog(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("shop.log");
    ChildJvm.Result tour =
        new ChildJvm(Main.class)
            .option("-Dshop.log=" + log)
            .env("MISHAP_CRASH_FOLDER", folder.toString())
            .run();
    assertThat(tour.exitCode()).as(tour.err()).isZero();
    assertThat(tour.out().split("=== prices", -1)[0])
        .contains(
            "HTTP 404",
            "gRPC NOT_FOUND: There is no order 7",
            "exit code 66",
            "dead letter after attempt 1");
    assertThat(tour.out().split("=== pay", -1)[1])
        .contains(
            "HTTP 503",
            "gRPC UNAVAILABLE: Service Unavailable",
            "exit code 75",
            "dead letter after attempt 3");
    List<String> ids =
        tour.out()
            .lines()
            .filter(line -> line.startsWith("  caller"))
            .flatMap(
                line ->
                    Pattern.compile(Fixtures.ID).matcher(line).results().map(MatchResult::group))
            .distinct()
            .toList();
    assertThat(ids).hasSize(20);
    assertThat(Files.readString(log)).contains(ids).doesNotContain("demo-key-4711");
  }

  @Test
  void deadLettersOfTheWorkerCanBeListedAndReplayed(@TempDir Path folder) throws Exception {
    ChildJvm shop = new ChildJvm(Main.class).option("-Dshop.log=" + folder.resolve("shop.log"));
    assertThat(shop.run("worker").out()).contains("5 dead letters");
    assertThat(shop.run("dead-letters", "--replay", "--code", "ORDER.NOT_FOUND").out())
        .isEqualToIgnoringNewLines("Sent back to orders: 1");
    assertThat(shop.run("dead-letters").out()).hasLineCount(4).doesNotContain("ORDER.NOT_FOUND");
  }
}
