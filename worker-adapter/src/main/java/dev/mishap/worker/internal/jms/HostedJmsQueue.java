package dev.mishap.worker.internal.jms;

import dev.mishap.Mishap;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.MessageHost;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.attempt.MessageDescriber;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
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

/** Settles the messages that a framework receives from one queue, for a {@code JmsGuard}. */
public final class HostedJmsQueue {
  private final SessionOpener sessions = new SessionOpener();
  private final ConnectionFactory factory;
  private final JmsSource source;
  private final HostedSettler<Message> settler;

  /**
   * Empty until the first message, because only a session tells whether the provider reads commas
   * as a list.
   */
  private volatile List<DeadLetterRoute> routes = List.of();

  public HostedJmsQueue(
      Mishap mishap, ConnectionFactory factory, JmsSource source, MessageHost host) {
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

  /** Returns whether to acknowledge the message. */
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
    private final CopySender copySender = new CopySender(sessions);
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
        copySender.send("a fresh copy", message(), headers, connection, route().source());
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
