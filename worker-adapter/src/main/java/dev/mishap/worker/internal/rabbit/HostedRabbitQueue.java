package dev.mishap.worker.internal.rabbit;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Delivery;
import dev.mishap.Mishap;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.MessageHost;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.attempt.MessageDescriber;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.settle.HostedMessage;
import dev.mishap.worker.internal.settle.HostedSettler;
import dev.mishap.worker.internal.vendor.rabbit.ChannelConsumers;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Settles the deliveries that a framework receives from one queue, for a {@code RabbitGuard}. */
public final class HostedRabbitQueue {
  /**
   * A header that gives a requeued copy another key than its original, which may be delivered once
   * more just to be acknowledged.
   */
  private static final String COPY = "mishap_copy";

  private final ConsumerTimeoutBudget timeoutBudget = new ConsumerTimeoutBudget();
  private final ChannelConsumers consumers = new ChannelConsumers();
  private final DeadLetterRoute route;
  private final ConfirmedPublisher publisher;
  private final HostedSettler<Delivery> settler;

  public HostedRabbitQueue(Mishap mishap, BrokerEndpoint endpoint, String queue, MessageHost host) {
    this.route =
        DeadLetterRoute.of(
            queue, null, DeadLetterRoute.standard(queue, BrokerConnection.LONGEST_NAME));
    this.publisher = new ConfirmedPublisher(endpoint, null);
    this.settler =
        new HostedSettler<>(
            mishap,
            new MessageDescriber<>(
                delivery -> Deliveries.details(delivery, false),
                delivery -> Deliveries.headers(delivery.getProperties()),
                delivery -> Deliveries.origin(delivery, queue)),
            host);
  }

  /** Returns whether to acknowledge the delivery. */
  public boolean settle(
      Delivery delivery,
      Channel channel,
      MessageHandler<Delivery> handler,
      BooleanSupplier mustRollBack) {
    if (!channel.isOpen()) {
      // The delivery was prefetched, and went back to the broker when its channel closed.
      return false;
    }
    Held held = new Held(Deliveries.withFirstRoute(delivery), channel, mustRollBack);
    return settler.settle(held, message -> handler.handle(Deliveries.copy(message)));
  }

  public void close() {
    synchronized (publisher) {
      publisher.close();
    }
  }

  private final class Held extends HostedMessage<Delivery> {
    private final Channel channel;
    private long keptAt = System.nanoTime();
    private int mostConsumers;

    Held(Delivery delivery, Channel channel, BooleanSupplier mustRollBack) {
      super(delivery, route, Deliveries.count(delivery), ConsumeLoop.MOST_DELIVERIES, mustRollBack);
      this.channel = channel;
    }

    @Override
    protected @Nullable String key() {
      try {
        return Deliveries.digest(message()) + " " + header(COPY);
      } catch (IOException | IllegalArgumentException unwritableHeader) {
        return null;
      }
    }

    @Override
    protected boolean isRedelivered() {
      return message().getEnvelope().isRedeliver();
    }

    @Override
    protected @Nullable Object usedAttempts() {
      return header(USED_ATTEMPTS);
    }

    private @Nullable Object header(String name) {
      Map<String, Object> headers = message().getProperties().getHeaders();
      return headers == null ? null : headers.get(name);
    }

    @Override
    public void keepAlive(boolean endless) throws IOException, HostedSettler.HeldTooLong {
      long now = System.nanoTime();
      boolean timeIsUp = timeoutBudget.isSpentAfter(channel, now - keptAt);
      keptAt = now;
      if (!channel.isOpen()) {
        timeoutBudget.learnFrom(channel);
        throw new IOException("The channel was closed", channel.getCloseReason());
      } else if (hasLostAConsumer()) {
        // The broker has taken the message back, and another consumer may have it by now.
        timeoutBudget.learnFromCancel(channel);
        channel.abort();
        throw new IOException(
            "The subscription to "
                + route.source()
                + " was cancelled, as it is after consumer_timeout or if the queue is deleted");
      } else if (timeIsUp) {
        channel.abort();
        throw new HostedSettler.HeldTooLong();
      }
    }

    private boolean hasLostAConsumer() {
      int now = consumers.count(channel);
      mostConsumers = Math.max(mostConsumers, now);
      return now < mostConsumers;
    }

    @Override
    protected void requeueCopy(Map<String, String> headers) throws Exception {
      Map<String, String> marked = new HashMap<>(headers);
      marked.put(COPY, UUID.randomUUID().toString());
      synchronized (publisher) {
        publisher.requeueCopy(message(), route.source(), marked);
      }
    }

    @Override
    public void deadLetter(Verdict verdict) throws Exception {
      synchronized (publisher) {
        publisher.deadLetter(message(), route, verdict.headers());
      }
    }
  }
}
