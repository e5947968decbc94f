package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Connection;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.MessageProperties;
import dev.mishap.testing.Fixtures;
import dev.mishap.worker.internal.vendor.rabbit.ChannelConsumers;
import dev.mishap.worker.internal.vendor.rabbit.ReplyTexts;
import dev.mishap.worker.rabbit.RabbitGuard;
import dev.mishap.worker.rabbit.RabbitWorker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("ci")
class RabbitWorkerTest extends WorkerContract<RabbitBroker> {
  @Override
  RabbitBroker create(Path folder) {
    return new RabbitBroker(folder, Map.of(), "");
  }

  @Override
  Map<String, String> origin() {
    return Map.of("queue", queue, "exchange", "", "routing_key", queue);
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

  private RabbitWorker.Builder builder() {
    return RabbitWorker.builder(quick().build(), Client.rabbit(broker.port())).queue(queue);
  }

  @Test
  void letterKeepsItsExchangeAndRoutingKeyThroughAReplay() throws Exception {
    for (String name : List.of(queue, queue + "-other")) {
      broker.send(name);
      broker.on(channel -> channel.queueBind(name, "amq.topic", queue + ".#"));
    }
    broker.on(
        channel -> {
          channel.basicPublish("amq.topic", queue + ".eu", null, "bad".getBytes(UTF_8));
          return null;
        });
    start(
        builder()
            .build(
                delivery -> {
                  seen.add(
                      delivery.getEnvelope().getExchange()
                          + " "
                          + delivery.getEnvelope().getRoutingKey());
                  rejectBad(seen.size() == 1 ? "bad" : "good");
                }));
    letters(1);
    assertThat(deadLetters().letters().get(0).origin())
        .isEqualTo(Map.of("queue", queue, "exchange", "amq.topic", "routing_key", queue + ".eu"));
    assertThat(deadLetters().replay(letter -> true)).isOne();
    eventually(
        () -> assertThat(seen).isEqualTo(Collections.nCopies(2, "amq.topic " + queue + ".eu")));
    assertThat(broker.unacknowledged(queue + "-other")).isOne();
  }

  @ParameterizedTest
  @ValueSource(ints = {700, 300, 40})
  void headersNearTheFrameSizeAreDeadLetteredWhole(int spare) throws Exception {
    int frameMax = broker.on(channel -> channel.getConnection().getFrameMax());
    int size =
        frameMax
            - spare
            - new AMQP.BasicProperties.Builder()
                .deliveryMode(2)
                .headers(Map.of("own", ""))
                .build()
                .toFrame(0, 0)
                .size();
    broker.send(queue, List.of("bad"), Map.of("own", "x".repeat(size)));
    start(quick(), BrokerFixture::rejectBad);
    assertThat(letters(1).get(0).headers().get("own").length()).isEqualTo(size);
    assertLeftAfterClose(0);
    assertThat(log.text()).contains("with only");
    assertThat(deadLetters().replay(letter -> true)).isOne();
  }

  @Test
  void queueWithTheLongestNameHasDeadLetters() throws Exception {
    queue += "é".repeat((255 - queue.length()) / 2);
    broker.send(queue, "bad");
    start(quick(), BrokerFixture::rejectBad);
    eventually(() -> assertThat(deadLetters().list()).hasSize(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"drop-head", "reject-publish"})
  void listingAFullQuorumQueueDestroysNothing(String overflow) throws Exception {
    String destination = queue + "-dlt";
    broker.on(
        channel -> {
          channel.queueDeclare(
              destination,
              true,
              false,
              false,
              Map.of(
                  "x-queue-type",
                  "quorum",
                  "x-delivery-limit",
                  1,
                  "x-max-length",
                  10,
                  "x-overflow",
                  overflow));
          channel.confirmSelect();
          for (String body : numbered("letter", 12)) {
            channel.basicPublish("", destination, null, body.getBytes(UTF_8));
            channel.waitForConfirms();
          }
          return null;
        });
    List<String> first = payloads();
    assertThat(first).hasSizeBetween(10, 12);
    // Enough for a refusal to race with the wait for it.
    for (int i = 0; i < 40; i++) {
      assertThat(payloads()).isEqualTo(first);
    }
  }

  private List<String> payloads() throws Exception {
    return deadLetters().letters().stream()
        .map(letter -> new String(letter.payload(), UTF_8))
        .toList();
  }

  @Test
  void streamOfLettersIsListedButNotReplayed() throws Exception {
    broker.on(
        channel ->
            channel.queueDeclare(
                queue + "-dlt", true, false, false, Map.of("x-queue-type", "stream")));
    broker.send(queue, "bad1", "bad2");
    start(quick(), BrokerFixture::rejectBad);
    eventually(() -> assertThat(payloads()).containsExactly("bad1", "bad2"));
    assertThatThrownBy(() -> deadLetters().replay(letter -> true))
        .hasMessageContaining("is a stream");
  }

  @Test
  void equalMessagesThatAreRedeliveredToSeveralWorkersAreNoCrashLoop() throws Exception {
    broker.send(queue, Collections.nCopies(24, "tick"), Map.of());
    assertThat(broker.peek(queue)).hasSize(24);
    for (int i = 0; i < 6; i++) {
      start(quick(), body -> Thread.sleep(150));
    }
    eventually(() -> assertThat(seen).hasSize(24));
    assertLeftAfterClose(0);
    assertThat(log.events()).isEmpty();
  }

  @Test
  void handlerThatKeepsTheHeapFullStillLetsTheProcessEnd(@TempDir Path folder) throws Exception {
    broker.send(queue, "hoarder", "good");
    assertThat(Mortal.restartUntilDone(broker, queue, folder, 1, List.of("good"))).isEqualTo(3);
    assertThat(folder.resolve("out")).content().contains("-> stop: java.lang.OutOfMemoryError");
  }

  @Test
  void crashMarksOfTheSecondReleaseStillCount() throws Exception {
    queue = "killer";
    broker.send(queue, List.of(ReleasedLetter.BODY), Map.of("tenant", "7"));
    assertThat(broker.peek(queue)).hasSize(1);
    broker.on(
        channel -> {
          String marks = ReleasedLetter.RABBIT_CRASH_QUEUE;
          channel.queueDeclare(
              marks, true, false, false, ReleasedLetter.RABBIT_CRASH_QUEUE_ARGUMENTS);
          channel.confirmSelect();
          for (int i = 0; i < 2; i++) {
            channel.basicPublish(
                "", marks, MessageProperties.MINIMAL_PERSISTENT_BASIC, new byte[0]);
          }
          return channel.waitForConfirms();
        });

    start(quick(), body -> {});

    assertThat(letters(1).get(0).headers()).containsEntry("mishap_code", "MISHAP.CRASH_LOOP");
    assertThat(seen).isEmpty();
  }

  /**
   * Deleting the queue gives the basic.cancel with which RabbitMQ 4.3 ends a time-out, on any
   * version. As there, the channel stays open, and the queue is there when the worker returns.
   */
  @Test
  void workerThatAQuorumQueueCancelsAsksForALongerTimeOut() throws Exception {
    broker.send(queue, "slow");
    start(
        quick(),
        body -> {
          if (body.equals("slow")) {
            broker.on(channel -> channel.queueDelete(queue));
            broker.send(queue, "next");
          }
        });

    eventually(() -> assertThat(seen).containsExactly("slow", "next"));
    boolean quorum = broker.control("list_queues", "name", "type").contains(queue + "\tquorum");
    assertThat(broker.control("list_consumers").contains("x-consumer-timeout")).isEqualTo(quorum);
    assertThat(log.text().contains("longer than the broker's consumer_timeout")).isEqualTo(quorum);
  }

  @Test
  void guardStopsWaitingWhenTheBrokerCancelsItsConsumer() throws Exception {
    broker.send(queue, "order");
    ConnectionFactory factory = Client.rabbit(broker.port());
    MessageHost host =
        new MessageHost() {
          @Override
          public boolean isRunning() {
            return true;
          }

          @Override
          public void stop() {}
        };
    CompletableFuture<Boolean> settled = new CompletableFuture<>();
    try (RabbitGuard guard =
            RabbitGuard.of(ridingOutages().build(), factory, List.of(), queue, host);
        Connection connection = factory.newConnection()) {
      Channel channel = connection.createChannel();
      MessageHandler<String> handler = noting(this::needDatabase);
      channel.basicConsume(
          queue,
          (tag, delivery) ->
              settled.complete(guard.settle(delivery, channel, message -> handler.handle("order"))),
          tag -> {});
      eventually(() -> assertThat(seen).hasSizeGreaterThan(1));

      broker.on(other -> other.queueDelete(queue));

      assertThat(settled.get(40, TimeUnit.SECONDS)).isFalse();
      assertThat(channel.isOpen()).isFalse();
      assertThat(log.text()).contains("The subscription to " + queue + " was cancelled");
    } finally {
      databaseDown = false;
    }
  }

  @Test
  void clientStillKeepsItsConsumersWhereMishapCountsThem() throws Exception {
    broker.send(queue);
    int count =
        broker.on(
            channel -> {
              channel.basicConsume(queue, (tag, delivery) -> {}, tag -> {});
              return new ChannelConsumers().count(channel);
            });

    assertThat(count).isOne();
    assertThat(log.events()).isEmpty();
  }

  @Test
  void brokerStillNamesAQueuesTypeAndItsExclusiveUse() throws Exception {
    String quorum = queue + "-quorum";
    broker.on(
        channel ->
            channel.queueDeclare(queue, true, false, false, Map.of("x-queue-type", "classic")));
    broker.on(channel -> channel.queueDeclare(quorum, true, false, false, RabbitBroker.QUORUM));
    Map<String, Object> streamOnly = Map.of("x-stream-offset", "next");
    ReplyTexts texts = new ReplyTexts();

    assertThat(texts.namesClassicQueue(refusedSubscription(queue, streamOnly), queue)).isTrue();
    assertThat(texts.namesClassicQueue(refusedSubscription(quorum, streamOnly), quorum)).isFalse();
    AMQP.Channel.Close inUse =
        broker.on(
            channel -> {
              channel.basicConsume(
                  queue, false, "", false, true, null, (tag, delivery) -> {}, tag -> {});
              return refusedSubscription(queue, Map.of());
            });
    assertThat(inUse.getReplyCode()).isEqualTo(AMQP.ACCESS_REFUSED);
    assertThat(texts.isExclusiveUse(inUse)).isTrue();
    assertThat(log.events()).isEmpty();
  }

  private AMQP.Channel.Close refusedSubscription(String name, Map<String, Object> arguments)
      throws Exception {
    return broker.on(
        channel -> {
          assertThatThrownBy(
                  () ->
                      channel.basicConsume(
                          name, false, arguments, (tag, delivery) -> {}, tag -> {}))
              .isInstanceOf(IOException.class);
          return (AMQP.Channel.Close) channel.getCloseReason().getReason();
        });
  }

  @Test
  void longRunOfRedeliveredMessagesIsNotMarkedOneByOne() throws Exception {
    List<String> orders = numbered("order", 100);
    broker.send(queue, orders, Map.of());
    assertThat(broker.peek(queue)).hasSize(100);
    start(
        quick(),
        body -> {
          if (body.equals("order0") || body.equals("order50")) {
            handled.add(
                body + " " + broker.control("list_queues", "name").contains(queue + "-crash-"));
          }
        });
    eventually(() -> assertThat(seen).containsExactlyInAnyOrderElementsOf(orders));
    assertThat(handled).containsExactly("order0 true", "order50 false");
  }

  @Test
  void workerAndListingUseWhicheverAddressAnswers() throws Exception {
    broker.send(queue, "bad");
    String down = "127.0.0.1:" + Fixtures.freePort();
    RabbitWorker.Builder builder =
        RabbitWorker.builder(quick().build(), Client.rabbit(Fixtures.freePort()))
            .queue(queue)
            .addresses(down + ", 127.0.0.1:" + broker.port(), down);
    start(builder.build(delivery -> rejectBad("bad")));
    eventually(() -> assertThat(builder.deadLetters().list()).hasSize(1));
    assertThat(log.events()).hasSize(1);
    // In a cluster, the letters of a replicated queue are replicated too.
    String queues = broker.control("list_queues", "name", "type");
    assertThat(queues)
        .contains(queue + "-dlt\t" + (queues.contains(queue + "\tquorum") ? "quorum" : "classic"));
    assertThatThrownBy(() -> builder.addresses(down, "amqp://node2"))
        .hasMessage("Address 2 is not of the form host or host:port");
  }
}
