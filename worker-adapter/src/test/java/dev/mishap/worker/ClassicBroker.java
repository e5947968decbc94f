package dev.mishap.worker;

import jakarta.jms.JMSException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.activemq.broker.BrokerPlugin;
import org.apache.activemq.broker.BrokerPluginSupport;
import org.apache.activemq.broker.BrokerService;
import org.apache.activemq.broker.ProducerBrokerExchange;
import org.apache.activemq.broker.region.policy.PolicyEntry;
import org.apache.activemq.broker.region.policy.PolicyMap;
import org.apache.activemq.command.ActiveMQQueue;
import org.apache.activemq.command.Message;

/** ActiveMQ Classic. */
final class ClassicBroker extends JmsBroker {
  static final int LARGEST_FRAME = 1 << 20;

  /** What sending to a queue fails with, as a plug-in of the broker's would have it. */
  final Map<String, Supplier<Exception>> refusals = new ConcurrentHashMap<>();

  private final Path folder;
  private BrokerService server;

  ClassicBroker(Path folder, int port) {
    super(port);
    this.folder = folder;
  }

  @Override
  public void start() throws Exception {
    server = new BrokerService();
    server.setDataDirectoryFile(folder.toFile());
    server.setUseJmx(false);
    server.setUseShutdownHook(false);
    server.getSystemUsage().getStoreUsage().setLimit(1 << 28);
    server.getSystemUsage().getTempUsage().setLimit(1 << 28);
    // Any policy at all brings the default limits on paging and browsing into force.
    PolicyMap policies = new PolicyMap();
    policies.setDefaultEntry(new PolicyEntry());
    server.setDestinationPolicy(policies);
    server.setPlugins(
        new BrokerPlugin[] {
          new BrokerPluginSupport() {
            @Override
            public void send(ProducerBrokerExchange producer, Message message) throws Exception {
              Supplier<Exception> refusal =
                  refusals.get(message.getDestination().getPhysicalName());
              if (refusal != null) {
                throw refusal.get();
              }
              super.send(producer, message);
            }
          }
        });
    server.addConnector("tcp://127.0.0.1:" + port() + "?wireFormat.maxFrameSize=" + LARGEST_FRAME);
    server.start();
  }

  @Override
  public void stop() throws Exception {
    if (server != null) {
      server.stop();
      server.waitUntilStopped();
    }
  }

  @Override
  public Client client() {
    return Client.CLASSIC;
  }

  @Override
  public long unacknowledged(String queue) throws Exception {
    return server
        .getDestination(new ActiveMQQueue(queue))
        .getDestinationStatistics()
        .getMessages()
        .getCount();
  }

  @Override
  public AutoCloseable refuse(String queue) {
    refusals.put(queue, () -> new JMSException("The store is full"));
    return () -> refusals.remove(queue);
  }
}
