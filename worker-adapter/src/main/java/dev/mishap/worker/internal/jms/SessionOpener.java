package dev.mishap.worker.internal.jms;

import dev.mishap.worker.internal.vendor.artemis.ArtemisQueues;
import dev.mishap.worker.internal.vendor.jmspool.PooledSessions;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.Session;

/**
 * Opens transacted sessions. A worker, a guard or a dead-letter queue keeps one of these, so that
 * it warns only once of a pool or a client that it cannot look into. Thread-safe.
 */
final class SessionOpener {
  private final PooledSessions pools = new PooledSessions();
  private final ArtemisQueues artemis = new ArtemisQueues();

  TransactedSession open(Connection connection) throws JMSException {
    Session given = connection.createSession(true, Session.SESSION_TRANSACTED);
    return new TransactedSession(given, pools.unwrap(given), artemis);
  }
}
