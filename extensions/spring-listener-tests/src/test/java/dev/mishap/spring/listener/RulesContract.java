package dev.mishap.spring.listener;

import static dev.mishap.spring.listener.Application.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.worker.Letter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Follows one application whose rules decide. The tests are in order because starting it is slow,
 * and the last ones end it.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class RulesContract {
  static final List<String> CONCURRENT = List.of("kafka", "rabbit", "jms");
  static final List<String> DECIDED =
      List.of(
          "kafka",
          "kafka.batch",
          "kafka.factory",
          "rabbit",
          "rabbit.factory",
          "rabbit.manual",
          "jms",
          "jms.factory",
          "kafka.tx",
          "kafka.exactly",
          "rabbit.tx",
          "rabbit.sending",
          "jms.tx",
          "jms.sending",
          "rabbit.managed",
          "jms.managed");

  /** These wait only after a rollback, and meanwhile the broker may deliver later messages. */
  private static final List<String> ROLLED_BACK =
      List.of("rabbit.tx", "rabbit.sending", "rabbit.managed", "jms.managed", "jms.sending");

  /** No exception of these leaves the messages before the one that failed done. */
  static final List<String> BATCHES =
      List.of("kafka.whole", "kafka.txbatch", "kafka.blaming", "rabbit.batch");

  private static final String RULES = "mishap.spring.listeners=true";

  private final Brokers brokers;
  private final Boot boot;
  private Application app;
  private AutoCloseable refusal;

  RulesContract(Brokers brokers, Boot boot) {
    this.brokers = brokers;
    this.boot = boot;
  }

  @BeforeAll
  void start() throws Exception {
    app = new Application(brokers, boot, "rules");
    for (String listener :
        List.of(
            "kafka.own",
            "kafka.retry",
            "kafka.recovering",
            "rabbit.own",
            "rabbit.advised",
            "rabbit.annotated",
            "jms.own")) {
      app.send(listener, "bad");
    }
    for (String listener : BATCHES) {
      app.send(
          listener,
          "ok-1",
          listener.startsWith("kafka") ? " bad " : "bad",
          "junk",
          "garbled",
          "flaky",
          "ok-2");
    }
    app.send("rabbit.slow", "down-long", "behind");
    app.send("rabbit.patient", "stubborn");
    app.send("rabbit.quorum", "down-limit");
    brokers.refuseLetters(app.source("kafka.stuck"));
    app.send("kafka.stuck", "bad", "behind");
    refusal = brokers.refuseLetters(app.source("rabbit.number"));
    app.send("rabbit.number", "garbled");
    app.send("jms.number", "garbled");
    app.start(RULES).awaitReady();
    app.awaitBothKafkaConsumers();
    for (String listener : DECIDED) {
      app.send(listener, "flaky", "junk", "bad", "ok");
    }
  }

  @AfterAll
  void end() {
    app.close();
  }

  @Order(1)
  @Test
  void aMessageWaitsAloudWhileItsLetterIsRefused() throws Exception {
    String complaint = "cannot send a dead letter to " + app.source("rabbit.number");
    eventually(() -> assertThat(app.lines(complaint)).isNotEmpty());
    refusal.close();
    eventually(() -> assertThat(app.letterBodies("rabbit.number")).contains("garbled"));
  }

  @Order(2)
  @ParameterizedTest
  @FieldSource("DECIDED")
  void rulesRetryDiscardAndDeadLetter(String listener) throws Exception {
    eventually(
        () -> {
          assertThat(app.done(listener)).containsExactlyInAnyOrder("flaky", "ok");
          assertThat(app.left(listener)).isZero();
          assertThat(app.letterBodies(listener)).containsExactly("bad");
        });
    assertThat(app.calls(listener))
        .containsExactlyInAnyOrder("flaky", "flaky", "flaky", "junk", "bad", "bad", "bad", "ok");
    Letter<?> letter = app.letters(listener).get(0);
    assertThat(letter.failure().code()).isEqualTo("STOCK.EMPTY");
    assertThat(letter.fingerprint()).isNotEmpty();
    assertThat(letter.failure().attempts()).isEqualTo(3);
    assertThat(letter.failure().exception()).isEqualTo("java.lang.IllegalStateException");
    assertThat(letter.failure().message()).contains("No stock").doesNotContain("hunter2");
    assertThat(letter.origin())
        .containsEntry(listener.startsWith("kafka") ? "topic" : "queue", app.source(listener));
    assertThat(app.lines(letter.failure().incident()))
        .singleElement()
        .asString()
        .contains("dead letter");
  }

  @Order(3)
  @ParameterizedTest
  @FieldSource("CONCURRENT")
  void theWorkersReplayBringsALetterBack(String listener) throws Exception {
    String first = app.letters(listener).get(0).failure().incident();
    assertThat(brokers.letters(app.source(listener)).resend(letter -> true).left()).isEmpty();
    eventually(
        () -> {
          assertThat(app.calls(listener)).filteredOn("bad"::equals).hasSize(6);
          assertThat(app.letters(listener))
              .singleElement()
              .matches(letter -> !letter.failure().incident().equals(first));
        });
  }

  @Order(4)
  @ParameterizedTest
  @ValueSource(strings = {"kafka", "kafka.batch"})
  void aReplayForAnotherGroupIsPassedOver(String listener) throws Exception {
    brokers.sendReplay(app.source(listener), "others", "theirs");
    brokers.sendReplay(app.source(listener), app.source(listener), "ours");
    eventually(() -> assertThat(app.done(listener)).contains("ours"));
    assertThat(app.calls(listener)).doesNotContain("theirs");
  }

  @Order(4)
  @ParameterizedTest
  @FieldSource("BATCHES")
  void onlyTheBadMessagesOfABatchBecomeLettersAndTheyHaveTheirOwnBytes(String listener)
      throws Exception {
    eventually(
        () -> {
          assertThat(app.done(listener)).contains("ok-1", "flaky", "ok-2");
          assertThat(app.left(listener)).isZero();
        });
    assertThat(app.letterBodies(listener))
        .containsExactlyInAnyOrder(listener.startsWith("kafka") ? " bad " : "bad", "garbled");
  }

  @Order(4)
  @Test
  void aReplayForAnotherGroupDoesNotShiftTheBlameInABatch() throws Exception {
    app.send("kafka.batch", "down-hold");
    eventually(() -> assertThat(app.calls("kafka.batch")).contains("down-hold"));
    brokers.sendReplay(app.source("kafka.batch"), "others", "theirs");
    app.send("kafka.batch", "ok-before", "bad-shifted");
    app.heal("down-hold");
    eventually(() -> assertThat(app.letterBodies("kafka.batch")).contains("bad-shifted"));
    assertThat(app.letterBodies("kafka.batch")).doesNotContain("ok-before", "theirs");
  }

  @Order(5)
  @ParameterizedTest
  @ValueSource(strings = {"kafka", "kafka.batch", "kafka.factory", "jms.number"})
  void whatCannotBeConvertedBecomesALetter(String listener) throws Exception {
    if (listener.startsWith("kafka")) {
      app.send(listener, "garbled");
    }
    eventually(
        () -> {
          assertThat(app.left(listener)).isZero();
          assertThat(app.letterBodies(listener)).containsOnlyOnce("garbled");
        });
  }

  @Order(6)
  @ParameterizedTest
  @ValueSource(
      strings = {"kafka.own", "kafka.recovering", "rabbit.own", "rabbit.annotated", "jms.own"})
  void theApplicationsOwnHandlerWins(String listener) throws Exception {
    eventually(() -> assertThat(app.lines("OWN " + listener)).hasSize(1));
    assertThat(app.calls(listener)).containsExactly("bad");
    assertThat(app.letters(listener)).isEmpty();
    assertThat(app.lines("the listener on " + app.source(listener)))
        .satisfiesExactly(
            warning -> assertThat(warning).contains("it has error handling of its own"),
            incident -> assertThat(incident).contains("STOCK.EMPTY"));
  }

  @Order(6)
  @Test
  void aRetryTopicWins() throws Exception {
    String retried = "in the listener on " + app.source("kafka.retry") + "-retry";
    eventually(() -> assertThat(app.lines(retried)).isNotEmpty());
    assertThat(app.lines(retried)).singleElement().asString().contains("STOCK.EMPTY");
    assertThat(app.calls("kafka.retry")).containsExactly("bad", "bad");
    assertThat(app.letters("kafka.retry")).isEmpty();
  }

  @Order(6)
  @Test
  void aListenerThatRejectsItsMessageIsObeyed() throws Exception {
    app.send("rabbit.factory", "rejected", "next");
    eventually(() -> assertThat(app.done("rabbit.factory")).contains("next"));
    assertThat(app.calls("rabbit.factory")).containsOnlyOnce("rejected");
    assertThat(app.letterBodies("rabbit.factory")).doesNotContain("rejected");
  }

  @Order(6)
  @Test
  void whatAFailedAttemptSentInItsTransactionIsRolledBack() throws Exception {
    assertThat(app.left("jms.sent")).isEqualTo(2);
    eventually(() -> assertThat(app.left("rabbit.sent")).isEqualTo(2));
    // A new consumer would cost each prefetched message a delivery.
    assertThat(app.threads("rabbit.tx")).hasSize(1);
    for (String listener : List.of("kafka.tx", "rabbit.tx", "jms.tx")) {
      eventually(() -> assertThat(app.kept(listener)).containsExactlyInAnyOrder("flaky", "ok"));
    }
    for (String listener : List.of("kafka.txbatch", "kafka.blaming")) {
      eventually(() -> assertThat(app.kept(listener)).containsExactly("ok-1", "flaky", "ok-2"));
    }
  }

  @Order(8)
  @ParameterizedTest
  @ValueSource(strings = {"kafka.tx", "kafka.txbatch", "rabbit.tx", "jms.tx"})
  void aFailureAtTheCommitUsesUpAttempts(String listener) throws Exception {
    app.send(listener, "clash", "ok-3");
    eventually(() -> assertThat(app.kept(listener)).contains("ok-3"));
    eventually(
        () ->
            assertThat(app.letterBodies(listener))
                .containsOnlyOnce("clash")
                .doesNotContain("ok-3"));
  }

  @Order(8)
  @Test
  void attemptsThatAreRolledBackGoOnBeyondTheBrokersLimit() throws Exception {
    app.send("jms.managed", "tenacious");
    eventually(() -> assertThat(app.letterBodies("jms.managed")).contains("tenacious"));
    assertThat(app.calls("jms.managed")).filteredOn("tenacious"::equals).hasSize(12);
    eventually(() -> assertThat(app.left("jms.managed")).isZero());
  }

  @Order(6)
  @Test
  void aMessageThatItsListenerHasAcknowledgedIsNotTriedAgain() throws Exception {
    app.send("rabbit.manual", "bad-early", "next");
    eventually(() -> assertThat(app.done("rabbit.manual")).contains("next"));
    assertThat(app.calls("rabbit.manual")).containsOnlyOnce("bad-early");
    assertThat(app.lines("in the listener on " + app.source("rabbit.manual"))).hasSize(1);
  }

  @Order(6)
  @Test
  void aRetryAdviceWins() throws Exception {
    assertThat(app.lines("does not apply to the listener on " + app.source("rabbit.advised")))
        .singleElement()
        .asString()
        .contains("it has error handling of its own");
    eventually(
        () ->
            assertThat(app.lines("in the listener on " + app.source("rabbit.advised")))
                .hasSizeGreaterThan(2));
    assertThat(app.letters("rabbit.advised")).isEmpty();
  }

  @Order(6)
  @Test
  void springsHeaderStillCountsTheAttempts() throws Exception {
    assertThat(app.lines(" at flaky"))
        .containsExactly("ATTEMPT 1 at flaky", "ATTEMPT 2 at flaky", "ATTEMPT 3 at flaky");
  }

  @Order(6)
  @Test
  void aLetterThatCanNeverBeSentStopsTheListenerAndKeepsTheRecord() throws Exception {
    String notice = app.source("kafka.stuck") + " is stopped: it cannot send a dead letter";
    eventually(() -> assertThat(app.lines(notice)).hasSize(1));
    assertThat(app.calls("kafka.stuck")).containsExactly("bad", "bad", "bad");
    assertThat(app.left("kafka.stuck")).isEqualTo(2);
  }

  @Order(8)
  @Test
  void attemptsAreCountedOnAfterAMessageWentBackToRabbit() throws Exception {
    eventually(() -> assertThat(app.letterBodies("rabbit.patient")).contains("stubborn"));
    assertThat(app.lines(app.source("rabbit.patient") + " cannot use the broker")).isNotEmpty();
    assertThat(app.calls("rabbit.patient")).hasSize(40);
  }

  @Order(7)
  @Test
  void anOutageUsesUpNoAttemptAndKeepsTheOrder() throws Exception {
    for (String listener : DECIDED) {
      app.send(listener, "down-1", "after");
    }
    for (String listener : DECIDED) {
      eventually(
          () -> assertThat(app.calls(listener)).filteredOn("down-1"::equals).hasSizeGreaterThan(4));
    }
    app.heal("down-1");
    for (String listener : DECIDED) {
      eventually(
          () -> {
            assertThat(app.done(listener)).contains("down-1", "after");
            assertThat(app.lines("The outage on " + app.source(listener) + " "))
                .anyMatch(
                    line ->
                        line.contains("is over")
                            || (ROLLED_BACK.contains(listener)
                                && line.contains("gave the message back")));
          });
      if (!CONCURRENT.contains(listener) && !ROLLED_BACK.contains(listener)) {
        assertThat(app.done(listener)).endsWith("down-1", "after");
      }
    }
  }

  @Order(8)
  @Test
  void messagesGoBackBeforeRabbitsTimeOutOnceItIsKnown() throws Exception {
    String notice = app.source("rabbit.slow") + " gives its messages back";
    eventually(() -> assertThat(app.lines(notice)).isNotEmpty());
    app.heal("down-long");
    eventually(() -> assertThat(app.done("rabbit.slow")).containsExactly("down-long", "behind"));
    assertThat(app.letters("rabbit.slow")).isEmpty();
  }

  @Order(8)
  @Test
  void anOutageOfRollbacksOutlastsTheQueuesDeliveryLimit() throws Exception {
    eventually(() -> assertThat(app.calls("rabbit.quorum")).hasSizeGreaterThan(22));
    app.heal("down-limit");
    eventually(() -> assertThat(app.kept("rabbit.quorum")).isNotEmpty());
    // Each original came once more, only to be acknowledged.
    assertThat(app.lines(app.source("rabbit.quorum") + " moved a message"))
        .isNotEmpty()
        .allMatch(line -> line.contains("delivered 19 times"));
  }

  @Order(9)
  @Test
  void noMessageIsLostToAKill() throws Exception {
    List<String> bodies =
        IntStream.range(0, 200)
            .mapToObj(i -> (i % 67 == 10 ? "bad-" : i == 100 || i == 101 ? "down-" : "ok-") + i)
            .toList();
    for (String listener : CONCURRENT) {
      brokers.send(app.source(listener), bodies);
    }
    app.send("jms.factory", "down-100");
    for (String listener : List.of("kafka", "rabbit", "jms", "jms.factory")) {
      eventually(() -> assertThat(app.calls(listener)).containsAnyOf("down-100", "down-101"));
    }
    for (String listener : CONCURRENT) {
      assertThat(app.threads(listener)).hasSizeGreaterThan(1);
    }
    app.close();
    app.heal("down-100");
    app.heal("down-101");
    app.start(RULES);
    for (String listener : CONCURRENT) {
      eventually(() -> assertThat(app.done(listener)).contains("ok-198", "ok-199"));
      eventually(
          () -> {
            List<String> settled = new ArrayList<>(app.done(listener));
            settled.addAll(app.letterBodies(listener));
            assertThat(settled).containsAll(bodies);
            assertThat(app.left(listener)).isZero();
          });
    }
    eventually(() -> assertThat(app.done("jms.factory")).contains("down-100"));
  }

  @Order(10)
  @Test
  void aMessageIsKeptWhenARuleStopsItsListenerOrAShutdownEndsItsWait() throws Exception {
    List<String> halted = List.of("kafka.batch", "rabbit.factory", "rabbit.slow", "jms.factory");
    for (String listener : halted) {
      app.send(listener, "halt");
    }
    for (String listener : CONCURRENT) {
      app.send(listener, "down-2");
    }
    for (String listener : halted) {
      String notice = app.source(listener) + " is stopped by incident";
      eventually(() -> assertThat(app.lines(notice)).isNotEmpty());
    }
    eventually(() -> assertThat(brokers.consumers(app.source("rabbit.slow"))).isZero());
    for (String listener : CONCURRENT) {
      eventually(() -> assertThat(app.calls(listener)).contains("down-2"));
    }
    app.shutDown();
    assertThat(app.kept("rabbit.quorum")).containsExactly("down-limit");
    for (String listener :
        List.of("rabbit.manual", "rabbit.batch", "rabbit.tx", "rabbit.sending")) {
      assertThat(app.left(listener)).as(listener).isZero();
    }
    for (String listener : halted) {
      assertThat(app.calls(listener)).as(listener).containsOnlyOnce("halt");
      eventually(() -> assertThat(app.left(listener)).as(listener).isOne());
    }
    for (String listener : CONCURRENT) {
      eventually(() -> assertThat(app.left(listener)).as(listener).isOne());
    }
    assertThat(app.output()).doesNotContain("NoSuchMethodError", "NoClassDefFoundError");
  }
}
