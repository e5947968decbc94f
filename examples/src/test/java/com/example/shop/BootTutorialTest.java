package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mishap.testing.Fixtures;
import dev.mishap.testing.Tutorial;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("ci")
class BootTutorialTest {
  static final String PAGE = "docs/tutorial-boot.md";
  private static final String START = "mvn spring-boot:run";

  private final String password = UUID.randomUUID().toString();
  private final int port = Fixtures.freePort();
  @TempDir Path folder;
  private Tutorial tutorial;
  private Process server;

  @Test
  void eachStepPrintsWhatThePageShows() throws Exception {
    tutorial = new Tutorial(PAGE, folder);
    tutorial.follow(this::run);

    String id = Fixtures.idIn(run("curl -u mishap 127.0.0.1:8080/_inbox/api/incidents?text=zero"));
    assertThat(run("curl -L -u mishap 127.0.0.1:8080/_inbox/search?q=" + id))
        .contains("GET /orders/2/average", "ArithmeticException", "Shop.java:23");
    assertThat(Fixtures.root().resolve(PAGE)).content().contains("`Shop.java:23`");
    assertThat(run("curl -L -u mishap 127.0.0.1:8080/_inbox"))
        .contains("<html")
        .doesNotContain("ArithmeticException");
  }

  @AfterEach
  void stop() throws InterruptedException {
    if (server != null) {
      server.destroy();
      server.waitFor();
    }
  }

  /** Types the password wherever the reader would. */
  private String run(String command) throws Exception {
    if (command.equals("read -rs PASSWORD")) {
      return "";
    }
    if (command.endsWith(START)) {
      return start(command);
    }
    return tutorial.run(
        command
            .replace("curl ", "curl -sS ")
            .replace("-u mishap", "-u mishap:" + password)
            .replace(":8080", ":" + port));
  }

  /** Does what Boot's plugin would, and returns the log once the application has started. */
  private String start(String command) throws Exception {
    stop();
    TutorialPom.copyDependencies(folder);
    tutorial.run(
        "javac -parameters -cp 'target/dependency/*' -d target/classes src/main/java/shop/*.java");
    String java =
        "exec java -XX:TieredStopAtLevel=1 -cp 'target/classes:src/main/resources:target/dependency/*'"
            + (" shop.Shop --server.port=" + port);
    Path log = folder.resolve("log");
    ProcessBuilder shell = tutorial.command(command.replace(START, java));
    shell.environment().put("PASSWORD", password);
    server = shell.redirectOutput(log.toFile()).start();
    await()
        .atMost(Duration.ofMinutes(2))
        .until(() -> !server.isAlive() || Files.readString(log).contains("Started Shop"));
    return Files.readString(log);
  }
}
