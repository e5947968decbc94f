package dev.mishap.worker.internal.jms;

import jakarta.jms.Destination;
import jakarta.jms.JMSException;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;

/**
 * Artemis reads a plain name as a queue when it is consumed, but as an address when it is sent to.
 * If that queue is on another address, what is sent is dropped without a word. JMS cannot ask where
 * a queue is, so this asks Artemis's own client, by reflection as Mishap does not depend on it.
 */
final class ArtemisQueues {
  private static final String API = "org.apache.activemq.artemis.api.core.";

  private ArtemisQueues() {}

  private record Found(String name, boolean subscription) {}

  /** Returns what to send to, so that the queue of this name gets it. Suits any provider. */
  static Destination toSend(Session session, String name) throws JMSException {
    Found found = find(session, name);
    return found.subscription ? session.createTopic(found.name) : session.createQueue(found.name);
  }

  /** Returns the queue of this name, wherever it is. Suits any provider. */
  static Queue toRead(Session session, String name) throws JMSException {
    return session.createQueue(find(session, name).name);
  }

  private static Found find(Session session, String name) throws JMSException {
    if (!session.getClass().getName().startsWith("org.apache.activemq.artemis.")) {
      return new Found(name, false);
    }
    String queue = new QueueName(QueueName.withoutOptions(name)).queue();
    try {
      ClassLoader loader = session.getClass().getClassLoader();
      Class<?> text = Class.forName(API + "SimpleString", false, loader);
      Class<?> answer = Class.forName(API + "client.ClientSession$QueueQuery", false, loader);
      Method query =
          Class.forName(API + "client.ClientSession", false, loader).getMethod("queueQuery", text);
      Object found =
          query.invoke(
              session.getClass().getMethod("getCoreSession").invoke(session),
              text.getConstructor(String.class).newInstance(queue));
      String address = String.valueOf(answer.getMethod("getAddress").invoke(found));
      boolean subscription =
          String.valueOf(answer.getMethod("getRoutingType").invoke(found)).equals("MULTICAST");
      if (Boolean.TRUE.equals(answer.getMethod("isExists").invoke(found))
          && (subscription || !address.equals(queue))) {
        return new Found(address + "::" + queue, subscription);
      }
    } catch (InvocationTargetException e) {
      JMSException failure = new JMSException("Cannot look up the queue " + queue);
      failure.initCause(e.getCause());
      throw failure;
    } catch (ReflectiveOperationException otherVersion) {
      // Then the name is all that there is to go by.
    }
    return new Found(name, false);
  }
}
