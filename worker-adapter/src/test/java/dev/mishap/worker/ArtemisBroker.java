package dev.mishap.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.testing.Fixtures;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;

final class ArtemisBroker implements Broker {
  private final int port = Fixtures.freePort();
  private final Path folder;
  private EmbeddedActiveMQ server;

  ArtemisBroker(Path folder) {
    this.folder = folder;
  }

  @Override
  public void start() throws Exception {
    ConfigurationImpl configuration = new ConfigurationImpl();
    configuration
        .setSecurityEnabled(false)
        .setJournalType(JournalType.NIO)
        .setMaxDiskUsage(-1)
        .setJournalBufferTimeout_NIO(100_000)
        .addAcceptorConfiguration(
            "tcp", "tcp://127.0.0.1:" + port + "?useEpoll=false&useKQueue=false")
        .setBrokerInstance(folder.toFile());
    server = new EmbeddedActiveMQ().setConfiguration(configuration).start();
  }

  @Override
  public void stop() throws Exception {
    server.stop();
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public Client client() {
    return Client.JMS;
  }

  @Override
  public void send(String queue, List<String> bodies, Map<String, String> headers)
      throws JMSException {
    try (JMSContext context = Client.jms(port).createContext(JMSContext.SESSION_TRANSACTED)) {
      jakarta.jms.JMSProducer producer = context.createProducer();
      headers.forEach(producer::setProperty);
      bodies.forEach(body -> producer.send(context.createQueue(queue), body.getBytes(UTF_8)));
      context.commit();
    }
  }

  @Override
  public long unacknowledged(String queue) {
    return server.getActiveMQServer().locateQueue(queue).getMessageCount();
  }

  @Override
  public List<Stored> peek(String queue) throws JMSException {
    List<Stored> stored = new ArrayList<>();
    var unlimited = Client.jms(port);
    unlimited.setConsumerWindowSize(-1);
    try (JMSContext context = unlimited.createContext()) {
      for (Enumeration<?> all = context.createBrowser(context.createQueue(queue)).getEnumeration();
          all.hasMoreElements(); ) {
        Message message = (Message) all.nextElement();
        Map<String, String> headers = new HashMap<>();
        for (Enumeration<?> names = message.getPropertyNames(); names.hasMoreElements(); ) {
          String name = (String) names.nextElement();
          headers.put(name, message.getStringProperty(name));
        }
        stored.add(new Stored(new String(message.getBody(byte[].class), UTF_8), headers));
      }
    }
    return stored;
  }

  @Override
  public AutoCloseable refuse(String queue) {
    // The client falls back to the name that Artemis 1 would have used.
    for (String name : List.of(queue, "jms.queue." + queue)) {
      server
          .getActiveMQServer()
          .getAddressSettingsRepository()
          .addMatch(
              name, new AddressSettings().setAutoCreateQueues(false).setAutoCreateAddresses(false));
    }
    return () ->
        server
            .getActiveMQServer()
            .createQueue(
                QueueConfiguration.of(queue)
                    .setRoutingType(RoutingType.ANYCAST)
                    .setAutoCreateAddress(true));
  }
}
