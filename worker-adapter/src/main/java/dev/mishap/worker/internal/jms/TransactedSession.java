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
 * A transacted session that lets go of everything when it is closed.
 *
 * <p>A caching factory's session only pretends to close its consumers, which then keep the messages
 * that were sent ahead to them. So the work is done on the provider's own session, inside it.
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
   * Has {@link #probe} throw what the connection reports, unless others share its one listener.
   * ActiveMQ Classic also reports each refused send there, which is no reason to give up a message.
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
   * Whether the client is that of ActiveMQ Classic, which Artemis's metadata does not tell apart.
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
   * Asks the broker for something that costs it nothing. It throws if the connection is lost, and
   * blocks while the client reconnects by itself.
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
      // A refusal is an answer too.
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
        // Spring then rolls back too, and so finds out if the session is too broken to keep.
        given.createMessage();
      }
    }
  }

  private @Nullable Location locate(String name) throws JMSException {
    return artemis.locate(session, new QueueName(QueueName.withoutOptions(name)).queue());
  }
}
