package dev.mishap.worker.internal.jms;

import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Queue;
import jakarta.jms.QueueBrowser;
import jakarta.jms.Session;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Enumeration;
import org.jspecify.annotations.Nullable;

/**
 * Receives messages so that one which kills the process does not use up the deliveries of others. A
 * broker counts a crash against every prefetched message, and JMS has no way to limit the prefetch.
 *
 * <p>On ActiveMQ Classic, an option in the queue's name turns prefetching off. Elsewhere, the
 * consumer is closed before a suspect (a message that has been delivered several times) is handled,
 * which returns the prefetched messages uncounted. Those are then received one by one, each by its
 * id, until one is not a suspect.
 */
final class MessageReceiver implements AutoCloseable {
  /**
   * The delivery from which a message is a suspect. A single crash or restart does not make it one.
   */
  private static final int SUSPECT_FROM = 3;

  private static final long RECEIVE_MILLIS = 100;
  private static final long BY_ID_MILLIS = 500;
  private static final int MOST_IDS = 200;

  private final Deque<String> ids = new ArrayDeque<>();
  private final Session session;
  private final Queue queue;
  private final boolean prefetchIsOff;
  private @Nullable MessageConsumer consumer;
  private boolean oneByOne;
  private boolean lastWasSuspect;
  private boolean browses = true;

  MessageReceiver(Session session, String name, boolean classic) throws JMSException {
    this.session = session;
    this.queue = session.createQueue(classic ? withoutPrefetch(name) : name);
    this.prefetchIsOff = classic;
  }

  static boolean isSuspect(Message message) throws JMSException {
    return JmsMessages.deliveries(message) >= SUSPECT_FROM;
  }

  /** Waits a moment for a message. The last one must have been committed. */
  @Nullable Message next() throws JMSException {
    if (oneByOne) {
      close();
      Message message = lastWasSuspect ? nextById() : null;
      if (message != null) {
        return message;
      }
      close();
      ids.clear();
      oneByOne = false;
    }
    if (consumer == null) {
      consumer = session.createConsumer(queue);
    }
    Message message = consumer.receive(RECEIVE_MILLIS);
    if (message != null && !prefetchIsOff && isSuspect(message)) {
      // A large body is streamed through the consumer, so it is read before that is closed.
      JmsMessages.rewind(message);
      close();
      oneByOne = true;
      lastWasSuspect = true;
    }
    return message;
  }

  @Override
  public void close() throws JMSException {
    MessageConsumer open = consumer;
    consumer = null;
    if (open != null) {
      open.close();
    }
  }

  private @Nullable Message nextById() throws JMSException {
    if (ids.isEmpty() && browses) {
      browse();
    }
    if (ids.isEmpty()) {
      return null;
    }
    consumer = session.createConsumer(queue, JmsMessages.only(ids.removeFirst()));
    Message message = consumer.receive(BY_ID_MILLIS);
    lastWasSuspect = message != null && isSuspect(message);
    return message;
  }

  private void browse() {
    try (QueueBrowser browser = session.createBrowser(queue)) {
      for (Enumeration<?> all = browser.getEnumeration();
          ids.size() < MOST_IDS && all.hasMoreElements(); ) {
        String id = ((Message) all.nextElement()).getJMSMessageID();
        if (id == null) {
          return;
        }
        ids.add(id);
      }
    } catch (JMSException notAllowed) {
      // Closing the consumer for each suspect works too, though it is slower.
      browses = false;
    }
  }

  private static String withoutPrefetch(String name) {
    String others = name.replaceAll("(?<=[?&])consumer\\.prefetchSize=[^&]*&?", "");
    String joint = !others.contains("?") ? "?" : others.matches("(?s).*[?&]") ? "" : "&";
    return others + joint + "consumer.prefetchSize=0";
  }
}
