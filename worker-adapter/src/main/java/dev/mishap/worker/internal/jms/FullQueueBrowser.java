package dev.mishap.worker.internal.jms;

import dev.mishap.worker.internal.log.WorkerLog;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Queue;
import jakarta.jms.QueueBrowser;
import jakarta.jms.Session;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** Browses a whole queue. A plain QueueBrowser stops early on both ActiveMQ Classic and Artemis. */
final class FullQueueBrowser {
  private static final Duration LONGEST_WAIT = Duration.ofMillis(300);
  private static final int CLASSIC_LIMIT = 400;

  interface Visitor {
    void visit(Message message) throws JMSException, IOException;
  }

  private FullQueueBrowser() {}

  static void browse(TransactedSession transaction, String name, Visitor visitor)
      throws JMSException, IOException {
    Session session = transaction.session();
    Queue queue = transaction.toRead(name);
    if (transaction.isClassic()) {
      inRounds(session, queue, visitor);
      return;
    }
    try (QueueBrowser browser = session.createBrowser(queue)) {
      for (Enumeration<?> all = browser.getEnumeration(); hasMore(all); ) {
        visitor.visit((Message) all.nextElement());
      }
    }
  }

  /**
   * ActiveMQ Classic shows a browser a limited number of messages, by default 400. A round that
   * shows as many as any before may have hit that limit. Its span of timestamps is then split, and
   * each part is browsed.
   */
  private static void inRounds(Session session, Queue queue, Visitor visitor)
      throws JMSException, IOException {
    Set<String> seen = new HashSet<>();
    Deque<Span> spans = new ArrayDeque<>(List.of(new Span(0, Long.MAX_VALUE)));
    int full = 2;
    while (!spans.isEmpty()) {
      Span span = spans.pop();
      List<Long> times = new ArrayList<>();
      try (QueueBrowser browser = session.createBrowser(queue, span.selector())) {
        for (Enumeration<?> all = browser.getEnumeration(); all.hasMoreElements(); ) {
          if (all.nextElement() instanceof Message message) {
            times.add(message.getJMSTimestamp());
            if (seen.add(message.getJMSMessageID())) {
              visitor.visit(message);
            }
          }
        }
      }
      full = Math.max(full, times.size());
      if (times.size() == full && span.first < span.last) {
        Collections.sort(times);
        long middle = times.get(times.size() / 2);
        spans.push(new Span(middle + 1, span.last));
        spans.push(new Span(middle, middle));
        spans.push(new Span(span.first, middle - 1));
      } else if (times.size() >= CLASSIC_LIMIT && times.size() == full) {
        WorkerLog.warn(
            "Some letters in "
                + queue.getQueueName()
                + " may be hidden, as so many have one timestamp. Raise the broker's"
                + " maxBrowsePageSize.");
      }
    }
  }

  private record Span(long first, long last) {
    String selector() {
      return "JMSTimestamp BETWEEN " + first + " AND " + last;
    }
  }

  /**
   * Artemis reports the end whenever its client's buffer is empty, so this waits a moment for more.
   */
  private static boolean hasMore(Enumeration<?> all) {
    for (long start = System.nanoTime(); !all.hasMoreElements(); LockSupport.parkNanos(2_000_000)) {
      if (System.nanoTime() - start > LONGEST_WAIT.toNanos()) {
        return false;
      }
    }
    return true;
  }
}
