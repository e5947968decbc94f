package dev.mishap.testing;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** A Kafka broker inside this JVM, on loopback. It can be started again after it is closed. */
public final class LocalKafka implements AutoCloseable {
  private final int port;
  private final Properties properties = new Properties();
  private @Nullable KafkaRaftServer server;

  public LocalKafka(Path folder) throws IOException {
    this(folder, Fixtures.freePort(), "");
  }

  /** Takes more lines for the broker's configuration. The folder may hold an earlier one's data. */
  public LocalKafka(Path folder, int port, String more) throws IOException {
    this.port = port;
    boolean formatted = Files.exists(folder.resolve("data"));
    Path file =
        Fixtures.write(
            folder.resolve("server.properties"),
            """
        process.roles=broker,controller
        node.id=1
        listeners=PLAINTEXT://127.0.0.1:%1$d,CONTROLLER://127.0.0.1:%2$d
        controller.quorum.voters=1@127.0.0.1:%2$d
        controller.listener.names=CONTROLLER
        log.dirs=%3$s
        auto.create.topics.enable=false
        offsets.topic.replication.factor=1
        offsets.topic.num.partitions=1
        group.initial.rebalance.delay.ms=0
        group.min.session.timeout.ms=1000
        transaction.state.log.replication.factor=1
        transaction.state.log.min.isr=1
        transaction.state.log.num.partitions=1
        %4$s
        """
                .formatted(
                    port,
                    Fixtures.freePort(),
                    folder.resolve("data").toString().replace('\\', '/'),
                    more));
    properties.load(new StringReader(Files.readString(file)));
    if (!formatted) {
      StorageTool.execute(
          new String[] {"format", "-c", file.toString(), "--cluster-id=" + Uuid.randomUuid()},
          new PrintStream(OutputStream.nullOutputStream()));
    }
  }

  public int port() {
    return port;
  }

  public void start() {
    server =
        new KafkaRaftServer(
            KafkaConfig.fromProps(properties, false), org.apache.kafka.common.utils.Time.SYSTEM);
    server.startup();
  }

  @Override
  public void close() {
    if (server != null) {
      server.shutdown();
      server.awaitShutdown();
    }
  }
}
