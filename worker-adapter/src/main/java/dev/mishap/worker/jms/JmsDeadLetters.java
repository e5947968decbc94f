package dev.mishap.worker.jms;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.worker.DeadLetter;
import dev.mishap.worker.DeadLetters;
import dev.mishap.worker.internal.DeadLetterFormat;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.QueueBrowser;
import jakarta.jms.Session;
import java.io.IOException;
import java.time.Duration;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Browses a dead-letter queue, and moves letters back in transactions. */
record JmsDeadLetters(ConnectionFactory factory, String queue) implements DeadLetters {
  private static final int BATCH = 100;
  private static final Duration BROWSE_PATIENCE = Duration.ofMillis(300);
  private static final long RECEIVE_MILLIS = 2_000;

  @Override
  public int replay(Predicate<DeadLetter> which) throws IOException {
    try (Connection connection = factory.createConnection()) {
      connection.start();
      Session session = connection.createSession(true, Session.SESSION_TRANSACTED);
      List<String> ids =
          browse(session).entrySet().stream()
              .filter(entry -> which.test(entry.getValue()))
              .map(Map.Entry::getKey)
              .toList();
      int moved = 0;
      for (int from = 0; from < ids.size(); from += BATCH) {
        moved += move(ids.subList(from, Math.min(ids.size(), from + BATCH)), session);
      }
      return moved;
    } catch (JMSException e) {
      throw DeadLetterFormat.unreachable(queue, e);
    }
  }

  private int move(List<String> ids, Session session) throws JMSException {
    String selector =
        ids.stream()
            .map(id -> "'" + id.replace("'", "''") + "'")
            .collect(Collectors.joining(",", "JMSMessageID IN (", ")"));
    try (MessageConsumer consumer =
        session.createConsumer(
            session.createQueue(DeadLetterFormat.destination(queue)), selector)) {
      int moved = 0;
      while (moved < ids.size()) {
        Message letter = consumer.receive(RECEIVE_MILLIS);
        if (letter == null) {
          break;
        }
        JmsMessages.send(letter, Map.of(), session, queue);
        moved++;
      }
      session.commit();
      return moved;
    }
  }

  private Map<String, DeadLetter> browse(Session session) throws JMSException {
    Map<String, DeadLetter> letters = new LinkedHashMap<>();
    try (QueueBrowser browser =
        session.createBrowser(session.createQueue(DeadLetterFormat.destination(queue)))) {
      for (Enumeration<?> all = browser.getEnumeration(); hasMore(all); ) {
        Message letter = (Message) all.nextElement();
        letters.put(
            requireNonNullElse(letter.getJMSMessageID(), "unnamed " + letters.size()),
            DeadLetterFormat.read(JmsMessages.headers(letter)));
      }
    }
    return letters;
  }

  /** Artemis says "no more" whenever its window has run dry, and then goes on. */
  private static boolean hasMore(Enumeration<?> all) {
    for (long start = System.nanoTime(); !all.hasMoreElements(); LockSupport.parkNanos(2_000_000)) {
      if (System.nanoTime() - start > BROWSE_PATIENCE.toNanos()) {
        return false;
      }
    }
    return true;
  }
}
