package dev.mishap.worker.internal.jms;

import dev.mishap.worker.internal.attempt.Thrown;
import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.JMSSecurityException;
import jakarta.jms.Message;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Sends copies in transactions of their own, which can fail without costing the original anything.
 */
public final class CopySender {
  /** JMS has no exception for this, so providers say it in words. */
  private static final Pattern TOO_LARGE =
      Pattern.compile("(?i)too.(big|large)|(bigger|larger) than|exceed.{0,40}(size|length)");

  /** Outlives a connection, which a broker may close over a frame that is too large. */
  private int headerSetIndex;

  /** Returns once the copy is committed. */
  public static void send(
      String what,
      Message message,
      Map<String, String> headers,
      Connection connection,
      String queue)
      throws JMSException, PermanentFailure {
    try (TransactedSession alone = new TransactedSession(connection)) {
      JmsMessages.send(message, headers, alone.session(), queue);
      alone.session().commit();
    } catch (JMSException | RuntimeException e) {
      for (Throwable link : Thrown.chain(e)) {
        String text = link.getClass().getName() + " " + link.getMessage();
        if (link instanceof JMSSecurityException || text.contains("SecurityException")) {
          throw PermanentFailure.refused(
              what,
              queue,
              "the broker denies the right",
              "create that queue, and allow this user to send to it",
              e);
        }
      }
      throw e;
    }
  }

  /** Sends a dead letter with as many of its headers as fit. */
  public void deadLetter(
      Message message, Map<String, String> headers, Connection connection, String queue)
      throws JMSException, PermanentFailure {
    List<Map<String, String>> sets = DeadLetterFormat.shrinkingHeaderSets(headers);
    while (true) {
      try {
        send("a dead letter", message, sets.get(headerSetIndex), connection, queue);
        DeadLetterFormat.warnIfHeadersDropped(queue, headers, sets.get(headerSetIndex).size());
        headerSetIndex = 0;
        return;
      } catch (JMSException | RuntimeException e) {
        if (Thrown.chain(e).stream().noneMatch(link -> TOO_LARGE.matcher("" + link).find())) {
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
}
