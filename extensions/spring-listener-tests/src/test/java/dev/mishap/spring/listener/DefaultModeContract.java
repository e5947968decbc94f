package dev.mishap.spring.listener;

import static dev.mishap.spring.listener.Application.eventually;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Sends the same messages to the application with and without the starter. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class DefaultModeContract {
  static final List<String> LISTENERS = Application.LISTENERS;

  /** Junk is there because a rule would discard it. RabbitMQ would requeue it for ever. */
  private static final Map<String, List<String>> MESSAGES =
      Map.ofEntries(
          entry("kafka", List.of("flaky", "bad", "junk", "ok")),
          entry("kafka.whole", List.of("flaky")),
          entry("kafka.factory", List.of("garbled")),
          entry("kafka.tx", List.of("flaky")),
          entry("kafka.txbatch", List.of("flaky")),
          entry("kafka.exactly", List.of("flaky")),
          entry("rabbit", List.of("flaky-1", "flaky-2", "ok")),
          entry("rabbit.patient", List.of("flaky")),
          entry("rabbit.slow", List.of("flaky")),
          entry("rabbit.number", List.of("garbled")),
          entry("rabbit.factory", List.of("flaky", "rejected")),
          entry("rabbit.manual", List.of("bad-early")),
          entry("rabbit.batch", List.of("garbled")),
          entry("rabbit.late", List.of("flaky")),
          entry("rabbit.tx", List.of("clash-once")),
          entry("rabbit.quorum", List.of("flaky")),
          entry("rabbit.managed", List.of("flaky")),
          entry("jms.tx", List.of("clash-once")),
          entry("kafka.blaming", List.of("flaky")),
          entry("rabbit.sending", List.of("flaky")),
          entry("jms", List.of("flaky", "bad", "junk", "ok")),
          entry("jms.number", List.of("garbled")));

  private final Brokers brokers;
  private final Boot boot;
  private Application plain;
  private Application with;

  DefaultModeContract(Brokers brokers, Boot boot) {
    this.brokers = brokers;
    this.boot = boot;
  }

  @BeforeAll
  void runBoth() throws Exception {
    plain = new Application(brokers, boot, "plain").without("spring-boot-starter.target");
    with = new Application(brokers, boot, "default");
    for (Application application : List.of(plain, with)) {
      for (String listener : LISTENERS) {
        if (!listener.equals("kafka")) {
          send(application, listener);
        }
      }
      application.start();
    }
    for (Application application : List.of(plain, with)) {
      application.awaitReady();
      application.awaitBothKafkaConsumers();
      send(application, "kafka");
    }
    for (Application application : List.of(plain, with)) {
      for (String listener : LISTENERS) {
        awaitEnd(application, listener);
      }
      eventually(() -> assertThat(application.calls("kafka.retry")).hasSize(3));
      application.send("kafka.stuck", "error");
      eventually(() -> assertThat(application.calls("kafka.stuck")).contains("error"));
      application.shutDown();
    }
  }

  /** Ends with a message that every listener can handle. */
  private void send(Application application, String listener) throws Exception {
    brokers.send(application.source(listener), MESSAGES.getOrDefault(listener, List.of("bad")));
    application.send(listener, "7");
  }

  private static void awaitEnd(Application application, String listener) {
    List<String> good =
        MESSAGES.getOrDefault(listener, List.of()).stream()
            .filter(body -> body.matches("flaky.*|ok"))
            .toList();
    eventually(
        () -> {
          assertThat(application.done(listener)).as(listener).contains("7").containsAll(good);
          assertThat(application.left(listener)).as(listener).isZero();
          if (MESSAGES.getOrDefault(listener, List.of()).contains("clash-once")) {
            assertThat(application.kept(listener)).as(listener).contains("clash-once", "7");
          }
        });
  }

  @AfterAll
  void end() {
    plain.close();
    with.close();
  }

  @ParameterizedTest
  @FieldSource("LISTENERS")
  void deliveryIsAsWithoutTheStarter(String listener) throws Exception {
    assertThat(with.calls(listener)).containsExactlyInAnyOrderElementsOf(plain.calls(listener));
    assertThat(with.left(listener)).isEqualTo(plain.left(listener));
    assertThat(with.lines("OWN " + listener + " ")).isEqualTo(plain.lines("OWN " + listener + " "));
  }

  @ParameterizedTest
  @FieldSource("LISTENERS")
  void failuresAreIncidents(String listener) throws Exception {
    assertThat(with.lines("in the listener on " + with.source(listener)))
        .anyMatch(line -> line.matches(".*Incident .*" + with.source(listener) + "[: ].*"));
  }

  @Test
  void eachFailureIsOneIncidentWithTheRulesCodeThatNamesNoAction() throws Exception {
    for (String listener : List.of("kafka.whole", "kafka.tx", "rabbit.slow", "rabbit.late")) {
      assertThat(with.lines("the listener on " + with.source(listener) + " "))
          .hasSize(2)
          .allMatch(line -> line.startsWith("ERROR") && line.contains("STOCK.EMPTY"));
    }
    assertThat(with.lines("Incident ")).noneMatch(line -> line.contains(" -> "));
    assertThat(plain.lines("Incident ")).isEmpty();
  }

  @Test
  void anErrorThatEndsAKafkaConsumerIsAnIncident() throws Exception {
    assertThat(with.lines(with.source("kafka.stuck") + ": java.lang.AssertionError")).hasSize(1);
  }

  @Test
  void incidentsTakeThePlaceOfSpringsOwnTraces() throws Exception {
    for (String entry :
        List.of(
            "Rabbit message listener failed.",
            "Execution of JMS message",
            "exhausted for",
            "Future, Mono",
            "Could not convert incoming",
            "Seek to current")) {
      assertThat(plain.output()).contains(entry);
      assertThat(with.lines(entry)).allMatch(line -> line.startsWith("ERROR dev.mishap Incident"));
    }
    assertThat(with.lines("Failed to invoke listener"))
        .hasSizeLessThan(plain.lines("Failed to invoke listener").size());
    assertThat(with.lines("Spring gives up on offset 0 of " + with.source("kafka") + "-1"))
        .hasSize(1);
  }

  @Test
  void anApplicationWithOneBrokersLibraryStarts() throws Exception {
    try (Application alone = new Application(brokers, boot, "alone")) {
      // Between them, the two versions run without each library.
      String kept = boot == Boot.OLDEST ? "rabbit" : "kafka";
      alone.without(boot == Boot.OLDEST ? "kafka|jms|artemis" : "rabbit|amqp|jms|artemis");
      alone.send(kept, "bad");
      alone.start("mishap.spring.listeners=true").awaitReady();
      eventually(() -> assertThat(alone.letterBodies(kept)).containsExactly("bad"));
    }
  }
}
