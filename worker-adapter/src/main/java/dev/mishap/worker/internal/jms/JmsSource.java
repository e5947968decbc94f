package dev.mishap.worker.internal.jms;

import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Queue;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The queue name that a worker was given, which may be a list or a pattern, and where the dead
 * letters of each of its queues go.
 *
 * @param choice the user's choice of destination, if any
 */
public record JmsSource(String name, @Nullable UnaryOperator<String> choice) {
  public String plainName() {
    return QueueName.withoutOptions(name);
  }

  /**
   * Makes the checks that hold for every provider, as the provider is not known before connecting.
   */
  public void check() {
    check(false);
  }

  /**
   * Refuses a destination that the worker would read.
   *
   * @param lists whether the provider reads commas as a list
   * @throws IllegalStateException with the reason
   */
  public void check(boolean lists) {
    List<QueueName> read = QueueName.in(name, lists);
    for (DeadLetterRoute route : routes(lists)) {
      List<QueueName> written = QueueName.in(route.destination(), lists);
      if (written.stream().anyMatch(QueueName::isPattern)
          || (choice == null && new QueueName(route.source()).isPattern())) {
        throw new IllegalStateException(
            "The dead letters of "
                + route.source()
                + " need a destination without a wildcard, which that name does not match. Name one"
                + " with deadLetterTo.");
      }
      route.checkNotRead(
          destination -> read.stream().anyMatch(own -> written.stream().anyMatch(own::gets)));
    }
  }

  List<DeadLetterRoute> routes(boolean lists) {
    return QueueName.in(name, lists).stream()
        .map(queue -> DeadLetterRoute.of(queue.text(), choice, queue.queue() + "-dlt"))
        .toList();
  }

  /** Returns the route of the queue that a message was really in. */
  static DeadLetterRoute routeOf(Message message, List<DeadLetterRoute> routes) {
    DeadLetterRoute first = routes.get(0);
    if (routes.size() == 1 && !new QueueName(first.source()).isPattern()) {
      return first;
    }
    try {
      if (message.getJMSDestination() instanceof Queue queue) {
        for (QueueName real : QueueName.in(queue.getQueueName(), true)) {
          for (DeadLetterRoute route : routes) {
            if (new QueueName(route.source()).gets(real)) {
              return new DeadLetterRoute(real.text(), route.destination(), route.chosen());
            }
          }
        }
      }
    } catch (JMSException unreadable) {
      // The letter then goes to the first queue's destination.
    }
    return first;
  }
}
