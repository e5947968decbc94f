package dev.mishap.spring.internal.jms;

import dev.mishap.spring.internal.listener.ListenerExceptions;
import dev.mishap.worker.jms.JmsGuard;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Session;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.jms.listener.SessionAwareMessageListener;

/**
 * Has a guard settle each message. The container acknowledges it if this returns.
 *
 * @param managed whether a manager of JMS transactions spans each delivery
 */
record JmsRulesListener(
    SessionAwareMessageListener<Message> listener,
    JmsGuard guard,
    ConnectionFactory factory,
    boolean managed)
    implements SessionAwareMessageListener<Message> {
  @Override
  public void onMessage(Message message, Session session) throws JMSException {
    AtomicBoolean hasWork = new AtomicBoolean(managed);
    if (!guard.settle(
        message, session, received -> attempt(received, session, hasWork), hasWork::get)) {
      throw new Unsettled();
    }
  }

  /** Notes any work in the session's transaction, which acknowledging the message would commit. */
  private void attempt(Message message, Session session, AtomicBoolean hasWork) throws Exception {
    try (WatchedSession watched =
        managed ? null : new WatchedSession(session, factory, () -> hasWork.set(true))) {
      listener.onMessage(message, watched == null ? session : watched.session());
    } catch (JMSException | RuntimeException thrown) {
      throw ListenerExceptions.toThrow(thrown);
    }
  }

  /** Has the container give the message back to the broker. */
  static final class Unsettled extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Unsettled() {
      super("The message is not settled, and stays in its queue");
    }
  }
}
