package dev.mishap.worker;

import static org.assertj.core.api.Assertions.assertThat;

import com.rabbitmq.client.AMQP;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("ci")
class RabbitWorkerTest extends WorkerContract<RabbitBroker> {
  @Override
  RabbitBroker create(Path folder) {
    return new RabbitBroker(folder);
  }

  @Test
  void letterThatIsConfirmedButNotRoutedIsSentAgain() throws Exception {
    broker.send(queue, "bad1");
    start(quick(), WorkerContract::rejectBad);
    letters(1);
    broker.on(channel -> channel.queueDelete(queue + "-dlt"));
    broker.send(queue, "bad2");
    assertThat(letters(1).get(0).body()).isEqualTo("bad2");
    assertThat(log.text()).contains("There is no queue " + queue + "-dlt");
  }

  @Test
  void deadLetterNeitherExpiresNorIsCopied() throws Exception {
    broker.send(queue + "-cc");
    broker.send(
        queue,
        List.of("bad"),
        new AMQP.BasicProperties.Builder()
            .expiration("60000")
            .headers(Map.of("CC", List.of(queue + "-cc")))
            .build());
    start(quick(), WorkerContract::rejectBad);
    assertThat(letters(1).get(0).headers()).containsEntry("x-original-expiration", "60000");
    assertThat(broker.unacknowledged(queue + "-cc")).isEqualTo(1);
  }
}
