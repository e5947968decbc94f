package dev.mishap.worker.internal.jms;

import dev.mishap.worker.internal.vendor.artemis.ArtemisQueues;
import dev.mishap.worker.internal.vendor.artemis.ArtemisQueues.Location;
import jakarta.jms.Connection;
import jakarta.jms.Destination;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.JMSException;
import jakarta.jms.JMSSecurityException;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import org.jspecify.annotations.Nullable;

/**
 * A transacted session that releases all its messages when it is closed.
 *
 * <p>A pool or a caching factory keeps a closed consumer open, with the messages that it has
 * prefetched. So the work is done on the provider's own session, inside the pool's.
 */
final class TransactedSession implements AutoCloseable {
  private final Session given;
  private final Session session;
  private final ArtemisQueues artemis;
  private volatile @Nullable JMSException lost;

  TransactedSession(Session given, Session session, ArtemisQueues artemis) {
    this.given = given;
    this.session = session;
    this.artemis = artemis;
  }

  /**
   * Makes {@link #probe} throw the failures that the connection reports. A pooled connection is
   * left alone, as its one listener may be somebody else's. So is one of ActiveMQ Classic, which
   * also reports each refused send there, though the connection still works.
   */
  void listenTo(Connection connection) throws JMSException {
    if (session == given && !isClassic()) {
      connection.setExceptionListener(failure -> lost = failure);
    }
  }

  Session session() {
    return session;
  }

  /** Returns what to send to, so that the queue of this name gets the message. */
  Destination toSend(String name) throws JMSException {
    Location found = locate(name);
    if (found == null) {
      return session.createQueue(name);
    }
    return found.subscription()
        ? session.createTopic(found.name())
        : session.createQueue(found.name());
  }

  /** Returns the queue of this name, on whichever address it is. */
  Queue toRead(String name) throws JMSException {
    Location found = locate(name);
    return session.createQueue(found == null ? name : found.name());
  }

  /**
   * Whether the client is ActiveMQ Classic's. The connection's metadata cannot say, as Artemis also
   * calls itself ActiveMQ.
   */
  boolean isClassic() throws JMSException {
    return isClassic(session);
  }

  static boolean isClassic(Session session) throws JMSException {
    return session
        .createQueue("mishap")
        .getClass()
        .getName()
        .startsWith("org.apache.activemq.command.");
  }

  /**
   * Checks the connection with a cheap request. It throws if the connection is lost, and blocks
   * while the client reconnects by itself.
   */
  void probe() throws JMSException {
    JMSException failure = lost;
    if (failure != null) {
      throw failure;
    }
    probe(session);
  }

  static void probe(Session session) throws JMSException {
    try {
      session.createProducer(null).close();
    } catch (JMSSecurityException | InvalidDestinationException | UnsupportedOperationException e) {
      // The broker answered, so the connection works.
    }
  }

  /** Undoes what is not committed, if the session still can. */
  void rollback() {
    try {
      session.rollback();
    } catch (JMSException | RuntimeException broken) {
      // A broker rolls back for a session that has gone.
    }
  }

  @Override
  public void close() throws JMSException {
    try (given) {
      if (session != given) {
        rollback();
        // Any use of Spring's session makes Spring roll it back on closing. If that fails, Spring
        // drops the broken session from its cache.
        given.createMessage();
      }
    }
  }

  private @Nullable Location locate(String name) throws JMSException {
    return artemis.locate(session, new QueueName(QueueName.withoutOptions(name)).queue());
  }
}
