package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.mishap.Rule;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.Fixtures;
import dev.mishap.worker.WorkerState.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every worker promises, on its real broker. */
abstract class WorkerContract<B extends Broker> extends DeadLetterContract<B> {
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
        assertThat(worker.state().status()).isEqualTo(Status.RECOVERING);
      }
    }
    letters(1);
    eventually(
        () ->
            assertThat(workers.get(workers.size() - 1).state().status()).isEqualTo(Status.RUNNING));
    // ActiveMQ Classic refuses the first letter only at the commit, which delivers its message
    // again.
    assertThat(seen).hasSize(broker.client() == Client.CLASSIC ? 3 : 2);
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

  @Test
  void interruptionOfAnotherThreadIsAnOrdinaryFailure() throws Exception {
    FutureTask<InterruptedException> other =
        new FutureTask<>(
            () -> {
              Thread.currentThread().interrupt();
              return catchThrowableOfType(InterruptedException.class, () -> Thread.sleep(1));
            });
    new Thread(other).start();
    broker.send(queue, "first", "second");
    Worker worker =
        start(
            quick(),
            body -> {
              if (body.equals("first")) {
                throw new IllegalStateException(other.get());
              }
            });
    assertThat(letters(1).get(0).body()).isEqualTo("first");
    eventually(() -> assertThat(seen).contains("second"));
    assertThat(worker.state().status()).isEqualTo(Status.RUNNING);
  }

  @Test
  void outageUsesUpNoAttemptAndTheWorkerGoesOnInOrder() throws Exception {
    List<String> orders = numbered("order", 50);
    broker.send(queue, orders, Map.of());
    Worker worker = start(ridingOutages(), this::needDatabase);
    eventually(() -> assertThat(seen).hasSizeGreaterThan(8));
    String incident = Fixtures.idIn(log.only().getFormattedMessage());
    assertThat(worker.state())
        .isEqualTo(
            new WorkerState(
                Status.RECOVERING,
                "waits out an outage: java.net.ConnectException; see incident " + incident));
    assertThat(log.text()).startsWith("ERROR").contains("-> outage", "The database is down");
    databaseDown = false;
    eventually(() -> assertThat(handled).isEqualTo(orders));
    assertThat(worker.state().status()).isEqualTo(Status.RUNNING);
    assertThat(log.messages()).hasSize(2).last().asString().contains(incident + ") is over: ");
    assertLeftAfterClose(0);
    assertThat(deadLetters().list()).isEmpty();
  }

  @Test
  void outagePastItsLimitIsAnOrdinaryFailure() throws Exception {
    broker.send(queue, "first", "second");
    Worker worker =
        start(ridingOutages().set("mishap.retry.outage-limit", "300ms"), this::needDatabase);
    assertThat(letters(2))
        .allSatisfy(letter -> assertThat(letter.headers()).containsEntry("mishap_attempts", "3"));
    assertThat(Collections.frequency(seen, "first")).isGreaterThan(3);
    assertThat(Collections.frequency(seen, "second")).isEqualTo(3);
    awaitStatus(worker, Status.RUNNING);
  }

  @Tag("ci")
  @Test
  void restartsDuringAnOutageCostNoMessage() throws Exception {
    List<String> orders = numbered("order", 5);
    broker.send(queue, orders, Map.of());
    for (int i = 0; i < 23; i++) {
      Worker worker = start(ridingOutages(), this::needDatabase);
      awaitStatus(worker, Status.RECOVERING);
      worker.close();
    }
    databaseDown = false;
    start(ridingOutages(), this::needDatabase);
    eventually(() -> assertThat(handled).containsExactlyInAnyOrderElementsOf(orders));
    assertThat(deadLetters().list()).isEmpty();
  }

  @Test
  void messageThatKeepsExhaustingTheHeapBecomesADeadLetter() throws Exception {
    broker.send(queue, "huge", "later");
    int starts = 0;
    while (!seen.contains("later")) {
      assertThat(++starts).isLessThanOrEqualTo(7);

      start(
          quick(),
          body -> {
            if (body.equals("huge")) {
              throw new OutOfMemoryError();
            }
          });
      eventually(() -> assertThat(seen.contains("later") || !thread.isAlive()).isTrue());
    }
    assertThat(letters(1).get(0).headers()).containsEntry("mishap_code", "MISHAP.CRASH_LOOP");
  }

  @Tag("ci")
  @Test
  void killerWaitsForItsDestinationWithoutBeingTriedAgain() throws Exception {
    try (AutoCloseable refusing = broker.refuse(queue + "-dlt")) {
      broker.send(queue, "huge");
      Worker worker;
      do {
        assertThat(seen).hasSizeLessThan(7);
        Worker started =
            start(
                quick(),
                body -> {
                  throw new OutOfMemoryError();
                });
        eventually(
            () -> assertThat(started.state().status()).isIn(Status.STOPPED, Status.RECOVERING));
        worker = started;
      } while (worker.state().status() == Status.STOPPED);
      seen.clear();
    }
    assertThat(letters(1).get(0).headers()).containsEntry("mishap_code", "MISHAP.CRASH_LOOP");
    assertThat(seen).isEmpty();
  }

  @Tag("ci")
  @Test
  void messageThatKillsTheProcessCostsItsNeighboursNothing(@TempDir Path folder) throws Exception {
    List<String> good = numbered("good", 99);
    List<String> all = new ArrayList<>(good);
    all.add(3, "killer1");
    all.add(9, "quitter");
    broker.send(queue, all, Map.of());
    assertThat(Mortal.restartUntilDone(broker, queue, folder, 1, good)).isBetween(5, 12);
    assertThat(letters(2)).extracting(Broker.Stored::body).containsExactly("killer1", "quitter");
    assertThat(deadLetters().list())
        .allSatisfy(letter -> assertThat(letter.message()).contains("seems to kill the process"));
  }

  @Tag("ci")
  @Test
  void killerDoesNotGetTheMessagesOfOtherWorkersInItsProcessBlamed(@TempDir Path folder)
      throws Exception {
    List<String> good = numbered("slow", 20);
    broker.send(queue, Stream.concat(Stream.of("killer"), good.stream()).toList(), Map.of());
    assertThat(Mortal.restartUntilDone(broker, queue, folder, 3, good)).isBetween(3, 7);
    assertThat(letters(1)).extracting(Broker.Stored::body).containsExactly("killer");
  }
}
