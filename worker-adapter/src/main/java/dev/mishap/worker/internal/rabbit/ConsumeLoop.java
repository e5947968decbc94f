package dev.mishap.worker.internal.rabbit;

import com.rabbitmq.client.Delivery;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import dev.mishap.worker.internal.settle.HeldMessage;
import dev.mishap.worker.internal.settle.MessageSettler;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * The RabbitMQ worker's loop. Each call of {@link #consume} opens a connection, and closing that
 * returns what is unacknowledged.
 */
public final class ConsumeLoop implements WorkerLifecycle.Connected {
  /** One fewer than a quorum queue's default delivery limit. */
  static final int MOST_DELIVERIES = 19;

  /**
   * The limit where crash marks cannot be used, and only the count of deliveries can show a crash
   * loop.
   */
  private static final int MOST_UNMARKED_DELIVERIES = 6;

  /**
   * How long a message waits before {@link Subscription#pin} stops the broker's time-out. That
   * slows the channel from then on, so a short back-off does without it.
   */
  private static final long PIN_AFTER = TimeUnit.SECONDS.toNanos(10);

  /** From RabbitMQ 4.3 a consumer can choose its own time-out. This one is 24 days. */
  private static final Map<String, Object> LONG_TIMEOUT =
      Map.of("x-consumer-timeout", (long) Integer.MAX_VALUE);

  private final BrokerEndpoint endpoint;
  private final DeadLetterRoute route;
  private final int prefetch;
  private final WorkerLifecycle lifecycle;
  private final MessageSettler<Delivery> settler;
  private final CrashMarks marks;
  private boolean timedOut;
  private boolean cancelled;

  public ConsumeLoop(
      BrokerEndpoint endpoint,
      DeadLetterRoute route,
      int prefetch,
      WorkerLifecycle lifecycle,
      MessageSettler<Delivery> settler) {
    this.endpoint = endpoint;
    this.route = route;
    this.prefetch = prefetch;
    this.lifecycle = lifecycle;
    this.settler = settler;
    this.marks = new CrashMarks(route.source(), lifecycle, endpoint.replyTexts());
  }

  @Override
  public void consume() throws Exception {
    try (BrokerConnection connection = new BrokerConnection(endpoint);
        ConfirmedPublisher publisher = new ConfirmedPublisher(endpoint, connection)) {
      Subscription subscription =
          new Subscription(
              connection.channel(), route.source(), prefetch, consumerArguments(connection));
      try {
        while (lifecycle.running()) {
          subscription.checkOpen();
          lifecycle.healthy();
          Delivery delivery = subscription.next();
          if (delivery != null) {
            new Held(delivery, connection, subscription, publisher).settle();
          }
        }
      } finally {
        cancelled = subscription.isCancelled();
      }
    } catch (Exception e) {
      if (ChannelErrors.isTimeOut(e)) {
        noteTimeOut("took");
      }
      throw e;
    }
  }

  /**
   * Asks for a long time-out after the consumer has run into one. From RabbitMQ 4.3, a quorum queue
   * ends a time-out by cancelling the consumer, without a reason. Deleting a queue cancels it too,
   * so a cancel counts as a time-out only if the queue still exists.
   */
  private Map<String, Object> consumerArguments(BrokerConnection connection) throws IOException {
    boolean quorum =
        (cancelled || timedOut)
            && connection.exists(route.source())
            && connection.type(route.source()) == BrokerConnection.QueueType.QUORUM;
    if (cancelled && quorum) {
      noteTimeOut("was cancelled by its queue, and so probably took");
    }
    cancelled = false;
    return quorum ? LONG_TIMEOUT : Map.of();
  }

  private void noteTimeOut(String took) {
    if (!timedOut) {
      timedOut = true;
      lifecycle.warn(
          took
              + " longer than the broker's consumer_timeout, so some messages are handled again."
              + " From now on it keeps that clock from running out. Raise the setting, or lower"
              + " the prefetch.");
    }
  }

  private final class Held implements HeldMessage<Delivery> {
    private final long since = System.nanoTime();
    private final Delivery delivery;
    private final BrokerConnection connection;
    private final Subscription subscription;
    private final ConfirmedPublisher publisher;
    private int crashes;

    Held(
        Delivery delivery,
        BrokerConnection connection,
        Subscription subscription,
        ConfirmedPublisher publisher) {
      this.delivery = Deliveries.withFirstRoute(delivery);
      this.connection = connection;
      this.subscription = subscription;
      this.publisher = publisher;
    }

    void settle() throws Exception {
      if (timedOut) {
        subscription.pin();
      }
      boolean settled = false;
      try {
        crashes = subscription.isSuspect(delivery) ? marks.open(delivery, publisher) : 0;
        settled = lifecycle.running() && settler.settle(this);
      } finally {
        if (settler.crashed() || (!settled && markedAsKiller())) {
          marks.leave();
        } else {
          marks.clear();
        }
      }
      if (settled) {
        subscription.acknowledge(delivery);
      }
    }

    @Override
    public Delivery message() {
      return delivery;
    }

    @Override
    public DeadLetterRoute route() {
      return route;
    }

    @Override
    public int deliveries() {
      return Deliveries.count(delivery);
    }

    @Override
    public boolean markedAsKiller() {
      return crashes >= CrashMarks.KILLER;
    }

    @Override
    public void survived(Verdict verdict) {
      marks.releaseSuspectLock();
      if (verdict.outage()) {
        // A worker may be killed during an outage of hours, through no fault of this message.
        marks.clear();
      }
    }

    @Override
    public void keepAlive(boolean endless) throws IOException {
      subscription.checkOpen();
      if (endless || System.nanoTime() - since > PIN_AFTER) {
        subscription.pin();
      }
    }

    @Override
    public void requeueCopy()
        throws IOException, InterruptedException, TimeoutException, PermanentFailure {
      publisher.requeueCopy(delivery, route.source(), Map.of());
    }

    @Override
    public void deadLetter(Verdict verdict)
        throws IOException, InterruptedException, TimeoutException, PermanentFailure {
      publisher.deadLetter(delivery, route, verdict.headers());
    }

    /** A message in a classic queue may carry the count of a quorum queue that it once was in. */
    @Override
    public int deliveriesLeft() throws IOException {
      int left =
          (crashes == CrashMarks.UNKNOWN ? MOST_UNMARKED_DELIVERIES : MOST_DELIVERIES)
              - deliveries();
      return left > 0 || connection.type(route.source()) == BrokerConnection.QueueType.QUORUM
          ? left
          : 1;
    }
  }
}
