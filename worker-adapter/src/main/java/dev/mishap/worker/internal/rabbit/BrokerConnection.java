package dev.mishap.worker.internal.rabbit;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Connection;
import dev.mishap.worker.internal.vendor.rabbit.ReplyTexts;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** One connection, and what it can find out about a queue. */
public final class BrokerConnection implements AutoCloseable {
  public static final int LONGEST_NAME = 255;

  enum QueueType {
    CLASSIC,
    /** Counts deliveries, and drops a message after too many. */
    QUORUM,
    STREAM
  }

  private final Connection connection;
  private final ReplyTexts replyTexts;
  private volatile @Nullable String blocked;

  BrokerConnection(BrokerEndpoint endpoint) throws IOException, TimeoutException {
    replyTexts = endpoint.replyTexts();
    connection = endpoint.connect();
    connection.addBlockedListener(reason -> blocked = reason, () -> blocked = null);
  }

  boolean isOpen() {
    return connection.isOpen();
  }

  /**
   * Whether the broker has stopped reading, as it does after a publish while it is short of room.
   */
  boolean isBlocked() {
    return blocked != null;
  }

  /** Returns the most bytes that a message's properties may take. */
  int frameMax() {
    return connection.getFrameMax() == 0 ? Integer.MAX_VALUE : connection.getFrameMax();
  }

  Channel channel() throws IOException {
    String reason = blocked;
    if (reason != null) {
      throw new IOException("The broker takes no messages for now: " + reason);
    }
    Channel channel = connection.createChannel();
    if (channel == null) {
      throw new IOException("The connection has no channel left");
    }
    return channel;
  }

  /** Closes a channel. On a blocked connection it does nothing, as the broker would not answer. */
  void discard(Channel channel) throws IOException {
    if (!isBlocked()) {
      channel.abort();
    }
  }

  boolean exists(String queue) throws IOException {
    Channel probe = channel();
    try {
      probe.queueDeclarePassive(queue);
      return true;
    } catch (IOException e) {
      if (ChannelErrors.refusedWith(AMQP.NOT_FOUND, e)) {
        return false;
      }
      throw e;
    } finally {
      discard(probe);
    }
  }

  /**
   * Returns a queue's type, for which AMQP has no request. This subscribes with an argument that
   * only a stream allows, and the broker's refusal names the type. Nothing is delivered. An unknown
   * type is treated as a quorum queue, as that is safe for any queue.
   */
  QueueType type(String queue) throws IOException {
    Map<String, Object> server = connection.getServerProperties();
    // A broker without streams would ignore the argument, and deliver.
    if (!(server.get("product") + " " + server.get("version"))
        .matches(".*RabbitMQ (?!3\\.[0-8]\\.).*")) {
      replyTexts.warnOfUnknownType(queue);
      return QueueType.QUORUM;
    }
    Channel probe = channel();
    try {
      probe.basicQos(1);
      probe.basicConsume(
          queue, false, Map.of("x-stream-offset", "next"), (tag, delivery) -> {}, tag -> {});
      return QueueType.STREAM;
    } catch (IOException e) {
      AMQP.Channel.Close close = ChannelErrors.refusal(e);
      if (close == null || close.getReplyCode() != AMQP.PRECONDITION_FAILED) {
        throw e;
      }
      return replyTexts.namesClassicQueue(close, queue) ? QueueType.CLASSIC : QueueType.QUORUM;
    } finally {
      discard(probe);
    }
  }

  @Override
  public void close() {
    connection.abort(isBlocked() ? 100 : BrokerEndpoint.TIMEOUT_MILLIS);
  }
}
