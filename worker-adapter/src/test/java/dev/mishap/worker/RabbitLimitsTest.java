package dev.mishap.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.rabbitmq.client.ConnectionFactory;
import dev.mishap.testing.Fixtures;
import dev.mishap.worker.WorkerState.Status;
import dev.mishap.worker.rabbit.RabbitWorker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A broker with a short time-out, and a user who may only read. */
@Tag("ci")
class RabbitLimitsTest extends BrokerFixture<RabbitBroker> {
  private static final String PASSWORD = "pw" + System.nanoTime();

  @Override
  RabbitBroker create(Path folder) throws IOException {
    Path definitions =
        Fixtures.write(
            folder.resolve("definitions.json"),
            """
            {"vhosts": [{"name": "/"}],
             "users": [{"name": "guest", "password": "guest", "tags": ""},
                       {"name": "reader", "password": "%s", "tags": ""}],
             "permissions": [
               {"user": "guest", "vhost": "/", "configure": ".*", "write": ".*", "read": ".*"},
               {"user": "reader", "vhost": "/", "configure": "^$", "write": "^$", "read": ".*"}]}
            """
                .formatted(PASSWORD));
    return new RabbitBroker(
        folder,
        RabbitBroker.QUORUM,
        """
        consumer_timeout = 2500
        load_definitions = %s
        """
            .formatted(definitions));
  }

  private RabbitWorker.Builder asReader() {
    ConnectionFactory factory = Client.rabbit(broker.port());
    factory.setUsername("reader");
    factory.setPassword(PASSWORD);
    return RabbitWorker.builder(quick().build(), factory).queue(queue);
  }

  @Test
  void outageOutlastsTheConsumerTimeout() throws Exception {
    List<String> orders = numbered("order", 40);
    broker.send(queue, orders, Map.of());
    Worker worker =
        start(
            ridingOutages(),
            body -> {
              if (!body.equals("order0")) {
                needDatabase(body);
              }
            });
    // At 50 ms or more apart, these take twice the time-out.
    eventually(() -> assertThat(seen).hasSizeGreaterThan(100));
    databaseDown = false;
    eventually(() -> assertThat(handled).isEqualTo(orders.subList(1, 40)));
    assertThat(worker.state().status()).isEqualTo(Status.RUNNING);
    assertThat(log.events()).hasSize(2);
    assertLeftAfterClose(0);
  }

  @Test
  void handlerSlowerThanTheConsumerTimeoutStillGetsOn() throws Exception {
    broker.send(queue, "slow", "next");
    start(quick(), body -> Thread.sleep(body.equals("slow") ? 4000 : 0));
    eventually(() -> assertThat(seen).containsSubsequence("slow", "slow").contains("next"));
    assertLeftAfterClose(0);
    assertThat(log.text()).contains("longer than the broker's consumer_timeout");
  }

  @Test
  void missingRightsStopTheWorkerWithTheCure() throws Exception {
    broker.send(queue, "bad");
    assertThat(stopReason(start(asReader().build(delivery -> rejectBad("bad")))))
        .contains(queue + "-dlt", "may not declare it");
    broker.send(queue + "-dlt");
    assertThat(stopReason(start(asReader().build(delivery -> rejectBad("bad")))))
        .contains("write permission on amq.default");
    assertThat(log.text())
        .contains("cannot tell when a message kills the process")
        .doesNotContain("does not know the words");
    assertLeftAfterClose(1);
  }

  @Test
  void userWhoCouldNotPutLettersBackTakesNoneFromAQuorumQueue() throws Exception {
    broker.send(queue + "-dlt", "letter");
    assertThatThrownBy(() -> asReader().deadLetters().list())
        .hasMessageContaining("write permission on amq.default");
    assertThat(
            broker.<Boolean>on(
                channel -> channel.basicGet(queue + "-dlt", true).getEnvelope().isRedeliver()))
        .isFalse();
  }

  @Test
  void workerDrainsItsQueueWhileTheBrokerBlocksPublishers() throws Exception {
    broker.send(queue, "good1", "good2", "good3", "bad");
    assertThat(broker.peek(queue)).hasSize(4);
    broker.send(queue + "-dlt");
    broker.control("set_vm_memory_high_watermark", "0.000001");
    try {
      Worker worker = start(quick(), BrokerFixture::rejectBad);
      eventually(() -> assertThat(seen).hasSize(4));
      eventually(() -> assertThat(worker.state().reason()).startsWith("cannot send a dead letter"));
    } finally {
      broker.control("set_vm_memory_high_watermark", "0.4");
    }
    letters(1);
    assertLeftAfterClose(0);
  }
}
