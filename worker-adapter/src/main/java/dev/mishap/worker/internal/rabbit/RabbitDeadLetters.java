package dev.mishap.worker.internal.rabbit;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Delivery;
import com.rabbitmq.client.GetResponse;
import dev.mishap.worker.Letter;
import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.deadletter.LetterStore;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * Reads the dead letters of one queue. AMQP cannot browse, so this receives every letter. On a
 * classic queue, closing the connection puts back those that stay. A quorum queue would count that
 * towards its delivery limit, so there each letter that stays is replaced by a copy at the back.
 * After a full round, they are in their old order.
 */
public record RabbitDeadLetters(BrokerEndpoint endpoint, DeadLetterRoute route)
    implements LetterStore<Delivery> {
  private static final String STAYING = "a letter back after looking at it";

  @Override
  public String destination() {
    return route.destination();
  }

  @Override
  public void scan(Predicate<? super Letter<Delivery>> chosen, RemovalDecision<Delivery> decision)
      throws Exception {
    try (BrokerConnection connection = new BrokerConnection(endpoint);
        ConfirmedPublisher publisher = new ConfirmedPublisher(endpoint, connection)) {
      if (!connection.exists(destination())) {
        return;
      }
      BrokerConnection.QueueType type = connection.type(destination());
      Channel channel = connection.channel();
      if (type == BrokerConnection.QueueType.STREAM) {
        readStream(channel, chosen);
        return;
      }
      // Counted first, or a letter that fails again at once would come round for ever.
      long left = channel.messageCount(destination());
      if (type == BrokerConnection.QueueType.QUORUM && left > 0) {
        publisher.checkPublishing(STAYING, destination());
      }
      Exception failure = null;
      for (; left > 0; left--) {
        GetResponse got = channel.basicGet(destination(), false);
        if (got == null) {
          break;
        }
        Delivery stored = new Delivery(got.getEnvelope(), got.getProps(), got.getBody());
        Letter<Delivery> letter = Deliveries.letter(stored, route.source());
        boolean removed = false;
        try {
          removed =
              failure == null
                  && route.mayOwn(letter)
                  && chosen.test(letter)
                  && decision.decide(new Taken(stored, letter, route, publisher));
        } catch (Exception e) {
          // Finish the round first, or the letters of a quorum queue would be left out of order.
          failure = e;
        }
        if (!removed && type == BrokerConnection.QueueType.QUORUM) {
          moveToBack(stored, publisher);
        }
        if (removed || type == BrokerConnection.QueueType.QUORUM) {
          channel.basicAck(got.getEnvelope().getDeliveryTag(), false);
        }
      }
      if (failure != null) {
        throw failure;
      }
    }
  }

  private void moveToBack(Delivery stored, ConfirmedPublisher publisher) throws Exception {
    Map<String, String> ours = Deliveries.headers(stored.getProperties());
    ours.keySet().removeIf(name -> !DeadLetterFormat.isMishapHeader(name));
    boolean interrupted = Thread.interrupted();
    try {
      publisher.copy(STAYING, stored, destination(), DeadLetterFormat.shrinkingHeaderSets(ours));
    } catch (IOException e) {
      // Once a full queue has refused a channel, it keeps refusing it. The second try has a new
      // channel, from which the queue takes one more message.
      publisher.copy(STAYING, stored, destination(), DeadLetterFormat.shrinkingHeaderSets(ours));
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** A stream has no end that a consumer could see, so this reads until it has been quiet. */
  private void readStream(Channel channel, Predicate<? super Letter<Delivery>> chosen)
      throws IOException, InterruptedException {
    BlockingQueue<Delivery> read = new LinkedBlockingQueue<>();
    channel.basicQos(100);
    channel.basicConsume(
        destination(),
        false,
        Map.of("x-stream-offset", "first"),
        (tag, stored) -> read.add(stored),
        tag -> {});
    for (Delivery stored; (stored = read.poll(2, TimeUnit.SECONDS)) != null; ) {
      if (!Deliveries.headers(stored.getProperties()).containsKey("x-stream-offset")) {
        // From any other queue, the acknowledgement below would remove it.
        throw new IOException("the broker does not say what type of queue it is");
      }
      Letter<Delivery> letter = Deliveries.letter(stored, route.source());
      if (route.mayOwn(letter) && chosen.test(letter)) {
        throw new IOException("it is a stream, from which no letter can be removed");
      }
      channel.basicAck(stored.getEnvelope().getDeliveryTag(), false);
    }
  }

  private record Taken(
      Delivery stored, Letter<Delivery> letter, DeadLetterRoute route, ConfirmedPublisher publisher)
      implements Claim<Delivery> {
    @Override
    public void checkOwn() throws PermanentFailure {
      String unused = route.returnAddress(letter);
    }

    @Override
    public void resend() throws Exception {
      publisher.copy(
          "it back",
          stored,
          route.returnAddress(letter),
          List.of(Deliveries.firstRoute(letter.message().getEnvelope())));
    }
  }
}
