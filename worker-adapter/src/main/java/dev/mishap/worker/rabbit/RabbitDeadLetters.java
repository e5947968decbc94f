package dev.mishap.worker.rabbit;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.GetResponse;
import com.rabbitmq.client.ShutdownSignalException;
import dev.mishap.worker.DeadLetter;
import dev.mishap.worker.DeadLetters;
import dev.mishap.worker.internal.DeadLetterFormat;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;

/**
 * AMQP cannot browse, so this takes every letter, and closing the connection puts back the rest.
 */
record RabbitDeadLetters(ConnectionFactory factory, String queue) implements DeadLetters {

  @Override
  public int replay(Predicate<DeadLetter> which) throws IOException {
    String destination = DeadLetterFormat.destination(queue);
    try (Link link = new Link(factory)) {
      Channel channel = link.channel();
      int moved = 0;
      // Counted first, or a letter that fails again at once would come round for ever.
      for (long left = link.exists(destination) ? channel.messageCount(destination) : 0;
          left > 0;
          left--) {
        GetResponse letter = channel.basicGet(destination, false);
        if (letter != null
            && which.test(DeadLetterFormat.read(Deliveries.headers(letter.getProps())))) {
          link.publish(queue, false, letter.getProps(), Map.of(), letter.getBody());
          channel.basicAck(letter.getEnvelope().getDeliveryTag(), false);
          moved++;
        }
      }
      return moved;
    } catch (IOException | TimeoutException | InterruptedException | ShutdownSignalException e) {
      throw DeadLetterFormat.unreachable(queue, e);
    }
  }
}
