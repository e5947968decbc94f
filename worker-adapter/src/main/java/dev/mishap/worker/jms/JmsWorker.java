package dev.mishap.worker.jms;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.worker.MessageGuard;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.Verdict;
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
 *     .build(message -> ship(message.getBody(String.class)));
 * worker.run();
 * }</pre>
 *
 * <p>It keeps a message while it waits to retry it, so the attempt count starts again after a
 * restart. {@link #close} and {@link #state} suit any thread.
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
        if (message != null && settle(message, session)) {
          session.commit();
        }
      }
    }
  }

  private boolean settle(Message message, Session session) throws JMSException {
    Verdict verdict = lifecycle.settle(attempt -> guard.attempt(message, queue, attempt));
    return switch (verdict.action()) {
      case ACKNOWLEDGE, DISCARD -> true;
      case DEAD_LETTER -> deadLetter(message, verdict, session);
      case RETRY, STOP -> false;
    };
  }

  /** Does not roll back to try again: brokers count that, and may drop the message in the end. */
  private boolean deadLetter(Message message, Verdict verdict, Session session)
      throws JMSException {
    String destination = DeadLetterFormat.destination(queue);
    while (true) {
      try {
        JmsMessages.send(message, verdict.headers(), session, destination);
        return true;
      } catch (JMSException e) {
        // Throws if it is the session that is broken.
        session.getTransacted();
        if (!lifecycle.pause(lifecycle.trouble("cannot send a dead letter to " + destination, e))) {
          return false;
        }
      }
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
