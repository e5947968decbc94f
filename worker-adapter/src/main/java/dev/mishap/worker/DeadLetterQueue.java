package dev.mishap.worker;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;

/**
 * The dead letters of a worker's sources, with their payloads and origins. Each worker's builder
 * has a {@code deadLetters} method that returns this. Only Mishap implements it.
 *
 * <pre>{@code
 * DeadLetterQueue<Delivery> letters = RabbitWorker.builder(mishap, factory).queue("orders").deadLetters();
 * Replay replay = letters.replayInto(delivery -> orders.ship(delivery.getBody()), letter -> true);
 * }</pre>
 *
 * <p>Each call opens and closes its own connection, and throws {@link IOException} if the broker
 * cuts it short. A letter is removed only after it was replayed, so a crash can only repeat one. On
 * Kafka, run one replay at a time.
 *
 * @param <M> the broker's type for a message
 */
public interface DeadLetterQueue<M> extends DeadLetters {
  /** Returns the letters that wait now, and leaves them there. All their payloads are in memory. */
  List<Letter<M>> letters() throws IOException;

  /** Sends the chosen letters back to their source. */
  Replay resend(Predicate<? super Letter<M>> which) throws IOException;

  /**
   * Gives each chosen letter to a handler on this thread, and sends nothing to its source. If the
   * handler throws, that is an incident, the letter stays, and the replay goes on with the next.
   */
  Replay replayInto(MessageHandler<M> handler, Predicate<? super Letter<M>> which)
      throws IOException;

  /**
   * Removes the chosen letters for good, and returns how many. It leaves one that may belong to
   * another source or group, and the log says so.
   */
  int discard(Predicate<? super Letter<M>> which) throws IOException;
}
