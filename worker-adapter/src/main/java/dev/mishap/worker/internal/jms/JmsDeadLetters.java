package dev.mishap.worker.internal.jms;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.mishap.worker.Letter;
import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.deadletter.LetterStore;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Session;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Browses a dead-letter queue, and then receives each chosen letter by its id. A received letter
 * that must stay is replaced by a copy, as a rollback would count towards the broker's limit on
 * deliveries.
 */
public final class JmsDeadLetters implements LetterStore<Message> {
  private static final long RECEIVE_MILLIS = 2_000;

  private record Chosen(String id, DeadLetterRoute route) {}

  private final SessionOpener sessions = new SessionOpener();
  private final ConnectionFactory factory;
  private final JmsSource source;

  public JmsDeadLetters(ConnectionFactory factory, JmsSource source) {
    this.factory = factory;
    this.source = source;
  }

  @Override
  public String destination() {
    return source.routes(true).stream()
        .map(DeadLetterRoute::destination)
        .distinct()
        .collect(joining(", "));
  }

  @Override
  public void scan(Predicate<? super Letter<Message>> chosen, RemovalDecision<Message> decision)
      throws Exception {
    try (Connection connection = TimedConnector.open(factory);
        TransactedSession transaction = sessions.open(connection)) {
      Map<String, List<DeadLetterRoute>> byDestination =
          source.routes(transaction.isClassic()).stream()
              .collect(groupingBy(DeadLetterRoute::destination, LinkedHashMap::new, toList()));
      for (List<DeadLetterRoute> routes : byDestination.values()) {
        for (Chosen letter : browse(transaction, routes, chosen)) {
          take(letter, connection, transaction, decision);
        }
      }
    }
  }

  private static List<Chosen> browse(
      TransactedSession transaction,
      List<DeadLetterRoute> routes,
      Predicate<? super Letter<Message>> test)
      throws JMSException, IOException {
    List<Chosen> chosen = new ArrayList<>();
    FullQueueBrowser.browse(
        transaction,
        routes.get(0).destination(),
        message -> {
          Letter<Message> letter = JmsMessages.letter(message);
          DeadLetterRoute route = owner(letter, routes);
          if (route != null && test.test(letter)) {
            String id = message.getJMSMessageID();
            if (id == null) {
              throw new IOException("a chosen letter has no message id, by which to take it");
            }
            chosen.add(new Chosen(id, route));
          }
        });
    return chosen;
  }

  private static @Nullable DeadLetterRoute owner(
      Letter<Message> letter, List<DeadLetterRoute> routes) {
    for (DeadLetterRoute route : routes) {
      QueueName own = new QueueName(route.source());
      String named = route.sourceOf(letter);
      if (route.mayOwn(letter)
          || (named != null
              && (own.isPattern()
                  ? own.gets(new QueueName(named))
                  : own.queue().equals(new QueueName(named).queue())))) {
        return route;
      }
    }
    return null;
  }

  private void take(
      Chosen chosen,
      Connection connection,
      TransactedSession transaction,
      RemovalDecision<Message> decision)
      throws Exception {
    String destination = chosen.route.destination();
    Session session = transaction.session();
    try (MessageConsumer consumer =
        session.createConsumer(transaction.toRead(destination), JmsMessages.only(chosen.id))) {
      Message message = consumer.receive(RECEIVE_MILLIS);
      if (message == null) {
        // Another replay has it.
        return;
      }
      Map<String, String> ours = JmsMessages.headers(message);
      ours.keySet().removeIf(name -> !DeadLetterFormat.isMishapHeader(name));
      boolean removed = false;
      try {
        removed =
            decision.decide(
                new Taken(
                    JmsMessages.letter(message),
                    chosen.route,
                    connection,
                    new CopySender(sessions)));
      } finally {
        if (!removed) {
          JmsMessages.send(message, ours, transaction, destination);
        }
        session.commit();
      }
    }
  }

  private record Taken(
      Letter<Message> letter, DeadLetterRoute route, Connection connection, CopySender copySender)
      implements Claim<Message> {
    @Override
    public void checkOwn() throws PermanentFailure {
      String unused = route.returnAddress(letter);
    }

    @Override
    public void resend() throws JMSException, PermanentFailure {
      copySender.send(
          "it back", letter.message(), Map.of(), connection, route.returnAddress(letter));
    }
  }
}
