package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mishap.Mishap;
import dev.mishap.Rule;
import dev.mishap.exception.BusinessException;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import dev.mishap.worker.WorkerState.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What every worker promises, on its real broker. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class WorkerContract<B extends Broker> {
  @RegisterExtension final LogCapture log = new LogCapture();
  final List<String> seen = new CopyOnWriteArrayList<>();
  final List<Worker> workers = new ArrayList<>();
  B broker;
  String queue;
  Thread thread;

  abstract B create(Path folder) throws Exception;

  @BeforeAll
  void startBroker(@TempDir Path folder) throws Exception {
    broker = create(folder);
    broker.start();
  }

  @AfterAll
  void stopBroker() throws Exception {
    broker.close();
  }

  @BeforeEach
  void name() {
    queue = "orders" + System.nanoTime();
    seen.clear();
  }

  @AfterEach
  void closeWorkers() {
    workers.forEach(Worker::close);
  }

  static Mishap.Builder quick() {
    return Mishap.builder().set("mishap.retry.backoff", "10ms");
  }

  static void eventually(ThrowingRunnable assertion) {
    await().atMost(Duration.ofSeconds(40)).ignoreExceptions().untilAsserted(assertion);
  }

  Worker start(Mishap.Builder mishap, MessageHandler<String> handler) {
    return start(
        broker
            .client()
            .worker(
                mishap.build(),
                broker.port(),
                queue,
                body -> {
                  seen.add(body);
                  handler.handle(body);
                }));
  }

  Worker start(Worker worker) {
    workers.add(worker);
    thread = new Thread(worker);
    thread.start();
    return worker;
  }

  static void rejectBad(String body) {
    if (body.startsWith("bad")) {
      throw new BusinessException(body.toUpperCase(Locale.ROOT), "Rejected");
    }
  }

  List<Broker.Stored> letters(int count) throws Exception {
    eventually(() -> assertThat(broker.peek(queue + "-dlt")).hasSize(count));
    return broker.peek(queue + "-dlt");
  }

  void assertLeftAfterClose(int count) {
    closeWorkers();
    eventually(() -> assertThat(broker.unacknowledged(queue)).isEqualTo(count));
  }

  @Test
  void failingMessageGetsExactlyItsAttemptsAndThenBecomesADeadLetter() throws Exception {
    broker.send(queue, List.of("poison", "good"), Map.of("tenant", "7"));
    start(
        quick(),
        body -> {
          if (body.equals("poison")) {
            throw new TechnicalException("SHIP.DOWN", "No carrier");
          }
        });
    Broker.Stored letter = letters(1).get(0);
    eventually(() -> assertThat(seen).containsExactly("poison", "poison", "poison", "good"));
    assertThat(letter.body()).isEqualTo("poison");
    assertThat(letter.headers())
        .containsAllEntriesOf(
            Map.of(
                "tenant",
                "7",
                "mishap_attempts",
                "3",
                "mishap_source",
                queue,
                "mishap_code",
                "SHIP.DOWN",
                "mishap_message",
                "No carrier",
                "mishap_exception",
                TechnicalException.class.getName(),
                "mishap_incident",
                Fixtures.idIn(log.messages().get(2))));
    assertThat(
            log.events().stream()
                .map(event -> event.getLevel() + " " + (event.getThrowableProxy() != null)))
        .containsExactly("WARN false", "WARN false", "ERROR true");
    assertThat(log.text())
        .containsPattern("offset=0|messageId=ID|deliveryTag=1")
        .doesNotContain("poison");
    assertLeftAfterClose(0);
  }

  @Test
  void passingFailureSucceedsAndARuleCanDiscard() throws Exception {
    broker.send(queue, "flaky", "bad1", "last");
    start(
        quick().onCode("BAD1", Rule::discard),
        body -> {
          rejectBad(body);
          if (seen.size() == 1) {
            throw new IOException();
          }
        });
    eventually(() -> assertThat(seen).containsExactly("flaky", "flaky", "bad1", "last"));
    assertLeftAfterClose(0);
    assertThat(broker.client().deadLetters(broker.port(), queue).list()).isEmpty();
  }

  @Test
  void outOfMemoryStopsTheWorkerWithoutAcknowledging() throws Exception {
    broker.send(queue, "good", "huge", "later");
    Worker worker =
        start(
            quick(),
            body -> {
              if (body.equals("huge")) {
                throw new OutOfMemoryError();
              }
            });
    thread.join(40_000);
    assertThat(worker.state())
        .isEqualTo(
            new WorkerState(
                Status.STOPPED,
                "stopped by incident " + Fixtures.idIn(log.only().getFormattedMessage())));
    assertThat(log.text()).contains("-> stop");
    assertLeftAfterClose(2);
  }

  @Test
  void originalIsKeptUntilItsDeadLetterIsConfirmed() throws Exception {
    try (AutoCloseable refusing = broker.refuse(queue + "-dlt")) {
      broker.send(queue, "bad");
      for (int i = 0; i < 2; i++) {
        assertLeftAfterClose(1);
        Worker worker = start(quick(), WorkerContract::rejectBad);
        eventually(
            () ->
                assertThat(worker.state().reason())
                    .startsWith("cannot send a dead letter to " + queue + "-dlt"));
      }
    }
    letters(1);
    eventually(
        () ->
            assertThat(workers.get(workers.size() - 1).state().status()).isEqualTo(Status.RUNNING));
    assertThat(seen).hasSize(2);
    assertLeftAfterClose(0);
  }

  @Test
  void headersKeepTheirBudgetAndReplaceOlderOnes() throws Exception {
    String body = "é".repeat(100_000);
    broker.send(queue, List.of(body), Map.of("mishap_incident", "older", "mishap_code", "OLDER"));
    start(
        quick(),
        text -> {
          throw new IllegalArgumentException(text, new IOException("the root"));
        });
    Broker.Stored letter = letters(1).get(0);
    assertThat(letter.body()).isEqualTo(body);
    assertThat(letter.headers()).containsEntry("mishap_code", "").doesNotContainValue("older");
    assertThat(letter.headers().get("mishap_trace")).contains("the root");
    assertThat(
            letter.headers().entrySet().stream()
                .filter(header -> header.getKey().startsWith("mishap_"))
                .mapToInt(header -> (header.getKey() + header.getValue()).getBytes(UTF_8).length)
                .sum())
        .isLessThanOrEqualTo(8192);
  }

  @Test
  void closeDuringABackOffLeavesTheMessage() throws Exception {
    broker.send(queue, "good", "failing");
    Worker worker =
        start(
            quick().set("mishap.retry.backoff", "1h"),
            body -> {
              if (body.equals("failing")) {
                throw new IOException();
              }
            });
    eventually(() -> assertThat(log.events()).hasSize(1));
    worker.close();
    assertThat(worker.state().status()).isEqualTo(Status.CLOSED);
    assertLeftAfterClose(1);
  }

  @Test
  void closeFinishesTheMessageInHand() throws Exception {
    broker.send(queue, "slow", "next");
    Thread closer = new Thread(() -> workers.get(workers.size() - 1).close());
    start(
        quick(),
        body -> {
          closer.start();
          await().until(() -> closer.getState() == Thread.State.TIMED_WAITING);
        });
    thread.join(40_000);
    assertThat(seen).containsExactly("slow");
    assertLeftAfterClose(1);
  }

  @Test
  void interruptedHandlerLeavesItsMessage() throws Exception {
    broker.send(queue, "good", "slow");
    Worker worker =
        start(
            quick().set("mishap.retry.attempts", "1"),
            body -> {
              if (body.equals("slow")) {
                new CountDownLatch(1).await();
              }
            });
    eventually(() -> assertThat(seen).hasSize(2));
    thread.interrupt();
    thread.join(40_000);
    assertThat(worker.state()).isEqualTo(new WorkerState(Status.CLOSED, "interrupted"));
    assertThat(log.events()).isEmpty();
    assertLeftAfterClose(1);
  }

  @Test
  void deadLettersAreListedAndReplayedOnce() throws Exception {
    broker.send(queue, "bad1", "bad2", "bad3");
    Worker first = start(quick(), WorkerContract::rejectBad);
    letters(3);
    first.close();
    DeadLetters letters = broker.client().deadLetters(broker.port(), queue);
    assertThat(letters.list()).extracting(DeadLetter::code).containsExactly("BAD1", "BAD2", "BAD3");
    assertThat(letters.replay(letter -> letter.code().equals("BAD2"))).isEqualTo(1);
    assertThat(letters.list()).extracting(DeadLetter::code).containsExactly("BAD1", "BAD3");
    assertThat(letters.replay(letter -> true)).isEqualTo(2);
    assertThat(letters.replay(letter -> true)).isZero();
    seen.clear();
    start(quick(), body -> {});
    eventually(() -> assertThat(seen).containsExactly("bad2", "bad1", "bad3"));
  }

  @Test
  void letterOfTheFirstReleaseIsListedAndReplayedWhole() throws Exception {
    broker.send(queue, "earlier");
    ReleasedLetter.store(broker, queue);
    DeadLetters letters = broker.client().deadLetters(broker.port(), queue);
    assertThat(letters.list()).containsExactly(ReleasedLetter.READ);
    assertThat(letters.replay(letter -> true)).isEqualTo(1);
    assertThat(letters.list()).isEmpty();
    Broker.Stored replayed = broker.peek(queue).get(1);
    assertThat(replayed.body()).isEqualTo(ReleasedLetter.BODY);
    assertThat(replayed.headers()).containsEntry("tenant", "7").doesNotContainKey("mishap_trace");
  }

  @Tag("ci")
  @Test
  void workerSaysWhenItsBrokerIsGoneAndCarriesOnWhenItIsBack() throws Exception {
    broker.send(queue, "before");
    Worker worker = start(quick(), body -> {});
    eventually(() -> assertThat(seen).contains("before"));
    broker.stop();
    try {
      eventually(() -> assertThat(worker.state().status()).isEqualTo(Status.RECOVERING));
    } finally {
      broker.start();
    }
    broker.send(queue, "after");
    eventually(() -> assertThat(seen).contains("after"));
    eventually(() -> assertThat(worker.state().status()).isEqualTo(Status.RUNNING));
  }
}
