package dev.mishap.worker.jms;

import static java.util.Objects.requireNonNull;

import dev.mishap.Mishap;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.MessageHost;
import dev.mishap.worker.internal.jms.HostedJmsQueue;
import dev.mishap.worker.internal.jms.JmsSource;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Session;
import java.util.function.BooleanSupplier;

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
  private final HostedJmsQueue queue;

  private JmsGuard(HostedJmsQueue queue) {
    this.queue = queue;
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
        new HostedJmsQueue(
            requireNonNull(mishap, "mishap"),
            requireNonNull(factory, "factory"),
            source,
            requireNonNull(host, "host")));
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
    return queue.settle(message, session, handler, mustRollBack);
  }
}
