package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.Flow;
import dev.mishap.Stage;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What an operator can do with dead letters, on every broker. */
abstract class DeadLetterContract<B extends Broker> extends BrokerFixture<B> {
  /** Returns what a letter of {@link Broker#send}'s first message must say of its origin. */
  abstract Map<String, String> origin();

  @Test
  void deadLettersAreListedAndReplayedOnce() throws Exception {
    broker.send(queue, "bad1", "bad2", "bad3");
    Worker first = start(quick(), BrokerFixture::rejectBad);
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

  @Test
  void letterOfTheSecondReleaseFindsItsSourceFromASharedDestination() throws Exception {
    broker.send(queue, "earlier");
    Map<String, String> origin = ReleasedLetter.storeWithOrigin(broker, queue, "parked_" + queue);
    DeadLetterQueue<?> letters = setup(quick(), source -> "parked_" + source).letters();

    Letter<?> letter = letters.letters().get(0);
    assertThat(letter.failure())
        .usingRecursiveComparison()
        .ignoringFields("source")
        .isEqualTo(ReleasedLetter.READ);
    assertThat(letter.failure().source()).isEqualTo(queue);
    assertThat(letter.origin()).isEqualTo(origin);
    assertThat(letters.resend(any -> true)).isEqualTo(new Replay(1, List.of()));

    Broker.Stored replayed = broker.peek(queue).get(1);
    assertThat(replayed.body()).isEqualTo(ReleasedLetter.BODY);
    assertThat(replayed.headers()).containsEntry("tenant", "7").doesNotContainKey("mishap_trace");
  }

  @Test
  void lettersOfOneBugAreChosenByItsFingerprint() throws Exception {
    ReleasedLetter.store(broker, queue);
    broker.send(queue, "locked1", "lost", "locked2");
    Map<String, String> reported = new ConcurrentHashMap<>();
    Worker worker =
        start(
            quick()
                .set("mishap.retry.attempts", "1")
                .push(
                    Stage.REPORT,
                    incident -> {
                      reported.put(incident.exception().getMessage(), incident.fingerprint());
                      return Flow.CONTINUE;
                    }),
            body -> {
              throw body.equals("lost") ? new IOException(body) : new IllegalStateException(body);
            });
    letters(4);
    worker.close();
    String locked = reported.get("locked1");

    assertThat(deadLetters().letters())
        .allSatisfy(letter -> assertThat(letter.origin()).doesNotContainKey("fingerprint"))
        .extracting(Letter::fingerprint)
        .containsExactly("", locked, reported.get("lost"), locked);
    assertThat(deadLetters().resend(letter -> letter.fingerprint().equals(locked)).replayed())
        .isEqualTo(2);
    assertThat(deadLetters().list())
        .extracting(DeadLetter::message)
        .containsExactly(ReleasedLetter.READ.message(), "lost");
    assertThat(broker.peek(queue))
        .allSatisfy(sent -> assertThat(sent.headers()).doesNotContainKey("mishap_fingerprint"));
  }

  @Test
  void listingShowsTheOriginAndThePayload() throws Exception {
    broker.send(queue, List.of("bad1"), Map.of("tenant", "7"));
    start(quick(), BrokerFixture::rejectBad);
    letters(1);
    Letter<?> letter = deadLetters().letters().get(0);
    assertThat(letter.origin()).containsAllEntriesOf(origin());
    assertThat(letter.payload()).asString(UTF_8).isEqualTo("bad1");
    assertThat(Client.text(letter.message())).isEqualTo("bad1");
    assertThat(letter.headers()).containsEntry("tenant", "7").doesNotContainKey("mishap_code");
    assertThat(letter.toString()).contains("BAD1", queue).doesNotContain("bad1");
  }

  @Test
  void replayIntoAHandlerPublishesNothingAndKeepsWhatFailsAgain() throws Exception {
    broker.send(queue, "bad1", "bad2", "bad3", "bad4");
    start(quick(), BrokerFixture::rejectBad);
    letters(4);
    assertLeftAfterClose(0);
    log.clear();
    Replay replay =
        deadLetters()
            .replayInto(
                message -> {
                  handled.add(Client.text(message));
                  if (handled.size() == 2) {
                    throw new IOException("Still no carrier");
                  }
                },
                letter -> !letter.failure().code().equals("BAD4"));
    assertThat(handled).containsExactly("bad1", "bad2", "bad3");
    assertThat(replay.replayed()).isEqualTo(2);
    assertThat(replay.left())
        .singleElement()
        .satisfies(
            left -> {
              assertThat(left.letter().code()).isEqualTo("BAD2");
              assertThat(left.reason()).endsWith(Fixtures.idIn(log.messages().get(0)));
            });
    assertThat(log.text()).contains("Still no carrier");
    assertThat(broker.unacknowledged(queue)).isZero();
    assertThat(deadLetters().discard(letter -> letter.failure().code().equals("BAD4"))).isOne();
    assertThat(deadLetters().letters())
        .singleElement()
        .satisfies(
            letter -> {
              assertThat(letter.payload()).asString(UTF_8).isEqualTo("bad2");
              assertThat(letter.origin().keySet()).containsAll(origin().keySet());
            });
  }

  @Tag("ci")
  @Test
  void noNumberOfListingsOrFailedReplaysDestroysALetter() throws Exception {
    broker.send(queue + "-dlt", List.of("a", "b", "c"), Map.of("mishap_code", "BAD"));
    for (int i = 0; i < 22; i++) {
      assertThat(deadLetters().list()).hasSize(3);
      assertThat(deadLetters().replayInto(message -> rejectBad("bad"), letter -> true).left())
          .hasSize(3);
      assertThatThrownBy(() -> deadLetters().replay(letter -> letter.code().charAt(9) == 0))
          .isInstanceOf(StringIndexOutOfBoundsException.class);
    }
    assertThat(letters(3)).extracting(Broker.Stored::body).containsExactly("a", "b", "c");
    assertThat(deadLetters().list()).extracting(DeadLetter::code).containsOnly("BAD");
  }

  @Test
  void sourcesThatShareADestinationEachGetTheirOwnLettersBack() throws Exception {
    String shared = "parked_" + queue;
    List<Client.Setup> setups = new ArrayList<>();
    for (String source : List.of(queue + "a", queue + "b")) {
      queue = source;
      broker.send(queue, "bad" + setups.size());
      setups.add(setup(quick(), name -> shared));
      start(setups.get(setups.size() - 1).worker().build(BrokerFixture::rejectBad));
    }
    eventually(() -> assertThat(broker.peek(shared)).hasSize(2));
    assertLeftAfterClose(0);
    assertThat(setups.get(1).letters().resend(letter -> true)).isEqualTo(new Replay(1, List.of()));
    assertThat(broker.unacknowledged(queue)).isOne();
    assertThat(setups.get(0).letters().list()).extracting(DeadLetter::code).containsExactly("BAD0");
  }

  @Test
  void letterThatNamesNoSourceIsNeitherResentNorDiscardedFromASharedDestination() throws Exception {
    broker.send("parked_" + queue, "bare");
    DeadLetterQueue<?> letters = setup(quick(), source -> "parked_" + source).letters();
    assertThat(letters.resend(letter -> true).left()).hasSize(1);
    assertThat(letters.discard(letter -> true)).isZero();
    assertThat(letters.replayInto(message -> {}, letter -> true).replayed()).isOne();
  }

  @Test
  void destinationThatTheWorkerReadsOrThatHasNoNameIsRefused() {
    assertThatThrownBy(() -> setup(quick(), source -> source).worker().build(body -> {}))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("which this worker reads");
    assertThatThrownBy(() -> setup(quick(), source -> null).worker().build(body -> {}))
        .hasMessage("deadLetterTo gives no name for " + queue);
  }
}
