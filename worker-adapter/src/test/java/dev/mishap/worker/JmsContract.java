package dev.mishap.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.Mishap;
import dev.mishap.worker.WorkerState.Status;
import dev.mishap.worker.jms.JmsWorker;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.MapMessage;
import jakarta.jms.Message;
import jakarta.jms.TextMessage;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.messaginghub.pooled.jms.JmsPoolConnectionFactory;
import org.springframework.jms.connection.CachingConnectionFactory;

/** What the JMS worker promises on every provider. */
abstract class JmsContract<B extends JmsBroker> extends WorkerContract<B> {
  /** Returns a factory whose connections hide that the broker is gone, and wait for it. */
  abstract ConnectionFactory reconnecting();

  @Override
  Map<String, String> origin() {
    return Map.of("queue", queue);
  }

  JmsWorker.Builder builder(String name) {
    return JmsWorker.builder(quick().build(), broker.factory()).queue(name);
  }

  Worker startRejecting(JmsWorker.Builder builder) {
    return start(
        builder.build(message -> noting(BrokerFixture::rejectBad).handle(Client.text(message))));
  }

  @Test
  void deadLetterKeepsItsTypeAndThePayloadIsLoggedOnRequest() throws Exception {
    String text = "bad {\"password\":\"hunter2\"}";
    broker.on(
        session -> {
          Message message = session.createTextMessage(text);
          message.setIntProperty("count", 7);
          message.setJMSCorrelationID("c-1");
          MapMessage map = session.createMapMessage();
          map.setInt("order", 7);
          for (Message each : List.of(message, map)) {
            session.createProducer(session.createQueue(queue)).send(each);
          }
        });
    start(builder(queue).logPayload().build(message -> rejectBad("bad")));
    eventually(() -> assertThat(deadLetters().list()).hasSize(2));
    List<Letter<Message>> letters = builder(queue).deadLetters().letters();
    TextMessage letter = (TextMessage) letters.get(0).message();
    assertThat(
            List.of(
                letter.getText(), letter.getObjectProperty("count"), letter.getJMSCorrelationID()))
        .containsExactly(text, 7, "c-1");
    assertThat(letters.get(1).payload()).isNull();
    assertThat(((MapMessage) letters.get(1).message()).getInt("order")).isEqualTo(7);
    assertThat(log.text()).contains("payload=bad {\"password\":\"********\"}");
  }

  @Test
  void listLongerThanAWindowOrAPageIsWholeAndItsLastLetterReplays() throws Exception {
    broker.send(
        queue + "-dlt", Collections.nCopies(999, "x"), Map.of("mishap_trace", "t".repeat(4000)));
    broker.send(queue + "-dlt", List.of("last"), Map.of("mishap_code", "LAST"));
    assertThat(deadLetters().list().size()).isEqualTo(1000);
    assertThat(deadLetters().replay(letter -> letter.code().equals("LAST"))).isOne();
    assertThat(broker.peek(queue)).extracting(Broker.Stored::body).containsExactly("last");
    assertThat(broker.unacknowledged(queue + "-dlt")).isEqualTo(999);
  }

  @Test
  void restartsDuringBackOffsEndInADeadLetterBeforeTheBrokerDropsIt() throws Exception {
    broker.send(queue, "poison");
    for (int i = 1; i <= 7; i++) {
      int deliveries = i;
      Worker worker =
          start(
              quick().set("mishap.retry.backoff", "1h"),
              body -> {
                throw new IOException();
              });
      eventually(() -> assertThat(log.events()).hasSize(deliveries));
      worker.close();
    }
    assertThat(letters(1).get(0).body()).isEqualTo("poison");
  }

  @ParameterizedTest
  @ValueSource(strings = {"caching", "messaginghub", "activemq"})
  void closeFreesEveryMessageUnderAFactoryThatKeepsSessions(String kind) throws Exception {
    CachingConnectionFactory caching = new CachingConnectionFactory(broker.factory());
    JmsPoolConnectionFactory pool = new JmsPoolConnectionFactory();
    pool.setConnectionFactory(broker.factory());
    var classicPool = new org.apache.activemq.jms.pool.PooledConnectionFactory();
    classicPool.setConnectionFactory(broker.factory());
    ConnectionFactory factory =
        Map.of("caching", caching, "messaginghub", pool, "activemq", classicPool).get(kind);
    // The application's other work keeps the shared connection open and started.
    try (var other = factory.createConnection()) {
      other.start();
      List<String> orders = numbered("order", 20);
      broker.send(queue, orders, Map.of());
      JmsWorker.Builder builder = JmsWorker.builder(ridingOutages().build(), factory).queue(queue);
      Worker first = start(builder.build(message -> needDatabase("")));
      awaitStatus(first, Status.RECOVERING);
      first.close();
      broker.send(queue, "bad");
      Worker second = start(quick(), BrokerFixture::rejectBad);
      eventually(() -> assertThat(seen).containsAll(orders).contains("bad"));
      second.close();
      assertThat(builder.deadLetters().replay(letter -> true)).isOne();
      assertThat(broker.peek(queue)).hasSize(1);
      assertThat(log.text()).doesNotContain("Mishap cannot");
    } finally {
      caching.destroy();
      pool.stop();
      classicPool.stop();
    }
  }

  @Test
  void wildcardNeedsADestinationThatItDoesNotMatch() {
    assertThatThrownBy(() -> builder("orders.*").build(message -> {}))
        .hasMessageContaining("need a destination without a wildcard");
    assertThatThrownBy(() -> builder("orders.*").deadLetterTo("orders.dead").build(message -> {}))
        .hasMessageContaining("which this worker reads");
  }

  @Test
  void largeMessageSurvivesBeingASuspectAndALetter() throws Exception {
    String large = "bad" + "x".repeat(400_000);
    broker.send(queue, large);
    for (int i = 0; i < 3; i++) {
      Worker worker = start(ridingOutages(), this::needDatabase);
      awaitStatus(worker, Status.RECOVERING);
      worker.close();
    }
    start(quick(), body -> rejectBad("bad"));
    letters(1);
    assertLeftAfterClose(0);
    assertThat(deadLetters().replay(letter -> true)).isOne();
    seen.addAll(broker.peek(queue).stream().map(Broker.Stored::body).toList());
    assertThat(seen.stream().map(large::equals)).hasSizeGreaterThan(4).containsOnly(true);
  }

  @Tag("ci")
  @Test
  void clientThatReconnectsByItselfDoesNotHideThatTheBrokerIsGone() throws Exception {
    JmsWorker.Builder builder = JmsWorker.builder(Mishap.create(), reconnecting()).queue(queue);
    Worker staying = start(builder.build(message -> seen.add(Client.text(message))));
    Worker leaving = start(builder.build(message -> seen.add(Client.text(message))));
    awaitStatus(staying, Status.RUNNING);
    awaitStatus(leaving, Status.RUNNING);
    broker.stop();
    try {
      Worker late = start(builder.build(message -> seen.add(Client.text(message))));
      assertThatThrownBy(() -> builder.deadLetters().list())
          .hasMessageEndingWith("did not answer for 15 seconds");
      assertThat(Thread.interrupted()).isFalse();
      for (Worker worker : List.of(staying, leaving, late)) {
        awaitStatus(worker, Status.RECOVERING);
      }
      for (Worker worker : List.of(leaving, late)) {
        worker.close();
        assertThat(worker.state()).isEqualTo(new WorkerState(Status.CLOSED, "closed"));
      }
    } finally {
      broker.start();
    }
    broker.send(queue, "after");
    eventually(() -> assertThat(seen).containsExactly("after"));
    awaitStatus(staying, Status.RUNNING);
  }
}
