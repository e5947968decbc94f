package dev.mishap.worker.internal.deadletter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.worker.Letter;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A source, and where its dead letters go.
 *
 * @param chosen whether the user chose the destination, so that other sources may share it
 */
public record DeadLetterRoute(String source, String destination, boolean chosen) {
  /**
   * The length of a shortened name. RabbitMQ 4.2 cuts a long name to quote it in a reply, and drops
   * the connection if that name is not ASCII.
   */
  private static final int SHORTENED_BYTES = 120;

  /**
   * Returns the route that the user chose, or else the default one.
   *
   * @throws IllegalStateException if the choice gives no name
   */
  public static DeadLetterRoute of(
      String source, @Nullable UnaryOperator<String> choice, String standard) {
    if (choice == null) {
      return new DeadLetterRoute(source, standard, false);
    }
    String destination = choice.apply(source);
    if (destination == null || destination.isBlank()) {
      throw new IllegalStateException("deadLetterTo gives no name for " + source);
    }
    return new DeadLetterRoute(source, destination, !destination.equals(standard));
  }

  /** Returns the default destination of a source, for a broker that limits the length of names. */
  public static String standard(String source, int mostBytes) {
    return name(source, "-dlt", mostBytes);
  }

  /**
   * Joins the parts. If the result is too long, the end of the base is replaced by its checksum.
   */
  public static String name(String base, String suffix, int mostBytes) {
    String name = base + suffix;
    if (name.getBytes(UTF_8).length <= mostBytes) {
      return name;
    }
    CRC32 checksum = new CRC32();
    checksum.update(base.getBytes(UTF_8));
    String end = "-%08x%s".formatted(checksum.getValue(), suffix);
    String start = base;
    while ((start + end).getBytes(UTF_8).length > Math.min(mostBytes, SHORTENED_BYTES)) {
      start = start.substring(0, start.offsetByCodePoints(start.length(), -1));
    }
    return start + end;
  }

  /**
   * Refuses a destination from which the worker would get its own letters back.
   *
   * @throws IllegalStateException if it would
   */
  public void checkNotRead(Predicate<String> reads) {
    if (reads.test(destination)) {
      throw new IllegalStateException(
          "The dead letters of "
              + source
              + " would go to "
              + destination
              + ", which this worker reads. Name another destination with deadLetterTo.");
    }
  }

  /**
   * Returns where a letter came from, or null if it does not say and the destination may be shared.
   */
  public @Nullable String sourceOf(Letter<?> letter) {
    String named = letter.origin().getOrDefault("topic", letter.origin().get("queue"));
    if (named != null || !chosen) {
      return named != null ? named : source;
    }
    return letter.failure().source().isEmpty() ? null : letter.failure().source();
  }

  /** Whether a letter in the destination may be this source's. */
  public boolean mayOwn(Letter<?> letter) {
    String named = sourceOf(letter);
    return named == null || named.equals(source);
  }

  /** Returns the source to send a letter back to. */
  public String returnAddress(Letter<?> letter) throws PermanentFailure {
    String named = sourceOf(letter);
    if (named == null) {
      throw new PermanentFailure(
          "it does not name its source, and others may share "
              + destination
              + ". Replay it into a handler instead",
          null);
    }
    return named;
  }
}
