package dev.mishap.worker;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One dead letter: a message, where it was, and why it failed. The payload and the headers are the
 * message's own, and are not masked. Only Mishap implements this.
 *
 * @param <M> the broker's type for a message
 */
public interface Letter<M> {
  /** Returns why the message was dead-lettered. */
  DeadLetter failure();

  /**
   * Returns the {@linkplain dev.mishap.Incident#fingerprint fingerprint} of its last failure, which
   * the letters of one bug share. It is empty for a letter of a release before 0.3.0, and for one
   * that had no room for it.
   */
  default String fingerprint() {
    return "";
  }

  /**
   * Returns where the message was. On Kafka the keys are {@code topic}, {@code group}, {@code
   * partition}, {@code offset} and {@code timestamp}. On RabbitMQ they are {@code queue}, {@code
   * exchange} and {@code routing_key}, and on JMS {@code queue}, {@code message_id} and {@code
   * timestamp}. A timestamp is in milliseconds since 1970. The map is empty for a letter of release
   * 0.1.0, and for one that had no room for it.
   */
  Map<String, String> origin();

  /** Returns the message's own headers or properties, as text. */
  Map<String, String> headers();

  /**
   * Returns a copy of the body. A JMS text is in UTF-8. It is null for a Kafka tombstone, and for a
   * JMS message that is neither text nor bytes; read that through {@link #message}.
   */
  byte @Nullable [] payload();

  /** Returns the message in its broker's own type, with its key and other properties. */
  M message();
}
