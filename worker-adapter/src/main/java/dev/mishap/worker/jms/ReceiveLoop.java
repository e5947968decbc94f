package dev.mishap.worker.jms;

import dev.mishap.Mishap;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.Attempts;
import dev.mishap.worker.internal.HeldMessage;
import dev.mishap.worker.internal.Incurable;
import dev.mishap.worker.internal.Lifecycle;
import dev.mishap.worker.internal.MessageFacts;
import dev.mishap.worker.internal.Route;
import dev.mishap.worker.internal.Settler;
import dev.mishap.worker.internal.Turn;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Receives over one connection after another. Closing one rolls back what is not committed. */
final class ReceiveLoop implements Lifecycle.Connected {
  /** By default ActiveMQ Classic delivers a message seven times, and Artemis ten. */
  static final int MOST_DELIVERIES = 6;

  private static final long PROBE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final ConnectionFactory factory;
  private final Source source;
  private final Lifecycle lifecycle;
  private final Settler<Message> settler;
  private final Courier courier = new Courier();
  private final Turn turn = new Turn();
  private List<Route> routes = List.of();

  ReceiveLoop(
      Mishap mishap,
      ConnectionFactory factory,
      Source source,
      MessageHandler<Message> handler,
      boolean logPayload,
      Lifecycle lifecycle) {
    this.factory = factory;
    this.source = source;
    this.lifecycle = lifecycle;
    MessageFacts<Message> facts =
        new MessageFacts<>(
            message -> JmsMessages.details(message, logPayload),
            JmsMessages::headers,
            message -> JmsMessages.origin(message, Source.routeOf(message, routes).source()));
    this.settler =
        new Settler<>(
            lifecycle,
            new Attempts<Message>(
                    mishap,
                    message -> handler.handle(JmsMessages.rewind(message)),
                    facts,
                    lifecycle.outage())
                .withReserve());
  }

  @Override
  public void consume() throws Exception {
    try (Connection connection = factory.createConnection();
        Transaction transaction = new Transaction(connection);
        Intake intake = new Intake(transaction.session(), source.name(), transaction.isClassic())) {
      try {
        source.check(transaction.isClassic());
      } catch (IllegalStateException e) {
        throw new Incurable("cannot start: " + e.getMessage(), null);
      }
      routes = source.routes(transaction.isClassic());
      transaction.listenTo(connection);
      connection.start();
      transaction.probe();
      // A message that killed the last process comes first. Until that is ruled out, no other
      // worker of this process starts, or its messages would be counted in the next crash.
      if (turn.take(lifecycle)) {
        receive(connection, transaction, intake);
      }
    } finally {
      turn.give();
    }
  }

  private void receive(Connection connection, Transaction transaction, Intake intake)
      throws Exception {
    long probeAt = System.nanoTime() + PROBE_NANOS;
    while (lifecycle.running()) {
      Message message = intake.next();
      if (message == null || !Intake.isSuspect(message)) {
        turn.give();
      }
      if (message == null && System.nanoTime() - probeAt > 0) {
        transaction.probe();
        probeAt = System.nanoTime() + PROBE_NANOS;
      }
      lifecycle.healthy();
      if (message != null) {
        if (!settler.settle(new Held(message, connection, transaction))) {
          return;
        }
        transaction.session().commit();
        turn.give();
      }
    }
  }

  private final class Held implements HeldMessage<Message> {
    private final Message message;
    private final Connection connection;
    private final Transaction transaction;
    private final Route route;
    private final int deliveries;
    private boolean letterTried;

    Held(Message message, Connection connection, Transaction transaction) throws JMSException {
      this.message = message;
      this.connection = connection;
      this.transaction = transaction;
      this.route = Source.routeOf(message, routes);
      this.deliveries = JmsMessages.deliveries(message);
    }

    @Override
    public Message message() {
      return message;
    }

    @Override
    public Route route() {
      return route;
    }

    @Override
    public int deliveries() {
      return deliveries;
    }

    @Override
    public int deliveriesLeft() {
      return MOST_DELIVERIES - deliveries;
    }

    @Override
    public boolean markedAsKiller() {
      return false;
    }

    @Override
    public void survived(Verdict verdict) {
      turn.give();
    }

    @Override
    public void keep(boolean endless) throws JMSException {
      transaction.probe();
    }

    @Override
    public void renew() throws JMSException, Incurable {
      Courier.send("a fresh copy", message, Map.of(), connection, route.source());
    }

    /**
     * The letter goes in the message's own transaction, so that both happen or neither. But a
     * broker may refuse it only at the commit, which costs a delivery. So that is risked only once.
     */
    @Override
    public void deadLetter(Verdict verdict) throws JMSException, Incurable {
      turn.give();
      if (deliveries == 1 && !letterTried) {
        letterTried = true;
        try {
          JmsMessages.send(message, verdict.headers(), transaction.session(), route.destination());
          return;
        } catch (JMSException | RuntimeException e) {
          // Sent alone, it fails again if something is wrong, and then says what.
        }
      }
      courier.deadLetter(message, verdict.headers(), connection, route.destination());
    }
  }
}
