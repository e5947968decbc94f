package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Connection;
import com.rabbitmq.client.GetResponse;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.LocalRabbit;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * A node of its own, from the script that {@code rabbitmq.server} names, so that it can restart.
 */
final class RabbitBroker implements Broker {
  private final Map<String, Object> arguments;
  private final LocalRabbit node;

  /** The limit is what RabbitMQ 4 has by default, and 3 has not. */
  static final Map<String, Object> QUORUM =
      Map.of("x-queue-type", "quorum", "x-delivery-limit", 20);

  /** Takes the arguments of the queues that it declares, and more lines for its configuration. */
  RabbitBroker(Path folder, Map<String, Object> arguments, String settings) {
    this.arguments = arguments;
    this.node = new LocalRabbit(folder, settings);
  }

  /** Uses the script that {@code rabbitmq.newest} names, if it names one. */
  RabbitBroker newest() {
    node.useNewest();
    return this;
  }

  @Override
  public void start() throws Exception {
    node.start();
    await()
        .atMost(Duration.ofSeconds(90))
        .ignoreExceptions()
        .until(() -> !node.isAlive() || on(Channel::isOpen));
    assertThat(node.isAlive()).as(node.output()).isTrue();
  }

  @Override
  public void stop() throws InterruptedException {
    node.stop();
  }

  @Override
  public void kill() throws InterruptedException {
    node.kill();
  }

  @Override
  public int port() {
    return node.port();
  }

  @Override
  public Client client() {
    return Client.RABBIT;
  }

  String control(String... arguments) throws Exception {
    ChildJvm.Result result = node.control(arguments);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }

  interface Use<T> {
    T apply(Channel channel) throws Exception;
  }

  <T> T on(Use<T> use) throws Exception {
    try (Connection connection = Client.rabbit(port()).newConnection()) {
      return use.apply(connection.createChannel());
    }
  }

  @Override
  public void send(String queue, List<String> bodies, Map<String, String> headers)
      throws Exception {
    send(
        queue,
        bodies,
        new AMQP.BasicProperties.Builder().deliveryMode(2).headers(new HashMap<>(headers)).build());
  }

  void send(String queue, List<String> bodies, AMQP.BasicProperties properties) throws Exception {
    assertThat(
            this.<Boolean>on(
                channel -> {
                  channel.queueDeclare(queue, true, false, false, arguments);
                  channel.confirmSelect();
                  for (String body : bodies) {
                    channel.basicPublish("", queue, properties, body.getBytes(UTF_8));
                  }
                  return channel.waitForConfirms();
                }))
        .isTrue();
  }

  /** Counts only ready messages, so it is exact once no worker is connected. */
  @Override
  public long unacknowledged(String queue) throws Exception {
    return on(channel -> channel.messageCount(queue));
  }

  @Override
  public List<Stored> peek(String queue) throws Exception {
    return on(
        channel -> {
          List<Stored> stored = new ArrayList<>();
          for (GetResponse got = channel.basicGet(queue, false);
              got != null;
              got = channel.basicGet(queue, false)) {
            stored.add(
                new Stored(
                    new String(got.getBody(), UTF_8),
                    Objects.requireNonNullElse(
                            got.getProps().getHeaders(), Map.<String, Object>of())
                        .entrySet()
                        .stream()
                        .collect(
                            Collectors.toMap(
                                Map.Entry::getKey, header -> header.getValue().toString()))));
          }
          return stored;
        });
  }

  @Override
  public AutoCloseable refuse(String queue) throws Exception {
    on(
        channel ->
            channel.queueDeclare(
                queue,
                true,
                false,
                false,
                Map.of("x-max-length", 0, "x-overflow", "reject-publish")));
    return () -> on(channel -> channel.queueDelete(queue));
  }
}
