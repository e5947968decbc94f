package dev.mishap.worker.jms;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.MessageHost;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.HeldMessage;
import dev.mishap.worker.internal.HostedSettler;
import dev.mishap.worker.internal.Incurable;
import dev.mishap.worker.internal.MessageFacts;
import dev.mishap.worker.internal.Route;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Session;
import java.util.List;
import java.util.Map;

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
  private final Source source;
  private final HostedSettler<Message> settler;

  /** Known with the first message, as only a session tells how the provider reads a name. */
  private volatile List<Route> routes = List.of();

  private JmsGuard(Mishap mishap, ConnectionFactory factory, Source source, MessageHost host) {
    this.factory = factory;
    this.source = source;
    this.settler =
        new HostedSettler<>(
            mishap,
            new MessageFacts<>(
                message -> JmsMessages.details(message, false),
                JmsMessages::headers,
                message -> JmsMessages.origin(message, Source.routeOf(message, routes).source())),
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
    Source source = new Source(requireNonNull(queue, "queue"), null);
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
    if (routes.isEmpty()) {
      routes = source.routes(Transaction.isClassic(session));
    }
    return settler.settle(
        new Held(message, session), received -> handler.handle(JmsMessages.rewind(received)));
  }

  private final class Held implements HeldMessage<Message> {
    private final Courier courier = new Courier();
    private final Message message;
    private final Session session;
    private final Route route;
    private final int deliveries;

    Held(Message message, Session session) throws JMSException {
      this.message = message;
      this.session = session;
      this.route = Source.routeOf(message, routes);
      this.deliveries = JmsMessages.deliveries(message);
    }

    @Override
    public Message message() {
      return message;
    }

    @Override
    public Route route() {
      return route;
    }

    @Override
    public int deliveries() {
      return deliveries;
    }

    /** Never below zero, as a framework's deliveries are no evidence of a crash. */
    @Override
    public int deliveriesLeft() {
      return Math.max(0, ReceiveLoop.MOST_DELIVERIES - deliveries);
    }

    @Override
    public boolean markedAsKiller() {
      return false;
    }

    @Override
    public void survived(Verdict verdict) {}

    @Override
    public void keep(boolean endless) throws JMSException {
      Transaction.probe(session);
    }

    @Override
    public void renew() throws JMSException, Incurable {
      try (Connection connection = factory.createConnection()) {
        Courier.send("a fresh copy", message, Map.of(), connection, route.source());
      }
    }

    @Override
    public void deadLetter(Verdict verdict) throws JMSException, Incurable {
      try (Connection connection = factory.createConnection()) {
        courier.deadLetter(message, verdict.headers(), connection, route.destination());
      }
    }
  }
}
