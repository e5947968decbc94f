package dev.mishap.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.testing.Fixtures;
import dev.mishap.worker.WorkerState.Status;
import jakarta.jms.ConnectionFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.core.settings.impl.AddressFullMessagePolicy;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ArtemisWorkerTest extends JmsContract<ArtemisBroker> {
  @Override
  ArtemisBroker create(Path folder) {
    return new ArtemisBroker(folder, Fixtures.freePort());
  }

  @Override
  ConnectionFactory reconnecting() {
    return new ActiveMQConnectionFactory(
        Client.artemisUrl(broker.port())
            + "&reconnectAttempts=-1&initialConnectAttempts=-1&retryInterval=200");
  }

  private void createQueue(String address, String name, RoutingType type) throws Exception {
    broker
        .server()
        .createQueue(
            QueueConfiguration.of(name)
                .setAddress(address)
                .setRoutingType(type)
                .setAutoCreateAddress(true));
  }

  @Test
  void letterOfAQueueOnAnAddressTakesNoGoodMessageFromThatAddress() throws Exception {
    String shop = "shop" + queue;
    createQueue(shop, queue, RoutingType.ANYCAST);
    broker.send(shop + "::" + queue, "bad");
    Worker worker = startRejecting(builder(shop + "::" + queue));
    letters(1);
    List<String> good = numbered("good", 10);
    broker.send(shop + "::" + queue, good, Map.of());
    eventually(() -> assertThat(seen).containsAll(good));
    worker.close();
    assertThat(
            broker
                .server()
                .bindingQuery(org.apache.activemq.artemis.api.core.SimpleString.of(shop))
                .getQueueNames())
        .hasSize(1);
    assertThat(builder(shop + "::" + queue).deadLetters().replay(letter -> true)).isOne();
    assertThat(broker.unacknowledged(queue)).isOne();
    for (String destination : List.of(shop, shop + "::dead")) {
      assertThatThrownBy(
              () -> builder(shop + "::" + queue).deadLetterTo(destination).build(message -> {}))
          .hasMessageContaining("which this worker reads");
    }
  }

  @Test
  void letterQueueThatTheFirstReleasePutOnTheAddressStillGetsAndGivesLetters() throws Exception {
    String shop = "shop" + queue;
    createQueue(shop, queue, RoutingType.ANYCAST);
    createQueue(shop, queue + "-dlt", RoutingType.ANYCAST);
    ReleasedLetter.store(broker, shop + "::" + queue);
    broker.send(shop + "::" + queue, "bad");
    Worker worker = startRejecting(builder(shop + "::" + queue));
    eventually(() -> assertThat(broker.unacknowledged(queue + "-dlt")).isEqualTo(2));
    worker.close();
    assertThat(builder(shop + "::" + queue).deadLetters().replay(letter -> true)).isEqualTo(2);
    assertThat(broker.unacknowledged(queue)).isEqualTo(2);
  }

  @Test
  void replayReachesAQueueThatIsNamedWithoutItsAddress() throws Exception {
    createQueue("shop" + queue, queue, RoutingType.ANYCAST);
    ReleasedLetter.store(broker, queue);
    assertThat(deadLetters().replay(letter -> true)).isOne();
    assertThat(broker.unacknowledged(queue)).isOne();
  }

  @Test
  void replayToASubscriptionReachesNoOtherSubscription() throws Exception {
    String events = "events" + queue;
    createQueue(events, queue, RoutingType.MULTICAST);
    createQueue(events, queue + "other", RoutingType.MULTICAST);
    broker.on(
        session -> {
          var message = session.createBytesMessage();
          message.writeBytes(new byte[] {'b', 'a', 'd'});
          session.createProducer(session.createTopic(events)).send(message);
        });
    Worker worker = startRejecting(builder(events + "::" + queue));
    letters(1);
    worker.close();
    assertThat(builder(events + "::" + queue).deadLetters().replay(letter -> true)).isOne();
    assertThat(List.of(broker.unacknowledged(queue), broker.unacknowledged(queue + "other")))
        .containsExactly(1L, 1L);
  }

  @Tag("ci")
  @Test
  void fullDestinationUsesUpNoDeliveries() throws Exception {
    String destination = queue + "-dlt";
    broker
        .server()
        .getAddressSettingsRepository()
        .addMatch(
            destination,
            new AddressSettings()
                .setMaxSizeMessages(1)
                .setAddressFullMessagePolicy(AddressFullMessagePolicy.FAIL));
    broker.send(destination, "filling");
    broker.send(queue, "bad");
    Worker worker = start(quick(), BrokerFixture::rejectBad);
    eventually(
        () ->
            assertThat(log.messages())
                .filteredOn(line -> line.contains("cannot send") || line.contains("repeats"))
                .hasSizeGreaterThan(3));
    assertThat(worker.state().status()).isEqualTo(Status.RECOVERING);
    assertThat(seen).hasSizeLessThan(3);
    broker.server().locateQueue(destination).deleteAllReferences();
    eventually(
        () ->
            assertThat(broker.peek(destination))
                .extracting(Broker.Stored::body)
                .containsExactly("bad"));
    assertLeftAfterClose(0);
  }

  @Test
  void propertiesThatFillARecordOfTheJournalAreDeadLetteredWhole() throws Exception {
    int fits = 1;
    for (int step = 1 << 18; step > 64; step /= 2) {
      try {
        broker.send(queue + "-probe", List.of("bad"), Map.of("own", "x".repeat(fits + step)));
        fits += step;
      } catch (jakarta.jms.JMSException tooLarge) {
        // Then a smaller step is tried.
      }
    }
    broker.send(queue, List.of("bad"), Map.of("own", "x".repeat(fits)));
    start(quick(), BrokerFixture::rejectBad);
    eventually(() -> assertThat(log.text()).contains("with only"));
    assertThat(letters(1).get(0).headers().get("own").length()).isEqualTo(fits);
    assertLeftAfterClose(0);
  }
}
