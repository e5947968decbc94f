package dev.mishap.worker.jms;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.MessageHost;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.attempt.MessageDescriber;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.jms.CopySender;
import dev.mishap.worker.internal.jms.JmsMessages;
import dev.mishap.worker.internal.jms.JmsSource;
import dev.mishap.worker.internal.jms.ReceiveLoop;
import dev.mishap.worker.internal.jms.TransactedSession;
import dev.mishap.worker.internal.settle.HostedMessage;
import dev.mishap.worker.internal.settle.HostedSettler;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Session;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Applies the rules to the messages that a framework receives from one JMS queue. It retries, waits
 * out outages and writes dead letters as a {@link JmsWorker} does.
 *
 * <pre>{@code
 * if (guard.settle(message, session, received -> orders.ship(received.getBody(String.class)))) {
 *   session.commit();
 * } else {
 *   session.rollback();
 * }
 * }</pre>
 *
 * <p>Thread-safe. Each dead letter is committed in a session of its own.
 */
public final class JmsGuard {
  private final ConnectionFactory factory;
  private final JmsSource source;
  private final HostedSettler<Message> settler;

  /** Known with the first message, as only a session tells how the provider reads a name. */
  private volatile List<DeadLetterRoute> routes = List.of();

  private JmsGuard(Mishap mishap, ConnectionFactory factory, JmsSource source, MessageHost host) {
    this.factory = factory;
    this.source = source;
    this.settler =
        new HostedSettler<>(
            mishap,
            new MessageDescriber<>(
                message -> JmsMessages.details(message, false),
                JmsMessages::headers,
                message ->
                    JmsMessages.origin(message, JmsSource.routeOf(message, routes).source())),
            host);
  }

  /**
   * Returns a guard whose dead letters go to {@code <queue>-dlt}.
   *
   * @param queue may use the provider's syntax for options, addresses and lists
   * @throws IllegalStateException if the name has a wildcard, or would read its own dead letters
   */
  public static JmsGuard of(
      Mishap mishap, ConnectionFactory factory, String queue, MessageHost host) {
    JmsSource source = new JmsSource(requireNonNull(queue, "queue"), null);
    source.check(true);
    return new JmsGuard(
        requireNonNull(mishap, "mishap"),
        requireNonNull(factory, "factory"),
        source,
        requireNonNull(host, "host"));
  }

  /**
   * Tries a message until it is settled, and waits on this thread between the attempts. What the
   * handler throws is an incident, and is not thrown on.
   *
   * @param session the one that received it, which is neither committed nor rolled back
   * @return true to acknowledge it, as it was handled, dead-lettered or discarded; false to leave
   *     it in its queue
   * @throws JMSException if the message or the session cannot be read
   */
  public boolean settle(Message message, Session session, MessageHandler<Message> handler)
      throws JMSException {
    return settle(message, session, handler, () -> false);
  }

  /**
   * As {@link #settle(Message, Session, MessageHandler)}, for a handler that may work in the
   * message's transaction. After a failure that must be rolled back, this returns false at once.
   * When the message comes to this guard again, it goes on where it left off: it waits and is tried
   * again, or, if it has been dead-lettered or discarded, the result is true without a call of the
   * handler.
   *
   * @param mustRollBack asked after a failed attempt
   * @throws JMSException if the message or the session cannot be read
   */
  public boolean settle(
      Message message,
      Session session,
      MessageHandler<Message> handler,
      BooleanSupplier mustRollBack)
      throws JMSException {
    if (routes.isEmpty()) {
      routes = source.routes(TransactedSession.isClassic(session));
    }
    return settler.settle(
        new Held(message, session, mustRollBack),
        received -> handler.handle(JmsMessages.rewind(received)));
  }

  private final class Held extends HostedMessage<Message> {
    private final CopySender copySender = new CopySender();
    private final Session session;

    // Read first, as sending a message on gives it another id and other properties.
    private final @Nullable String id;
    private final boolean redelivered;
    private final @Nullable Object usedAttempts;

    Held(Message message, Session session, BooleanSupplier mustRollBack) throws JMSException {
      super(
          message,
          JmsSource.routeOf(message, routes),
          JmsMessages.deliveries(message),
          ReceiveLoop.MOST_DELIVERIES,
          mustRollBack);
      this.session = session;
      this.id = message.getJMSMessageID();
      this.redelivered = message.getJMSRedelivered();
      this.usedAttempts = message.getObjectProperty(USED_ATTEMPTS);
    }

    @Override
    protected @Nullable String key() {
      return id;
    }

    @Override
    protected boolean isRedelivered() {
      return redelivered;
    }

    @Override
    protected @Nullable Object usedAttempts() {
      return usedAttempts;
    }

    @Override
    public void keepAlive(boolean endless) throws JMSException {
      TransactedSession.probe(session);
    }

    @Override
    protected void requeueCopy(Map<String, String> headers) throws JMSException, PermanentFailure {
      try (Connection connection = factory.createConnection()) {
        CopySender.send("a fresh copy", message(), headers, connection, route().source());
      }
    }

    @Override
    public void deadLetter(Verdict verdict) throws JMSException, PermanentFailure {
      try (Connection connection = factory.createConnection()) {
        copySender.deadLetter(message(), verdict.headers(), connection, route().destination());
      }
    }
  }
}
