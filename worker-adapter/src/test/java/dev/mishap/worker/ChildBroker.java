package dev.mishap.worker;

import static org.awaitility.Awaitility.await;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** One of the Java brokers in a process of its own, so that it can be killed. */
final class ChildBroker implements Broker {
  private static final String READY = "The broker is ready";

  private final Path folder;

  /** Never started here. It only talks to the child. */
  private final Broker remote;

  private Process process;

  ChildBroker(Client client, Path folder) {
    this.folder = folder;
    this.remote = create(client, folder, Fixtures.freePort());
  }

  private static Broker create(Client client, Path folder, int port) {
    return switch (client) {
      case ARTEMIS -> new ArtemisBroker(folder, port);
      case CLASSIC -> new ClassicBroker(folder, port);
      case KAFKA -> new KafkaBroker(folder, port, "");
      case RABBIT -> throw new IllegalArgumentException("RabbitMQ is a process already");
    };
  }

  public static void main(String[] args) throws Exception {
    try (Broker broker =
        create(Client.valueOf(args[0]), Path.of(args[1]), Integer.parseInt(args[2]))) {
      broker.start();
      System.out.println(READY);
      System.in.readAllBytes();
    }
    System.exit(0);
  }

  @Override
  public void start() throws Exception {
    Path out = folder.resolve("broker.log");
    process =
        new ChildJvm(ChildBroker.class)
            .command(client().name(), folder.toString(), "" + port())
            .redirectErrorStream(true)
            .redirectOutput(out.toFile())
            .start();
    await().atMost(Duration.ofMinutes(2)).until(() -> Files.readString(out).contains(READY));
  }

  @Override
  public void stop() throws Exception {
    process.getOutputStream().close();
    process.waitFor();
  }

  @Override
  public void kill() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }

  @Override
  public void close() throws Exception {
    try (remote) {
      kill();
    }
  }

  @Override
  public int port() {
    return remote.port();
  }

  @Override
  public Client client() {
    return remote.client();
  }

  @Override
  public void send(String queue, List<String> bodies, Map<String, String> headers)
      throws Exception {
    remote.send(queue, bodies, headers);
  }

  @Override
  public List<Stored> peek(String queue) throws Exception {
    return remote.peek(queue);
  }

  @Override
  public long unacknowledged(String queue) {
    throw new UnsupportedOperationException("Only a broker in this JVM is asked that");
  }

  @Override
  public AutoCloseable refuse(String queue) {
    throw new UnsupportedOperationException("Only a broker in this JVM is told that");
  }
}
