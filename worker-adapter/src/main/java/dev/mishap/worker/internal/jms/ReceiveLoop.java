package dev.mishap.worker.internal.jms;

import dev.mishap.Mishap;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.attempt.AttemptRunner;
import dev.mishap.worker.internal.attempt.MessageDescriber;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.lifecycle.SuspectLock;
import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import dev.mishap.worker.internal.settle.HeldMessage;
import dev.mishap.worker.internal.settle.MessageSettler;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * The JMS worker's loop. Each call of {@link #consume} opens a connection, and closing that rolls
 * back what is not committed.
 */
public final class ReceiveLoop implements WorkerLifecycle.Connected {
  /** By default ActiveMQ Classic delivers a message seven times, and Artemis ten. */
  static final int MOST_DELIVERIES = 6;

  private static final long PROBE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final ConnectionFactory factory;
  private final JmsSource source;
  private final WorkerLifecycle lifecycle;
  private final MessageSettler<Message> settler;
  private final SessionOpener sessions = new SessionOpener();
  private final CopySender copySender = new CopySender(sessions);
  private final SuspectLock suspectLock = new SuspectLock();
  private List<DeadLetterRoute> routes = List.of();

  public ReceiveLoop(
      Mishap mishap,
      ConnectionFactory factory,
      JmsSource source,
      MessageHandler<Message> handler,
      boolean logPayload,
      WorkerLifecycle lifecycle) {
    this.factory = factory;
    this.source = source;
    this.lifecycle = lifecycle;
    MessageDescriber<Message> describer =
        new MessageDescriber<>(
            message -> JmsMessages.details(message, logPayload),
            JmsMessages::headers,
            message -> JmsMessages.origin(message, JmsSource.routeOf(message, routes).source()));
    this.settler =
        new MessageSettler<>(
            lifecycle,
            new AttemptRunner<Message>(
                    mishap,
                    message -> handler.handle(JmsMessages.rewind(message)),
                    describer,
                    lifecycle.outage())
                .withReserve());
  }

  @Override
  public void consume() throws Exception {
    try (Connection connection = factory.createConnection();
        TransactedSession transaction = sessions.open(connection);
        MessageReceiver receiver =
            new MessageReceiver(transaction.session(), source.name(), transaction.isClassic())) {
      try {
        source.check(transaction.isClassic());
      } catch (IllegalStateException e) {
        throw new PermanentFailure("cannot start: " + e.getMessage(), null);
      }
      routes = source.routes(transaction.isClassic());
      transaction.listenTo(connection);
      connection.start();
      transaction.probe();
      // A message that killed the last process is at the head of the queue. The lock keeps this
      // process's other workers from starting until that is ruled out, or the next crash would
      // count against their messages too.
      if (suspectLock.acquire(lifecycle)) {
        receive(connection, transaction, receiver);
      }
    } finally {
      suspectLock.release();
    }
  }

  private void receive(
      Connection connection, TransactedSession transaction, MessageReceiver receiver)
      throws Exception {
    long probeAt = System.nanoTime() + PROBE_NANOS;
    while (lifecycle.running()) {
      Message message = receiver.next();
      if (message == null || !MessageReceiver.isSuspect(message)) {
        suspectLock.release();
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
        suspectLock.release();
      }
    }
  }

  private final class Held implements HeldMessage<Message> {
    private final Message message;
    private final Connection connection;
    private final TransactedSession transaction;
    private final DeadLetterRoute route;
    private final int deliveries;
    private boolean letterTried;

    Held(Message message, Connection connection, TransactedSession transaction)
        throws JMSException {
      this.message = message;
      this.connection = connection;
      this.transaction = transaction;
      this.route = JmsSource.routeOf(message, routes);
      this.deliveries = JmsMessages.deliveries(message);
    }

    @Override
    public Message message() {
      return message;
    }

    @Override
    public DeadLetterRoute route() {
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
      suspectLock.release();
    }

    @Override
    public void keepAlive(boolean endless) throws JMSException {
      transaction.probe();
    }

    @Override
    public void requeueCopy() throws JMSException, PermanentFailure {
      copySender.send("a fresh copy", message, Map.of(), connection, route.source());
    }

    /**
     * Sends the letter in the message's own transaction, so that the letter and the acknowledgement
     * commit together. A broker may refuse the letter only at the commit, which uses up a delivery.
     * So this is tried just once, and later tries use a separate transaction.
     */
    @Override
    public void deadLetter(Verdict verdict) throws JMSException, PermanentFailure {
      suspectLock.release();
      if (deliveries == 1 && !letterTried) {
        letterTried = true;
        try {
          JmsMessages.send(message, verdict.headers(), transaction, route.destination());
          return;
        } catch (JMSException | RuntimeException e) {
          // The separate transaction below reports the failure, if it happens again.
        }
      }
      copySender.deadLetter(message, verdict.headers(), connection, route.destination());
    }
  }
}
