package dev.mishap.worker;

import jakarta.jms.ConnectionFactory;
import java.nio.file.Path;
import java.util.List;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;

final class ArtemisBroker extends JmsBroker {
  private final Path folder;
  private EmbeddedActiveMQ server;

  ArtemisBroker(Path folder, int port) {
    super(port);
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
            "tcp", "tcp://127.0.0.1:" + port() + "?useEpoll=false&useKQueue=false")
        .setBrokerInstance(folder.toFile());
    server = new EmbeddedActiveMQ().setConfiguration(configuration).start();
  }

  @Override
  public void stop() throws Exception {
    if (server != null) {
      server.stop();
    }
  }

  @Override
  public Client client() {
    return Client.ARTEMIS;
  }

  ActiveMQServer server() {
    return server.getActiveMQServer();
  }

  @Override
  public long unacknowledged(String queue) {
    return server.getActiveMQServer().locateQueue(queue).getMessageCount();
  }

  @Override
  ConnectionFactory forBrowsing() {
    return new ActiveMQConnectionFactory(Client.artemisUrl(port()) + "&consumerWindowSize=-1");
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
