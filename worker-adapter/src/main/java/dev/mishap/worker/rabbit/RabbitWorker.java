package dev.mishap.worker.rabbit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.rabbitmq.client.Address;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.Delivery;
import dev.mishap.Mishap;
import dev.mishap.worker.DeadLetterQueue;
import dev.mishap.worker.DeadLetters;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.Worker;
import dev.mishap.worker.WorkerState;
import dev.mishap.worker.internal.attempt.AttemptRunner;
import dev.mishap.worker.internal.attempt.MessageDescriber;
import dev.mishap.worker.internal.deadletter.BrokerDeadLetterQueue;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import dev.mishap.worker.internal.rabbit.BrokerConnection;
import dev.mishap.worker.internal.rabbit.BrokerEndpoint;
import dev.mishap.worker.internal.rabbit.ConsumeLoop;
import dev.mishap.worker.internal.rabbit.Deliveries;
import dev.mishap.worker.internal.rabbit.RabbitDeadLetters;
import dev.mishap.worker.internal.settle.MessageSettler;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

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
  private final WorkerLifecycle lifecycle;
  private final ConsumeLoop loop;

  private RabbitWorker(Builder builder, MessageHandler<Delivery> handler) {
    boolean logPayload = builder.logPayload;
    DeadLetterRoute route = builder.route();
    String queue = route.source();
    route.checkNotRead(queue::equals);
    this.lifecycle = new WorkerLifecycle(builder.mishap, queue);
    AttemptRunner<Delivery> attempts =
        new AttemptRunner<Delivery>(
                builder.mishap,
                delivery -> handler.handle(Deliveries.copy(delivery)),
                new MessageDescriber<>(
                    delivery -> Deliveries.details(delivery, logPayload),
                    delivery -> Deliveries.headers(delivery.getProperties()),
                    delivery -> Deliveries.origin(delivery, queue)),
                lifecycle.outage())
            .withReserve();
    this.loop =
        new ConsumeLoop(
            builder.endpoint(),
            route,
            builder.prefetch,
            lifecycle,
            new MessageSettler<>(lifecycle, attempts));
  }

  /** Returns a builder. The worker opens, recovers and closes its own connections. */
  public static Builder builder(Mishap mishap, ConnectionFactory factory) {
    return new Builder(mishap, factory);
  }

  /**
   * Returns the dead letters in a queue's default destination. {@link Builder#deadLetters} does
   * more.
   */
  public static DeadLetters deadLetters(ConnectionFactory factory, String queue) {
    DeadLetterRoute route =
        DeadLetterRoute.of(
            queue, null, DeadLetterRoute.standard(queue, BrokerConnection.LONGEST_NAME));
    return new BrokerDeadLetterQueue<>(
        Mishap::create,
        List.of(new RabbitDeadLetters(new BrokerEndpoint(factory, List.of()), route)));
  }

  @Override
  public void run() {
    lifecycle.runWatched(loop);
  }

  @Override
  public void close() {
    lifecycle.close();
  }

  @Override
  public WorkerState state() {
    return lifecycle.state();
  }

  /** Configures a {@link RabbitWorker}. Not thread-safe. */
  public static final class Builder {
    private final Mishap mishap;
    private final ConnectionFactory factory;
    private String queue = "";
    private List<Address> addresses = List.of();
    private @Nullable UnaryOperator<String> destination;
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

    /**
     * Names the nodes of a cluster. Each connection goes to one of them that answers. By default
     * the factory's host and port are used.
     *
     * @param addresses each a {@code host}, a {@code host:port}, or several of those with commas
     *     between them. An IPv6 address stands in brackets.
     * @throws IllegalArgumentException if there is none, or one cannot be read
     */
    public Builder addresses(String... addresses) {
      this.addresses = BrokerEndpoint.parse(String.join(",", addresses));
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

    /** Sends all dead letters to this queue. By default they go to {@code <source>-dlt}. */
    public Builder deadLetterTo(String queue) {
      requireNonNull(queue, "queue");
      return deadLetterTo(source -> queue);
    }

    /**
     * Sends dead letters to the queue that a function names.
     *
     * @param destination given the source queue's name, when the worker is built
     */
    public Builder deadLetterTo(UnaryOperator<String> destination) {
      this.destination = requireNonNull(destination, "destination");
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
     * @throws IllegalStateException if no queue is set, a name is too long, or the worker would
     *     read its own dead letters
     */
    public RabbitWorker build(MessageHandler<Delivery> handler) {
      return new RabbitWorker(this, requireNonNull(handler, "handler"));
    }

    /**
     * Returns the dead letters of the queue.
     *
     * @throws IllegalStateException if no queue is set, or a name is too long
     */
    public DeadLetterQueue<Delivery> deadLetters() {
      return new BrokerDeadLetterQueue<>(
          () -> mishap, List.of(new RabbitDeadLetters(endpoint(), route())));
    }

    private BrokerEndpoint endpoint() {
      return new BrokerEndpoint(factory, addresses);
    }

    private DeadLetterRoute route() {
      if (queue.isBlank()) {
        throw new IllegalStateException("A RabbitWorker needs a queue; call queue(name)");
      }
      DeadLetterRoute route =
          DeadLetterRoute.of(
              queue, destination, DeadLetterRoute.standard(queue, BrokerConnection.LONGEST_NAME));
      for (String name : List.of(queue, route.destination())) {
        if (name.getBytes(UTF_8).length > BrokerConnection.LONGEST_NAME) {
          throw new IllegalStateException("A queue's name has at most 255 bytes, unlike " + name);
        }
      }
      return route;
    }
  }
}
