package dev.mishap.worker.jms;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.worker.DeadLetters;
import dev.mishap.worker.MessageGuard;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.Worker;
import dev.mishap.worker.WorkerState;
import dev.mishap.worker.internal.DeadLetterFormat;
import dev.mishap.worker.internal.Lifecycle;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Session;
import java.util.concurrent.atomic.AtomicReference;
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
  private static final long RECEIVE_MILLIS = 100;

  private final ConnectionFactory factory;
  private final String queue;
  private final MessageGuard<Message> guard;
  private final Lifecycle lifecycle;

  private JmsWorker(Builder builder, String queue, MessageHandler<Message> handler) {
    boolean logPayload = builder.logPayload;
    this.factory = builder.factory;
    this.queue = queue;
    this.lifecycle = new Lifecycle(builder.mishap, queue);
    this.guard =
        MessageGuard.<Message>of(
                builder.mishap, message -> handler.handle(JmsMessages.rewind(message)))
            .withDetails(message -> JmsMessages.details(message, logPayload))
            .withHeaders(JmsMessages::headers);
  }

  /** Returns a builder. The worker opens and closes its own connection. */
  public static Builder builder(Mishap mishap, ConnectionFactory factory) {
    return new Builder(mishap, factory);
  }

  /** Returns the dead letters of a queue. */
  public static DeadLetters deadLetters(ConnectionFactory factory, String queue) {
    return new JmsDeadLetters(factory, queue);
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

  /** Closing the connection rolls back a message that was not committed. */
  private void consume() throws JMSException {
    try (Connection connection = factory.createConnection()) {
      AtomicReference<@Nullable JMSException> lost = new AtomicReference<>();
      connection.setExceptionListener(lost::set);
      Session session = connection.createSession(true, Session.SESSION_TRANSACTED);
      MessageConsumer consumer = session.createConsumer(session.createQueue(queue));
      connection.start();
      while (lifecycle.running()) {
        JMSException failure = lost.get();
        if (failure != null) {
          throw failure;
        }
        lifecycle.healthy();
        Message message = consumer.receive(RECEIVE_MILLIS);
        if (message == null) {
          continue;
        }
        if (!lifecycle.settle(
            message.propertyExists("JMSXDeliveryCount")
                ? message.getIntProperty("JMSXDeliveryCount")
                : 1,
            attempt -> guard.attempt(message, queue, attempt),
            queue,
            () -> lost.get() == null && isOpen(session),
            verdict ->
                JmsMessages.send(
                    message, verdict.headers(), session, DeadLetterFormat.destination(queue)))) {
          // The next commit would take the unsettled message with it.
          return;
        }
        session.commit();
      }
    }
  }

  private static boolean isOpen(Session session) {
    try {
      return session.getTransacted();
    } catch (JMSException closed) {
      return false;
    }
  }

  /** Configures a {@link JmsWorker}. Not thread-safe. */
  public static final class Builder {
    private final Mishap mishap;
    private final ConnectionFactory factory;
    private @Nullable String queue;
    private boolean logPayload;

    private Builder(Mishap mishap, ConnectionFactory factory) {
      this.mishap = requireNonNull(mishap, "mishap");
      this.factory = requireNonNull(factory, "factory");
    }

    /** Sets the queue to consume. Required. */
    public Builder queue(String queue) {
      this.queue = queue;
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
     * @throws IllegalStateException if no queue is set
     */
    public JmsWorker build(MessageHandler<Message> handler) {
      if (queue == null || queue.isBlank()) {
        throw new IllegalStateException("A JmsWorker needs a queue; call queue(name)");
      }
      return new JmsWorker(this, queue, requireNonNull(handler, "handler"));
    }
  }
}
