package com.example.shop;

import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSContext;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.jspecify.annotations.Nullable;

/** An Artemis broker inside this JVM, which keeps its queues in a folder. */
final class Broker implements AutoCloseable {
  private final EmbeddedActiveMQ server = new EmbeddedActiveMQ();
  private final ActiveMQConnectionFactory factory = new ActiveMQConnectionFactory("vm://0");

  /** A null folder keeps nothing. */
  Broker(@Nullable Path folder) throws Exception {
    ConfigurationImpl configuration = new ConfigurationImpl();
    configuration
        .setSecurityEnabled(false)
        .setPersistenceEnabled(folder != null)
        .setMaxDiskUsage(-1)
        .addAcceptorConfiguration("vm", "vm://0");
    if (folder != null) {
      configuration.setBrokerInstance(folder.toFile());
    }
    server.setConfiguration(configuration).start();
  }

  ConnectionFactory factory() {
    return factory;
  }

  void send(String queue, String text) {
    try (JMSContext context = factory.createContext()) {
      context.createProducer().send(context.createQueue(queue), text);
    }
  }

  /** Returns how many messages a queue holds, those in a worker's hands included. */
  long count(String queue) {
    org.apache.activemq.artemis.core.server.Queue found =
        server.getActiveMQServer().locateQueue(queue);
    return found == null ? 0 : found.getMessageCount();
  }

  @Override
  public void close() throws IOException {
    factory.close();
    try {
      server.stop();
    } catch (Exception e) {
      throw new IOException("The broker did not stop", e);
    }
  }
}
