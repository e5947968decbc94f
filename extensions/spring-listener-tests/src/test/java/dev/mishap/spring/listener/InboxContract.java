package dev.mishap.spring.listener;

import static dev.mishap.spring.listener.Application.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.Fixtures;
import dev.mishap.testing.InboxClient;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The starter gives the inbox the dead letters of the listeners for which rules decide. */
abstract class InboxContract {
  private static final List<String> LISTENERS = List.of("kafka", "rabbit", "jms");

  private final Brokers brokers;
  private final Boot boot;

  InboxContract(Brokers brokers, Boot boot) {
    this.brokers = brokers;
    this.boot = boot;
  }

  @Test
  void aBugsLettersAreCountedReplayedAndDiscardedOnEachBroker(@TempDir Path folder)
      throws Exception {
    int port = Fixtures.freePort();
    InboxClient client =
        InboxClient.stranger("http://127.0.0.1:" + port + "/_inbox").as("mishap", "open");
    try (Application app = new Application(brokers, boot, "inbox")) {
      app.start(
              "mishap.spring.listeners=true",
              "mishap.inbox.enabled=true",
              "mishap.inbox.password=open",
              "mishap.inbox.database.url=jdbc:sqlite:" + folder.resolve("inbox.db"),
              "pages.port=" + port)
          .awaitReady();
      app.awaitBothKafkaConsumers();
      for (String listener : LISTENERS) {
        app.send(listener, "bad-1", "tenacious", "bad-2");
      }
      for (String listener : LISTENERS) {
        eventually(() -> assertThat(app.letters(listener)).hasSize(3));
        String letters =
            app.letters(listener).stream()
                .filter(letter -> letter.failure().message().contains("bad-1"))
                .map(letter -> "/bugs/" + letter.fingerprint() + "/letters")
                .findFirst()
                .orElseThrow();
        eventually(
            () -> assertThat(client.json(letters).at("/queues/0/count").asInt()).isEqualTo(2));
        assertThat(client.json(letters).get("errors")).isEmpty();

        int calls = app.calls(listener).size();
        run(client, letters, "replay");
        eventually(() -> assertThat(app.calls(listener)).hasSize(calls + 6));
        eventually(() -> assertThat(client.json(letters).get("count").asInt()).isEqualTo(2));

        run(client, letters, "discard");
        assertThat(app.letterBodies(listener)).containsExactly("tenacious");
      }
    }
  }

  private static void run(InboxClient client, String letters, String action) throws Exception {
    assertThat(client.post("/api" + letters + "/" + action, "{\"confirm\": true}").statusCode())
        .isEqualTo(202);
    eventually(() -> assertThat(client.json(letters).at("/run/running").asBoolean()).isFalse());
    assertThat(client.json(letters).at("/run/done").asInt()).isEqualTo(2);
  }
}
