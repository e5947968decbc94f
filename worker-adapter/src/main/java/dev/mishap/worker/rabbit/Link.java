package dev.mishap.worker.rabbit;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Connection;
import com.rabbitmq.client.ConnectionFactory;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** One connection, and publishing that returns only once the broker has the message. */
final class Link implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 5_000;

  private final Connection connection;
  private @Nullable Channel publisher;
  private volatile boolean returned;

  Link(ConnectionFactory given) throws IOException, TimeoutException {
    ConnectionFactory factory = given.clone();
    // The client's own recovery silently ignores acknowledgements, and leaves a closed channel
    // closed.
    factory.setAutomaticRecoveryEnabled(false);
    factory.setChannelRpcTimeout(TIMEOUT_MILLIS);
    factory.setConnectionTimeout(Math.min(factory.getConnectionTimeout(), TIMEOUT_MILLIS));
    connection = factory.newConnection("mishap");
  }

  Channel channel() throws IOException {
    return connection.createChannel();
  }

  boolean exists(String queue) throws IOException {
    Channel probe = channel();
    try {
      probe.queueDeclarePassive(queue);
      return true;
    } catch (IOException e) {
      if (probe.getCloseReason() != null
          && probe.getCloseReason().getReason() instanceof AMQP.Channel.Close close
          && close.getReplyCode() == AMQP.NOT_FOUND) {
        return false;
      }
      throw e;
    } finally {
      probe.abort();
    }
  }

  void publish(
      String queue,
      boolean create,
      AMQP.BasicProperties original,
      Map<String, String> headers,
      byte[] body)
      throws IOException, InterruptedException, TimeoutException {
    Channel channel = publisher;
    // After any failure the next call starts afresh, so that no late confirm is taken for its own.
    publisher = null;
    try {
      if (channel == null) {
        channel = channel();
        // Classic, because a quorum queue counts each listing towards its delivery limit.
        if (create && !exists(queue)) {
          channel.queueDeclare(queue, true, false, false, Map.of("x-queue-type", "classic"));
        }
        channel.confirmSelect();
        channel.addReturnListener(unroutable -> returned = true);
      }
      returned = false;
      channel.basicPublish("", queue, true, Deliveries.forResending(original, headers), body);
      if (!channel.waitForConfirms(TIMEOUT_MILLIS)) {
        throw new IOException("The broker refused the message for " + queue);
      }
      // An unroutable message is confirmed too, but the broker returns it first.
      if (returned) {
        throw new IOException("There is no queue " + queue);
      }
      publisher = channel;
    } finally {
      if (publisher == null && channel != null) {
        channel.abort();
      }
    }
  }

  @Override
  public void close() {
    connection.abort(TIMEOUT_MILLIS);
  }
}
