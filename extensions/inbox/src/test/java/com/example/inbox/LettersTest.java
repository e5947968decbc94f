package com.example.inbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.mishap.inbox.BugQuery;
import dev.mishap.testing.InboxClient;
import dev.mishap.worker.DeadLetterQueue;
import dev.mishap.worker.Letter;
import dev.mishap.worker.Replay;
import dev.mishap.worker.jms.JmsWorker;
import jakarta.jms.JMSContext;
import jakarta.jms.Message;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Predicate;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** On a real broker. The starter's tests do the same on Kafka and RabbitMQ. */
class LettersTest extends InboxFixture {
  private final EmbeddedActiveMQ broker = new EmbeddedActiveMQ();
  private final ActiveMQConnectionFactory factory = new ActiveMQConnectionFactory("vm://0");
  private final List<String> shipped = new CopyOnWriteArrayList<>();
  private volatile boolean fixed;
  private JmsWorker worker;
  private DeadLetterQueue<Message> queue;
  private Shop shop;
  private InboxClient client;

  @BeforeEach
  void startWorker() throws Exception {
    ConfigurationImpl configuration = new ConfigurationImpl();
    configuration
        .setSecurityEnabled(false)
        .setPersistenceEnabled(false)
        .addAcceptorConfiguration("vm", "vm://0");
    broker.setConfiguration(configuration).start();
    url = Server.of("sqlite").create();
    shop = start(WITH_PASSWORD, "retry.attempts=1");
    client = serve(shop).signedIn();
    JmsWorker.Builder orders = JmsWorker.builder(shop.mishap(), factory).queue("orders");
    queue = orders.deadLetters();
    worker = orders.build(message -> handle(message.getBody(String.class)));
    new Thread(worker).start();
  }

  @AfterEach
  void stopWorker() throws Exception {
    worker.close();
    factory.close();
    broker.stop();
  }

  private void handle(String order) {
    RuntimeException thrown = Shop.thrownIn(order.split("-", -1)[0], "Cannot " + order);
    if (fixed) {
      shipped.add(order);
    } else if (order.startsWith("wrap")) {
      LoggerFactory.getLogger("com.example.Orders").error("Failed", thrown);
      throw new UnsupportedOperationException(thrown);
    } else {
      throw thrown;
    }
  }

  @Test
  void exactlyTheLettersThatWereConfirmedAreReplayed() throws Exception {
    shop.inbox().addDeadLetters("orders", queue);
    send("ship-1", "print-1", "ship-2");
    String letters = letters("ship");
    String upTo = client.json(letters).get("upTo").asText();
    assertThat(client.get(letters.replace("/letters", "")).body()).contains("2 dead letters");
    assertThat(client.get(letters + "?confirm=replay").body())
        .contains("Replay 2 dead letters?", upTo);
    send("ship-late");
    fixed = true;

    for (String slip :
        List.of(
            "{}", "{\"confirm\": true, \"upTo\": null}", "{\"confirm\": true, \"upto\": \"x\"}")) {
      assertThat(client.post("/api" + letters + "/replay", slip).statusCode()).isEqualTo(400);
    }
    assertThat(client.post(letters + "/replay", "confirm=true&upTo=" + upTo).statusCode())
        .isEqualTo(303);
    soon()
        .until(() -> shipped.size() == 2 && client.get(letters).body().contains("Replayed 2 of 2"));
    assertThat(shipped).containsExactly("ship-1", "ship-2");
    assertThat(client.json(letters).get("count").asInt()).isOne();
    assertThat(client.json(letters.replace("/letters", "")).at("/history/0").toString())
        .contains("letters_replayed", "\"by\":\"mishap\"");
  }

  @Test
  void aBugThatWasLoggedAndWrappedHasItsLettersToDiscard() throws Exception {
    shop.inbox().addDeadLetters("orders", queue);
    send("wrap-1", "print-1", "wrap-2");
    String letters = letters("wrap");
    assertThat(client.json(letters.replace("/letters", "")).at("/letters/count").asInt())
        .isEqualTo(2);
    assertThat(client.post("/api" + letters + "/discard", "{\"confirm\": true}").statusCode())
        .isEqualTo(202);
    assertThat(finished(letters).at("/run/done").asInt()).isEqualTo(2);
    assertThat(queue.list()).singleElement().asString().contains("print-1");
    assertThat(client.post("/api" + letters + "/replay", "{\"confirm\": true}").statusCode())
        .isEqualTo(409);
  }

  @Test
  @SuppressWarnings("unchecked")
  void aRunShowsItsProgressAndWhatStayedAndIsTheOnlyOneAcrossInstances() throws Exception {
    CountDownLatch slow = new CountDownLatch(1);
    // Stands for a source that takes its time over the first letter, and then refuses it.
    DeadLetterQueue<?> refusing =
        (DeadLetterQueue<?>)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {DeadLetterQueue.class},
                (proxy, method, arguments) -> {
                  for (Letter<Message> letter : queue.letters()) {
                    if (((Predicate<Letter<?>>) arguments[0]).test(letter)) {
                      slow.await();
                      return new Replay(
                          0, List.of(new Replay.Left(letter.failure(), "it is too large")));
                    }
                  }
                  return new Replay(0, List.of());
                });
    shop.inbox().addDeadLetters("orders", refusing);
    Shop twin = start(WITH_PASSWORD);
    twin.inbox().addDeadLetters("orders", queue);
    InboxClient other = serve(twin).signedIn();
    send("ship-1", "ship-2");
    String letters = letters("ship");
    String replay = "/api" + letters + "/replay";

    client.post(replay, "{\"confirm\": true}");
    soon().until(() -> client.get(letters).body().contains("Replaying: 1 of 2"));
    assertThat(client.get(letters).headers().firstValue("Refresh")).isPresent();
    assertThat(client.post(replay, "{\"confirm\": true}").statusCode()).isEqualTo(409);
    assertThat(other.post(replay, "{\"confirm\": true}").statusCode()).isEqualTo(409);
    slow.countDown();

    assertThat(finished(letters).at("/run/left/0/reason").asText()).isEqualTo("it is too large");
    assertThat(client.get(letters).body()).contains("stays: it is too large");
    fixed = true;
    assertThat(other.post(replay, "{\"confirm\": true}").statusCode()).isEqualTo(202);
    soon().until(() -> shipped.size() == 2);
  }

  @Test
  void aBrokerThatIsDownIsNamedAndWithoutQueuesThereAreNoLetters() throws Exception {
    send("ship-1");
    String letters = letters("ship");
    assertThat(client.get("/api" + letters).statusCode()).isEqualTo(404);
    try (ActiveMQConnectionFactory down = new ActiveMQConnectionFactory("vm://9")) {
      shop.inbox()
          .addDeadLetters(
              "returns", JmsWorker.builder(shop.mishap(), down).queue("returns").deadLetters());
      soon()
          .until(
              () ->
                  client.get(letters).body().contains("The letters of returns cannot be counted"));
    }
  }

  private void send(String... orders) throws IOException {
    for (String order : orders) {
      pass(Duration.ofSeconds(1));
      try (JMSContext context = factory.createContext()) {
        context.createProducer().send(context.createQueue("orders"), order);
      }
      // Artemis refuses the listing if the worker is creating the queue at that moment.
      soon().ignoreExceptions().until(() -> queue.list().toString().contains(order));
    }
  }

  private String letters(String method) {
    return "/bugs/"
        + shop.inbox().bugs(BugQuery.all().text("Orders." + method)).get(0).fingerprint()
        + "/letters";
  }

  private JsonNode finished(String letters) {
    return soon().until(() -> client.json(letters), state -> !state.at("/run/running").asBoolean());
  }
}
