package dev.mishap.worker.internal.rabbit;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Delivery;
import com.rabbitmq.client.ShutdownSignalException;
import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Publishes to queues, and returns only once the broker has the message. It has a connection of its
 * own, made on first use: a broker that is short of room stops reading from a connection that
 * publishes, and would then not see the acknowledgements that make room.
 */
final class ConfirmedPublisher implements AutoCloseable {
  /** Left free in a frame, for the headers that a broker adds when it delivers. */
  private static final int SPARE_BYTES = 64;

  private final BrokerEndpoint endpoint;
  private final @Nullable BrokerConnection consuming;
  private @Nullable BrokerConnection connection;
  private @Nullable Channel channel;
  private volatile boolean returned;
  private boolean destinationExists;

  /**
   * The broker's confirms. The client's own waitForConfirms is not used, as it sometimes mistakes a
   * quick refusal for a confirmation.
   */
  private BlockingQueue<Boolean> answers = new LinkedBlockingQueue<>();

  ConfirmedPublisher(BrokerEndpoint endpoint, @Nullable BrokerConnection consuming) {
    this.endpoint = endpoint;
    this.consuming = consuming;
  }

  BrokerConnection connection() throws IOException, TimeoutException {
    if (connection == null || !connection.isOpen()) {
      channel = null;
      try {
        connection = new BrokerConnection(endpoint);
      } catch (IOException e) {
        if (consuming == null) {
          throw e;
        }
        // This user may be allowed only one connection.
        connection = consuming;
      }
    }
    return connection;
  }

  boolean isBlocked() {
    return connection != null && connection.isBlocked();
  }

  /**
   * Sends a copy with the first set of Mishap's headers that fits, and returns that set.
   *
   * @param what names the copy in an error message
   */
  Map<String, String> copy(
      String what, Delivery original, String queue, List<Map<String, String>> headerSets)
      throws IOException, InterruptedException, TimeoutException, PermanentFailure {
    int frameMax = connection().frameMax();
    for (Map<String, String> headers : headerSets) {
      AMQP.BasicProperties properties = Deliveries.forResending(original.getProperties(), headers);
      if (properties.toFrame(0, 0).size() <= frameMax - SPARE_BYTES) {
        send(what, queue, properties, original.getBody());
        return headers;
      }
    }
    AMQP.BasicProperties bare = Deliveries.bare(original.getProperties());
    if (bare.toFrame(0, 0).size() > frameMax) {
      throw PermanentFailure.refused(
          what,
          queue,
          "its own headers do not fit in a frame of " + frameMax + " bytes",
          "raise frame_max on the broker and in the connection factory",
          null);
    }
    send(what, queue, bare, original.getBody());
    return Map.of();
  }

  /** Sends a dead letter with as many of its headers as fit, and declares its queue if need be. */
  void deadLetter(Delivery delivery, DeadLetterRoute route, Map<String, String> headers)
      throws IOException, InterruptedException, TimeoutException, PermanentFailure {
    if (!destinationExists) {
      ensure(route.destination(), route.source());
    }
    destinationExists = false;
    Map<String, String> sent =
        copy(
            "a dead letter",
            delivery,
            route.destination(),
            DeadLetterFormat.shrinkingHeaderSets(headers));
    destinationExists = true;
    DeadLetterFormat.warnIfHeadersDropped(route.destination(), headers, sent.size());
  }

  /** Sends a fresh copy to the back of a queue. */
  void requeueCopy(Delivery delivery, String queue, Map<String, String> more)
      throws IOException, InterruptedException, TimeoutException, PermanentFailure {
    Map<String, String> headers = new HashMap<>(more);
    headers.putAll(Deliveries.firstRoute(delivery.getEnvelope()));
    copy("a fresh copy", delivery, queue, List.of(headers));
  }

  /** Declares a queue for dead letters, unless there is one. */
  void ensure(String queue, String source) throws IOException, TimeoutException, PermanentFailure {
    if (connection().exists(queue)) {
      return;
    }
    // A classic queue is preferred, as it can be listed without writing to it. But it is
    // unavailable while its one node is down, so in a cluster the letters of a quorum queue get a
    // quorum queue.
    boolean replicated =
        endpoint.addresses().size() > 1
            && connection().type(source) == BrokerConnection.QueueType.QUORUM;
    Channel declaring = connection().channel();
    try {
      declaring.queueDeclare(
          queue,
          true,
          false,
          false,
          replicated
              ? Map.of("x-queue-type", "quorum", "x-delivery-limit", Integer.MAX_VALUE)
              : Map.of("x-queue-type", "classic"));
    } catch (IOException e) {
      if (ChannelErrors.refusedWith(AMQP.ACCESS_REFUSED, e)) {
        throw PermanentFailure.refused(
            "a dead letter",
            queue,
            "there is no such queue, and this user may not declare it",
            "declare it, or name another with deadLetterTo",
            e);
      }
      throw e;
    } finally {
      connection().discard(declaring);
    }
  }

  /**
   * Throws unless this user can publish now. To find out, it sends a message that is routed to no
   * queue.
   */
  void checkPublishing(String what, String queue)
      throws IOException, InterruptedException, TimeoutException, PermanentFailure {
    confirm(
        what,
        queue,
        "mishap-nowhere-" + UUID.randomUUID(),
        new AMQP.BasicProperties(),
        new byte[0]);
  }

  void send(String what, String queue, AMQP.BasicProperties properties, byte[] body)
      throws IOException, InterruptedException, TimeoutException, PermanentFailure {
    confirm(what, queue, queue, properties, body);
    // An unroutable message is confirmed too, but the broker returns it first.
    if (returned) {
      throw new IOException("There is no queue " + queue);
    }
  }

  private void confirm(
      String what, String queue, String routingKey, AMQP.BasicProperties properties, byte[] body)
      throws IOException, InterruptedException, TimeoutException, PermanentFailure {
    BrokerConnection open = connection();
    Channel used = channel;
    // After any failure the next call starts afresh, so that no late confirm is taken for its own.
    channel = null;
    try {
      if (used == null || !used.isOpen()) {
        used = open.channel();
        used.confirmSelect();
        BlockingQueue<Boolean> own = new LinkedBlockingQueue<>();
        answers = own;
        used.addConfirmListener(
            (tag, multiple) -> own.add(true), (tag, multiple) -> own.add(false));
        used.addShutdownListener(cause -> own.add(false));
        used.addReturnListener(unroutable -> returned = true);
      }
      returned = false;
      used.basicPublish("", routingKey, true, properties, body);
      Boolean taken = answers.poll(BrokerEndpoint.TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
      if (taken == null) {
        throw new TimeoutException("The broker did not confirm the message for " + queue);
      } else if (!taken && used.getCloseReason() != null) {
        throw used.getCloseReason();
      } else if (!taken) {
        throw new IOException("The broker refused the message for " + queue);
      }
      channel = used;
    } catch (ShutdownSignalException e) {
      if (ChannelErrors.refusedWith(AMQP.ACCESS_REFUSED, e)) {
        throw PermanentFailure.refused(
            what,
            queue,
            "this user may not write to the default exchange",
            "give it the write permission on amq.default",
            e);
      } else if (ChannelErrors.refusedWith(AMQP.PRECONDITION_FAILED, e)) {
        throw PermanentFailure.refused(
            what,
            queue,
            "the broker rejects it, as it does a body over its limit",
            "raise max_message_size",
            e);
      }
      throw new IOException("The broker closed the channel", e);
    } finally {
      if (channel == null && used != null) {
        open.discard(used);
      }
    }
  }

  @Override
  public void close() {
    if (connection != null && connection != consuming) {
      connection.close();
    }
  }
}
