package dev.mishap.worker.internal.jms;

import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.vendor.activemq.SendFailures;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Sends a copy of a message in a separate transaction. If the broker refuses the copy, the original
 * is not rolled back, and so uses up no delivery.
 */
final class CopySender {
  /** Room for what a broker adds to a message when it delivers it, besides the queue's name. */
  private static final int SPARE_BYTES = 200;

  private final SessionOpener sessions;

  /**
   * Which of the ever smaller sets of headers to try next. It is kept between calls, because a
   * broker may close the connection when a message is too large.
   */
  private int headerSetIndex;

  CopySender(SessionOpener sessions) {
    this.sessions = sessions;
  }

  /** Returns once the copy is committed. */
  void send(
      String what,
      Message message,
      Map<String, String> headers,
      Connection connection,
      String queue)
      throws JMSException, PermanentFailure {
    try (TransactedSession alone = sessions.open(connection)) {
      JmsMessages.send(message, headers, alone, queue);
      alone.session().commit();
    } catch (JMSException | RuntimeException e) {
      if (SendFailures.isDenied(e)) {
        throw PermanentFailure.refused(
            what,
            queue,
            "the broker denies the right",
            "create that queue, and allow this user to send to it",
            e);
      }
      throw e;
    }
  }

  /** Sends a dead letter with as many of its headers as fit. */
  void deadLetter(Message message, Map<String, String> headers, Connection connection, String queue)
      throws JMSException, PermanentFailure {
    List<Map<String, String>> sets = DeadLetterFormat.shrinkingHeaderSets(headers);
    while (true) {
      try {
        if (headerSetIndex > 0 && headerSetIndex + 1 < sets.size()) {
          checkRoomToSpare(message, sets.get(headerSetIndex), connection, queue);
        }
        send("a dead letter", message, sets.get(headerSetIndex), connection, queue);
        DeadLetterFormat.warnIfHeadersDropped(queue, headers, sets.get(headerSetIndex).size());
        headerSetIndex = 0;
        return;
      } catch (JMSException | RuntimeException e) {
        if (!SendFailures.isTooLarge(e)) {
          throw e;
        } else if (headerSetIndex + 1 == sets.size()) {
          throw PermanentFailure.refused(
              "a dead letter",
              queue,
              "it is too large, even without Mishap's headers",
              "raise the broker's limit on the size of a message",
              e);
        }
        headerSetIndex++;
      }
    }
  }

  /**
   * Throws if a letter would only just fit. ActiveMQ Classic would store such a letter, but could
   * never deliver it, as a delivery takes a larger frame. JMS cannot ask for the limit, so this
   * sends a padded copy and rolls it back.
   */
  private void checkRoomToSpare(
      Message message, Map<String, String> headers, Connection connection, String queue)
      throws JMSException {
    try (TransactedSession trial = sessions.open(connection)) {
      if (trial.isClassic()) {
        Map<String, String> padded = new HashMap<>(headers);
        padded.put("mishap_padding", " ".repeat(SPARE_BYTES) + queue);
        JmsMessages.send(message, padded, trial, queue);
        trial.rollback();
      }
    }
  }
}
