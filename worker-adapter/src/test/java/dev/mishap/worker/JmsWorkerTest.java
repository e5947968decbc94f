package dev.mishap.worker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.worker.jms.JmsWorker;
import jakarta.jms.JMSContext;
import jakarta.jms.TextMessage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JmsWorkerTest extends WorkerContract<ArtemisBroker> {
  @Override
  ArtemisBroker create(Path folder) {
    return new ArtemisBroker(folder);
  }

  @Test
  void deadLetterKeepsItsTypeAndThePayloadIsLoggedOnRequest() throws Exception {
    try (JMSContext context = Client.jms(broker.port()).createContext()) {
      context
          .createProducer()
          .setProperty("count", 7)
          .setJMSCorrelationID("c-1")
          .send(context.createQueue(queue), "bad {\"password\":\"hunter2\"}");
      start(
          JmsWorker.builder(Mishap.create(), Client.jms(broker.port()))
              .queue(queue)
              .logPayload()
              .build(message -> rejectBad("bad")));
      TextMessage letter =
          (TextMessage) context.createConsumer(context.createQueue(queue + "-dlt")).receive(40_000);
      assertThat(
              List.of(
                  letter.getText(),
                  letter.getObjectProperty("count"),
                  letter.getJMSCorrelationID()))
          .containsExactly("bad {\"password\":\"hunter2\"}", 7, "c-1");
      assertThat(log.text()).contains("payload=bad {\"password\":\"********\"}");
    }
  }

  @Test
  void listLongerThanTheClientsWindowIsWhole() throws Exception {
    broker.send(
        queue + "-dlt", Collections.nCopies(300, "x"), Map.of("mishap_trace", "t".repeat(4000)));
    assertThat(broker.client().deadLetters(broker.port(), queue).list().size()).isEqualTo(300);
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
}
