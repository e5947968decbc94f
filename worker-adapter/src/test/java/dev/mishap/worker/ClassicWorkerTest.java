package dev.mishap.worker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.Fixtures;
import dev.mishap.worker.jms.JmsWorker;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import java.nio.file.Path;
import org.apache.activemq.ActiveMQConnectionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClassicWorkerTest extends JmsContract<ClassicBroker> {
  @Override
  ClassicBroker create(Path folder) {
    return new ClassicBroker(folder, Fixtures.freePort());
  }

  @Override
  ConnectionFactory reconnecting() {
    return new ActiveMQConnectionFactory(
        "failover:(tcp://127.0.0.1:" + broker.port() + ")?maxReconnectDelay=200");
  }

  @Test
  void optionsInTheNameStayOutOfTheLettersDestination() throws Exception {
    broker.send(queue, "bad", "good");
    JmsWorker.Builder builder = builder(queue + "?consumer.prefetchSize=1&consumer.priority=3");
    startRejecting(builder);
    assertThat(letters(1).get(0).headers()).containsEntry("mishap_source", queue);
    eventually(() -> assertThat(seen).containsExactly("bad", "good"));
    assertLeftAfterClose(0);
    assertThat(builder.deadLetters().replay(letter -> true)).isOne();
    assertThat(broker.unacknowledged(queue)).isOne();
  }

  @Test
  void eachQueueOfAListHasItsOwnLetters() throws Exception {
    broker.send(queue + "a", "bad1");
    broker.send(queue, "bad2");
    JmsWorker.Builder builder = builder(queue + "a," + queue);
    startRejecting(builder);
    eventually(() -> assertThat(builder.deadLetters().list()).hasSize(2));
    assertThat(letters(1).get(0).body()).isEqualTo("bad2");
    assertLeftAfterClose(0);
    assertThat(builder.deadLetters().replay(letter -> true)).isEqualTo(2);
    assertThat(broker.peek(queue + "a")).extracting(Broker.Stored::body).containsExactly("bad1");
    assertThat(stopReason(startRejecting(builder(queue + "," + queue + "-dlt"))))
        .contains("which this worker reads");
  }

  @Test
  void letterOfAWildcardGoesBackToItsOwnQueue() throws Exception {
    broker.send(queue + ".eu", "bad");
    JmsWorker.Builder builder = builder(queue + ".>").deadLetterTo(queue + "-dlt");
    Worker worker = startRejecting(builder);
    letters(1);
    worker.close();
    assertThat(builder.deadLetters().replay(letter -> true)).isOne();
    assertThat(broker.unacknowledged(queue + ".eu")).isOne();
  }

  @ParameterizedTest
  @ValueSource(ints = {500, 550, 600, 650, 700, 800, 1000})
  void messageJustUnderTheFrameSizeIsDeadLetteredWhole(int spare) throws Exception {
    String body = "x".repeat(ClassicBroker.LARGEST_FRAME - spare);
    broker.send(queue, body);
    start(quick(), text -> rejectBad("bad"));
    assertThat(letters(1).get(0).body().equals(body)).isTrue();
    assertThat(letters(1).get(0).headers()).doesNotContainKey("mishap_padding");
    assertLeftAfterClose(0);
  }

  @Test
  void refusalInUnknownWordsIsReportedAndTheMessageIsKept() throws Exception {
    broker.refusals.put(queue + "-dlt", () -> new JMSException("Das darfst du nicht"));
    broker.send(queue, "bad");
    Worker worker = start(quick(), BrokerFixture::rejectBad);

    eventually(() -> assertThat(worker.state().reason()).startsWith("cannot send a dead letter"));
    assertThat(log.text()).contains("will try again", "Das darfst du nicht");
    assertLeftAfterClose(1);
  }

  @Test
  void missingRightStopsTheWorkerWithTheCure() throws Exception {
    broker.refusals.put(queue + "-dlt", () -> new SecurityException("Not authorized to write"));
    broker.send(queue, "bad");
    // More restarts than the broker allows deliveries.
    for (int i = 0; i < 9; i++) {
      assertThat(stopReason(start(quick(), BrokerFixture::rejectBad)))
          .contains(queue + "-dlt", "denies the right", "allow this user to send to it");
    }
    assertLeftAfterClose(1);
  }
}
