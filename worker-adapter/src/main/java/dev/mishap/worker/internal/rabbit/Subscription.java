package dev.mishap.worker.internal.rabbit;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Delivery;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A channel's deliveries. The prefetch is 1 until a message arrives that is not a suspect, which is
 * one that may have killed the last process. Such a message comes first, and a quorum queue would
 * count each of its crashes against all the messages that were prefetched with it.
 */
final class Subscription {
  private static final long RECEIVE_MILLIS = 100;

  /**
   * A message that kills the process comes back at the head of its queue, so only the first few are
   * suspects. After the broker restarts, a classic queue flags all its messages as redelivered, and
   * crash marks for each would be slow.
   */
  private static final int MOST_SUSPECTS_IN_A_ROW = 32;

  /** Needs no limit of its own, as the broker sends no more than the prefetch. */
  private final BlockingQueue<Delivery> prefetched = new LinkedBlockingQueue<>();

  private final Channel channel;
  private final String queue;
  private final int prefetch;
  private final Map<String, Object> arguments;
  private String consumerTag;
  private boolean narrow;
  private int redeliveredInARow;
  private volatile boolean cancelled;
  private volatile long newestTag;
  private boolean transacted;
  private long pinnedTag;

  /** Subscribes to the queue, with these consumer arguments. */
  Subscription(Channel channel, String queue, int prefetch, Map<String, Object> arguments)
      throws IOException {
    this.arguments = arguments;
    this.channel = channel;
    this.queue = queue;
    this.prefetch = prefetch;
    this.narrow = prefetch > 1;
    this.consumerTag = consume(1);
  }

  /** Whether the broker has ended it with {@code basic.cancel}, which leaves the channel open. */
  boolean isCancelled() {
    return cancelled;
  }

  void checkOpen() throws IOException {
    if (!channel.isOpen() || cancelled) {
      throw new IOException(
          "The broker ended the subscription to " + queue, channel.getCloseReason());
    }
  }

  @Nullable Delivery next() throws InterruptedException {
    Delivery delivery = prefetched.poll(RECEIVE_MILLIS, TimeUnit.MILLISECONDS);
    redeliveredInARow =
        delivery != null && delivery.getEnvelope().isRedeliver()
            ? Math.min(redeliveredInARow, MOST_SUSPECTS_IN_A_ROW) + 1
            : 0;
    return delivery;
  }

  /** Whether the delivery that {@link #next} last gave may be what killed a worker. */
  boolean isSuspect(Delivery delivery) {
    return delivery.getEnvelope().isRedeliver()
        && (redeliveredInARow <= MOST_SUSPECTS_IN_A_ROW || Deliveries.count(delivery) > 2);
  }

  /**
   * Stops the clock of the broker's {@code consumer_timeout} for all that has been delivered. It
   * acknowledges them in a transaction that is never committed: they no longer count as waiting,
   * yet return to the queue if the channel ends. From then on each acknowledgement costs a round
   * trip. From RabbitMQ 4.3 the queue keeps the clock, and this does not stop it.
   */
  void pin() throws IOException {
    if (!transacted) {
      channel.txSelect();
      transacted = true;
    }
    long newest = newestTag;
    if (newest > pinnedTag) {
      channel.basicAck(newest, true);
      pinnedTag = newest;
    }
  }

  /** Acknowledges the oldest delivery. */
  void acknowledge(Delivery delivery) throws IOException {
    if (narrow && !isSuspect(delivery)) {
      widen();
    }
    long tag = delivery.getEnvelope().getDeliveryTag();
    if (pinnedTag >= tag) {
      channel.txRollback();
    }
    channel.basicAck(tag, false);
    if (transacted) {
      channel.txCommit();
    }
    if (pinnedTag > tag) {
      channel.basicAck(pinnedTag, true);
    }
  }

  /**
   * Raises the prefetch by starting a new consumer, as that of an existing one cannot be changed.
   * The old consumer still holds its one message, so it gets no other and the order is kept. It is
   * cancelled last, or an auto-delete queue would be deleted.
   */
  private void widen() throws IOException {
    String old = consumerTag;
    consumerTag = consume(prefetch);
    channel.basicCancel(old);
    narrow = false;
  }

  private String consume(int limit) throws IOException {
    channel.basicQos(limit);
    return channel.basicConsume(
        queue,
        false,
        arguments,
        (tag, delivery) -> {
          newestTag = delivery.getEnvelope().getDeliveryTag();
          prefetched.add(delivery);
        },
        tag -> cancelled = true);
  }
}
