package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Connection;
import com.rabbitmq.client.GetResponse;
import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.nio.file.Files;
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
  private final int port = Fixtures.freePort();
  private final Map<String, Object> arguments;
  private final String settings;
  private final int namesPort = Fixtures.freePort();
  private final Path folder;
  private Process names;
  private Process node;
  private Path script =
      Path.of(System.getProperty("rabbitmq.server", "/usr/lib/rabbitmq/bin/rabbitmq-server"));
  private Map<String, String> environment;

  /** The limit is what RabbitMQ 4 has by default, and 3 has not. */
  static final Map<String, Object> QUORUM =
      Map.of("x-queue-type", "quorum", "x-delivery-limit", 20);

  /** Takes the arguments of the queues that it declares, and more lines for its configuration. */
  RabbitBroker(Path folder, Map<String, Object> arguments, String settings) {
    this.arguments = arguments;
    this.settings = settings;
    this.folder = folder;
  }

  /** Uses the script that {@code rabbitmq.newest} names, if it names one. */
  RabbitBroker newest() {
    script = Path.of(System.getProperty("rabbitmq.newest", script.toString()));
    return this;
  }

  @Override
  public void start() throws Exception {
    // Started here, or Erlang would leave one running as a daemon.
    Path ownNames = script.resolveSibling("epmd");
    names =
        new ProcessBuilder(
                Files.exists(ownNames) ? ownNames.toString() : "epmd",
                "-port",
                "" + namesPort,
                "-address",
                "127.0.0.1")
            .start();
    ProcessBuilder builder =
        new ProcessBuilder(script.toString())
            // A node that fails to start writes its dump where it runs.
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("out").toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "HOME",
                folder.toString(),
                "ERL_EPMD_PORT",
                "" + namesPort,
                "RABBITMQ_NODENAME",
                "mishap@localhost",
                "RABBITMQ_DIST_PORT",
                "" + Fixtures.freePort(),
                "RABBITMQ_CONFIG_FILE",
                Fixtures.write(
                        folder.resolve("rabbitmq.conf"),
                        "listeners.tcp.default = 127.0.0.1:" + port + "\n" + settings)
                    .toString(),
                "RABBITMQ_MNESIA_BASE",
                folder.resolve("data").toString(),
                "RABBITMQ_LOG_BASE",
                folder.toString(),
                "RABBITMQ_ENABLED_PLUGINS_FILE",
                folder.resolve("plugins").toString(),
                "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS",
                // By default a channel looks at its time-outs once a minute.
                "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} -rabbit channel_tick_interval 500",
                "ERL_EPMD_ADDRESS",
                "127.0.0.1"));
    builder
        .environment()
        .merge("PATH", script.getParent().toString(), (path, own) -> own + ":" + path);
    environment = builder.environment();
    node = builder.start();
    await()
        .atMost(Duration.ofSeconds(90))
        .ignoreExceptions()
        .until(() -> !node.isAlive() || on(Channel::isOpen));
    assertThat(node.isAlive()).as(Files.readString(folder.resolve("out"))).isTrue();
  }

  @Override
  public void stop() throws InterruptedException {
    List<ProcessHandle> all = node.descendants().toList();
    // Not every start script passes the signal on.
    all.stream()
        .filter(process -> process.info().command().orElse("").endsWith("beam.smp"))
        .forEach(ProcessHandle::destroy);
    node.waitFor();
    names.destroy();
    names.waitFor();
  }

  @Override
  public void kill() throws InterruptedException {
    List<ProcessHandle> all = node.descendants().toList();
    node.destroyForcibly();
    all.forEach(ProcessHandle::destroyForcibly);
    stop();
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public Client client() {
    return Client.RABBIT;
  }

  String control(String... arguments) throws Exception {
    ProcessBuilder builder = new ProcessBuilder(script.resolveSibling("rabbitmqctl").toString());
    builder.command().addAll(List.of(arguments));
    builder.environment().putAll(environment);
    ChildJvm.Result result = ChildJvm.run(builder);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }

  interface Use<T> {
    T apply(Channel channel) throws Exception;
  }

  <T> T on(Use<T> use) throws Exception {
    try (Connection connection = Client.rabbit(port).newConnection()) {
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
