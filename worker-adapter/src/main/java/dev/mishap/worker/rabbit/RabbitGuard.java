package dev.mishap.worker.rabbit;

import static java.util.Objects.requireNonNull;

import com.rabbitmq.client.Address;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.Delivery;
import dev.mishap.Action;
import dev.mishap.Mishap;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.MessageHost;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.HeldMessage;
import dev.mishap.worker.internal.HostedSettler;
import dev.mishap.worker.internal.MessageFacts;
import dev.mishap.worker.internal.Route;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Applies the rules to the messages that a framework receives from one RabbitMQ queue. It retries,
 * waits out outages and writes dead letters as a {@link RabbitWorker} does.
 *
 * <pre>{@code
 * if (guard.settle(delivery, channel, message -> orders.ship(message.getBody()))) {
 *   channel.basicAck(delivery.getEnvelope().getDeliveryTag(), false);
 * }
 * }</pre>
 *
 * <p>Thread-safe. It opens a connection of its own for the first dead letter.
 */
public final class RabbitGuard implements AutoCloseable {
  private static final int MOST_REMEMBERED = 1024;

  /** The attempts that were used up by messages which went back to the broker, by digest. */
  private final Map<String, Integer> givenBack = new ConcurrentHashMap<>();

  private final HoldingTime holdingTime = new HoldingTime();
  private final Route route;
  private final Publisher publisher;
  private final HostedSettler<Delivery> settler;

  private RabbitGuard(Mishap mishap, Endpoint endpoint, String queue, MessageHost host) {
    this.route = Route.of(queue, null, Route.standard(queue, Link.LONGEST_NAME));
    this.publisher = new Publisher(endpoint, null);
    this.settler =
        new HostedSettler<>(
            mishap,
            new MessageFacts<>(
                delivery -> Deliveries.details(delivery, false),
                delivery -> Deliveries.headers(delivery.getProperties()),
                delivery -> Deliveries.origin(delivery, queue)),
            host);
  }

  /**
   * Returns a guard whose dead letters go to {@code <queue>-dlt}.
   *
   * @param addresses the broker's nodes; empty for the factory's own host and port
   */
  public static RabbitGuard of(
      Mishap mishap,
      ConnectionFactory factory,
      List<Address> addresses,
      String queue,
      MessageHost host) {
    return new RabbitGuard(
        requireNonNull(mishap, "mishap"),
        new Endpoint(requireNonNull(factory, "factory"), List.copyOf(addresses)),
        requireNonNull(queue, "queue"),
        requireNonNull(host, "host"));
  }

  /**
   * Tries a message until it is settled, and waits on this thread between the attempts. What the
   * handler throws is an incident, and is not thrown on.
   *
   * @param channel the one that delivered it. After ten minutes of waiting in all it is closed, so
   *     that its messages go back before {@code consumer_timeout}. The host must then open another.
   * @return true to acknowledge it, as it was handled, dead-lettered or discarded; false to leave
   *     it in its queue
   */
  public boolean settle(Delivery delivery, Channel channel, MessageHandler<Delivery> handler) {
    if (!channel.isOpen()) {
      // It was prefetched, and the broker has it back already.
      return false;
    }
    Held held = new Held(Deliveries.withFirstRoute(delivery), channel);
    return settler.settle(held, message -> handler.handle(Deliveries.copy(message)));
  }

  /** Closes its connection. It opens another if it is used again. */
  @Override
  public void close() {
    synchronized (publisher) {
      publisher.close();
    }
  }

  private final class Held implements HeldMessage<Delivery> {
    private final Delivery delivery;
    private final Channel channel;
    private long keptAt = System.nanoTime();
    private int attempts;

    Held(Delivery delivery, Channel channel) {
      this.delivery = delivery;
      this.channel = channel;
    }

    @Override
    public Delivery message() {
      return delivery;
    }

    @Override
    public Route route() {
      return route;
    }

    @Override
    public int deliveries() {
      return Deliveries.count(delivery);
    }

    @Override
    public int earlierAttempts() throws IOException {
      if (delivery.getEnvelope().isRedeliver() && !givenBack.isEmpty()) {
        Integer earlier = givenBack.remove(Deliveries.digest(delivery));
        attempts = earlier == null ? 0 : earlier;
      }
      return attempts;
    }

    /** Never below zero, as a framework's deliveries are no evidence of a crash. */
    @Override
    public int deliveriesLeft() {
      return Math.max(0, ConsumeLoop.MOST_DELIVERIES - deliveries());
    }

    @Override
    public boolean markedAsKiller() {
      return false;
    }

    @Override
    public void survived(Verdict verdict) {
      attempts += verdict.action() == Action.RETRY && !verdict.outage() ? 1 : 0;
    }

    @Override
    public void keep(boolean endless) throws IOException, HostedSettler.HeldTooLong {
      long now = System.nanoTime();
      boolean timeIsUp = holdingTime.isUpAfter(channel, now - keptAt);
      keptAt = now;
      if (!channel.isOpen()) {
        holdingTime.learnFrom(channel);
        rememberAttempts();
        throw new IOException("The channel was closed", channel.getCloseReason());
      } else if (timeIsUp) {
        rememberAttempts();
        channel.abort();
        throw new HostedSettler.HeldTooLong();
      }
    }

    private void rememberAttempts() throws IOException {
      if (givenBack.size() >= MOST_REMEMBERED) {
        // Most of those went to other processes.
        givenBack.clear();
      }
      if (attempts > 0) {
        givenBack.put(Deliveries.digest(delivery), attempts);
      }
    }

    @Override
    public void renew() throws Exception {
      synchronized (publisher) {
        publisher.renew(delivery, route.source());
      }
    }

    @Override
    public void deadLetter(Verdict verdict) throws Exception {
      synchronized (publisher) {
        publisher.deadLetter(delivery, route, verdict.headers());
      }
    }
  }
}
