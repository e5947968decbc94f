package dev.mishap.worker.jms;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.worker.DeadLetterQueue;
import dev.mishap.worker.DeadLetters;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.Worker;
import dev.mishap.worker.WorkerState;
import dev.mishap.worker.internal.deadletter.BrokerDeadLetterQueue;
import dev.mishap.worker.internal.jms.JmsDeadLetters;
import dev.mishap.worker.internal.jms.JmsSource;
import dev.mishap.worker.internal.jms.ReceiveLoop;
import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.Message;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Consumes a JMS queue in a transacted session, so that a dead letter and the acknowledgement of
 * its original commit together.
 *
 * <pre>{@code
 * JmsWorker worker = JmsWorker.builder(mishap, connectionFactory)
 *     .queue("orders")
 *     .build(message -> orders.ship(message.getBody(String.class)));
 * worker.run();
 * }</pre>
 *
 * <p>It keeps a message while it waits to retry it, so the attempt count starts again after a
 * restart, at first. Do not clear a message's body or properties: its dead letter is that same
 * object. {@link #close} and {@link #state} suit any thread.
 */
public final class JmsWorker implements Worker {
  private final WorkerLifecycle lifecycle;
  private final ReceiveLoop loop;

  private JmsWorker(Builder builder, MessageHandler<Message> handler) {
    JmsSource source = builder.source();
    source.check();
    this.lifecycle = new WorkerLifecycle(builder.mishap, source.plainName());
    this.loop =
        new ReceiveLoop(
            builder.mishap, builder.factory, source, handler, builder.logPayload, lifecycle);
  }

  /** Returns a builder. The worker opens and closes its own connection. */
  public static Builder builder(Mishap mishap, ConnectionFactory factory) {
    return new Builder(mishap, factory);
  }

  /**
   * Returns the dead letters in a queue's default destination. {@link Builder#deadLetters} does
   * more.
   */
  public static DeadLetters deadLetters(ConnectionFactory factory, String queue) {
    return new BrokerDeadLetterQueue<>(
        Mishap::create, List.of(new JmsDeadLetters(factory, new JmsSource(queue, null))));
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

  /** Configures a {@link JmsWorker}. Not thread-safe. */
  public static final class Builder {
    private final Mishap mishap;
    private final ConnectionFactory factory;
    private @Nullable String queue;
    private @Nullable UnaryOperator<String> destination;
    private boolean logPayload;

    private Builder(Mishap mishap, ConnectionFactory factory) {
      this.mishap = requireNonNull(mishap, "mishap");
      this.factory = requireNonNull(factory, "factory");
    }

    /**
     * Sets the queue to consume. Required. The name may use the provider's syntax for options,
     * addresses and lists. One with a wildcard needs {@link #deadLetterTo(String)}.
     */
    public Builder queue(String queue) {
      this.queue = queue;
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
     * @param destination given each source queue's name without its options, whenever the worker is
     *     built or connects
     */
    public Builder deadLetterTo(UnaryOperator<String> destination) {
      this.destination = requireNonNull(destination, "destination");
      return this;
    }

    /** Adds a failed message's text or bytes to its log entry, masked. Off by default. */
    public Builder logPayload() {
      logPayload = true;
      return this;
    }

    /**
     * Builds a worker that has yet to connect.
     *
     * @throws IllegalStateException if no queue is set, or the worker would read its own dead
     *     letters
     */
    public JmsWorker build(MessageHandler<Message> handler) {
      return new JmsWorker(this, requireNonNull(handler, "handler"));
    }

    /**
     * Returns the dead letters of the queue.
     *
     * @throws IllegalStateException if no queue is set
     */
    public DeadLetterQueue<Message> deadLetters() {
      return new BrokerDeadLetterQueue<>(
          () -> mishap, List.of(new JmsDeadLetters(factory, source())));
    }

    private JmsSource source() {
      if (queue == null || queue.isBlank()) {
        throw new IllegalStateException("A JmsWorker needs a queue; call queue(name)");
      }
      return new JmsSource(queue, destination);
    }
  }
}
