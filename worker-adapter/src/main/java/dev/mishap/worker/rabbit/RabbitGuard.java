package dev.mishap.worker.rabbit;

import static java.util.Objects.requireNonNull;

import com.rabbitmq.client.Address;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.Delivery;
import dev.mishap.Mishap;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.MessageHost;
import dev.mishap.worker.internal.rabbit.BrokerEndpoint;
import dev.mishap.worker.internal.rabbit.HostedRabbitQueue;
import java.util.List;
import java.util.function.BooleanSupplier;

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
  private final HostedRabbitQueue queue;

  private RabbitGuard(HostedRabbitQueue queue) {
    this.queue = queue;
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
        new HostedRabbitQueue(
            requireNonNull(mishap, "mishap"),
            new BrokerEndpoint(requireNonNull(factory, "factory"), List.copyOf(addresses)),
            requireNonNull(queue, "queue"),
            requireNonNull(host, "host")));
  }

  /**
   * Tries a message until it is settled, and waits on this thread between the attempts. What the
   * handler throws is an incident, and is not thrown on.
   *
   * @param channel the one that delivered it. After ten minutes of waiting in all it is closed, so
   *     that its messages go back before {@code consumer_timeout}. It is also closed if one of its
   *     consumers is cancelled during a wait. The host must then open another.
   * @return true to acknowledge it, as it was handled, dead-lettered or discarded; false to leave
   *     it in its queue
   */
  public boolean settle(Delivery delivery, Channel channel, MessageHandler<Delivery> handler) {
    return settle(delivery, channel, handler, () -> false);
  }

  /**
   * As {@link #settle(Delivery, Channel, MessageHandler)}, for a handler that may work in the
   * message's transaction. After a failure that must be rolled back, this returns false at once.
   * When the message comes to this guard again, it goes on where it left off: it waits and is tried
   * again, or, if it has been dead-lettered or discarded, the result is true without a call of the
   * handler.
   *
   * @param mustRollBack asked after a failed attempt
   */
  public boolean settle(
      Delivery delivery,
      Channel channel,
      MessageHandler<Delivery> handler,
      BooleanSupplier mustRollBack) {
    return queue.settle(delivery, channel, handler, mustRollBack);
  }

  /** Closes its connection. It opens another if it is used again. */
  @Override
  public void close() {
    queue.close();
  }
}
