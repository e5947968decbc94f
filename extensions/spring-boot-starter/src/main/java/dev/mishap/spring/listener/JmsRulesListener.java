package dev.mishap.spring.listener;

import dev.mishap.worker.jms.JmsGuard;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Session;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.jms.listener.SessionAwareMessageListener;

/** Has a guard settle each message. The container acknowledges it if this returns. */
record JmsRulesListener(JmsReportingListener reporting, JmsGuard guard, ConnectionFactory factory)
    implements SessionAwareMessageListener<Message> {
  @Override
  public void onMessage(Message message, Session session) throws JMSException {
    AtomicReference<@Nullable Throwable> toRollBack = new AtomicReference<>();
    boolean settled =
        guard.settle(message, session, received -> toRollBack.set(attempt(received, session)));
    Throwable thrown = toRollBack.get();
    if (thrown != null) {
      reporting.report(thrown, message);
    }
    if (thrown != null || !settled) {
      throw new Unsettled();
    }
  }

  /**
   * Returns a failure that came after work in the session's transaction. Acknowledging the message
   * would commit that work, so only a rollback will do.
   */
  private @Nullable Throwable attempt(Message message, Session session) throws Exception {
    WatchedSession watched = new WatchedSession(session, factory);
    try (watched) {
      reporting.listener().onMessage(message, watched.session());
      return null;
    } catch (JMSException | RuntimeException | Error thrown) {
      if (watched.hasWork()) {
        return thrown;
      }
      throw Wrappers.toThrow(thrown);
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
