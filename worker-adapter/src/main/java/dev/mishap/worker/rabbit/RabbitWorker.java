package dev.mishap.worker.rabbit;

import static java.util.Objects.requireNonNull;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.Delivery;
import dev.mishap.Mishap;
import dev.mishap.worker.DeadLetters;
import dev.mishap.worker.MessageGuard;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.Worker;
import dev.mishap.worker.WorkerState;
import dev.mishap.worker.internal.DeadLetterFormat;
import dev.mishap.worker.internal.Lifecycle;
import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Consumes a RabbitMQ queue with manual acknowledgements. A failed message is acknowledged only
 * after the broker has routed and confirmed its dead letter.
 *
 * <pre>{@code
 * RabbitWorker worker = RabbitWorker.builder(mishap, connectionFactory)
 *     .queue("orders")
 *     .build(delivery -> orders.ship(delivery.getBody()));
 * worker.run();
 * }</pre>
 *
 * <p>It keeps a message while it waits to retry it, so the attempt count starts again after a
 * restart. {@link #close} and {@link #state} suit any thread.
 */
public final class RabbitWorker implements Worker {
  private static final long RECEIVE_MILLIS = 100;

  private final ConnectionFactory factory;
  private final String queue;
  private final int prefetch;
  private final MessageGuard<Delivery> guard;
  private final Lifecycle lifecycle;

  private RabbitWorker(Builder builder, String queue, MessageHandler<Delivery> handler) {
    boolean logPayload = builder.logPayload;
    this.factory = builder.factory;
    this.queue = queue;
    this.prefetch = builder.prefetch;
    this.lifecycle = new Lifecycle(builder.mishap, queue);
    this.guard =
        MessageGuard.<Delivery>of(
                builder.mishap, delivery -> handler.handle(Deliveries.copy(delivery)))
            .withDetails(delivery -> Deliveries.details(delivery, logPayload))
            .withHeaders(delivery -> Deliveries.headers(delivery.getProperties()));
  }

  /** Returns a builder. The worker opens, recovers and closes its own connection. */
  public static Builder builder(Mishap mishap, ConnectionFactory factory) {
    return new Builder(mishap, factory);
  }

  /** Returns the dead letters of a queue. */
  public static DeadLetters deadLetters(ConnectionFactory factory, String queue) {
    return new RabbitDeadLetters(factory, queue);
  }

  @Override
  public void run() {
    lifecycle.run(this::consume);
  }

  @Override
  public void close() {
    lifecycle.close();
  }

  @Override
  public WorkerState state() {
    return lifecycle.state();
  }

  /** Closing the connection returns every unacknowledged message to the queue. */
  private void consume() throws IOException, TimeoutException, InterruptedException {
    try (Link link = new Link(factory)) {
      Channel channel = link.channel();
      // The prefetch limit bounds it.
      BlockingQueue<Delivery> prefetched = new LinkedBlockingQueue<>();
      AtomicBoolean cancelled = new AtomicBoolean();
      channel.basicQos(prefetch);
      channel.basicConsume(
          queue, false, (tag, delivery) -> prefetched.add(delivery), tag -> cancelled.set(true));
      while (lifecycle.running()) {
        if (!channel.isOpen() || cancelled.get()) {
          throw new IOException(
              "The broker ended the subscription to " + queue, channel.getCloseReason());
        }
        lifecycle.healthy();
        Delivery delivery = prefetched.poll(RECEIVE_MILLIS, TimeUnit.MILLISECONDS);
        if (delivery != null
            && lifecycle.settle(
                Deliveries.count(delivery),
                attempt -> guard.attempt(delivery, queue, attempt),
                queue,
                channel::isOpen,
                verdict ->
                    link.publish(
                        DeadLetterFormat.destination(queue),
                        true,
                        delivery.getProperties(),
                        verdict.headers(),
                        delivery.getBody()))) {
          channel.basicAck(delivery.getEnvelope().getDeliveryTag(), false);
        }
      }
    }
  }

  /** Configures a {@link RabbitWorker}. Not thread-safe. */
  public static final class Builder {
    private final Mishap mishap;
    private final ConnectionFactory factory;
    private String queue = "";
    private int prefetch = 32;
    private boolean logPayload;

    private Builder(Mishap mishap, ConnectionFactory factory) {
      this.mishap = requireNonNull(mishap, "mishap");
      this.factory = requireNonNull(factory, "factory");
    }

    /** Sets the queue to consume, which must exist. Required. */
    public Builder queue(String queue) {
      this.queue = requireNonNull(queue, "queue");
      return this;
    }

    /** Sets how many unacknowledged messages the broker may send ahead. The default is 32. */
    public Builder prefetch(int prefetch) {
      if (prefetch < 1 || prefetch > 65_535) {
        throw new IllegalArgumentException("prefetch " + prefetch + " is not from 1 to 65535");
      }
      this.prefetch = prefetch;
      return this;
    }

    /** Adds a failed message's body to its log entry, masked. Off by default. */
    public Builder logPayload() {
      logPayload = true;
      return this;
    }

    /**
     * Builds a worker that has yet to connect.
     *
     * @throws IllegalStateException if no queue is set
     */
    public RabbitWorker build(MessageHandler<Delivery> handler) {
      if (queue.isBlank()) {
        throw new IllegalStateException("A RabbitWorker needs a queue; call queue(name)");
      }
      return new RabbitWorker(this, queue, requireNonNull(handler, "handler"));
    }
  }
}
