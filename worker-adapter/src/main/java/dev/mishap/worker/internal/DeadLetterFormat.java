package dev.mishap.worker.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.worker.DeadLetter;
import java.io.IOException;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The names that every broker's dead letters share. */
public final class DeadLetterFormat {
  private DeadLetterFormat() {}

  public static String destination(String source) {
    return source + "-dlt";
  }

  /** Whether an earlier dead-lettering added this header. */
  public static boolean isOurs(String header) {
    return header.startsWith("mishap_");
  }

  /** Returns the start of a payload as text. The pipeline masks and cuts it further. */
  public static String preview(byte @Nullable [] payload) {
    return payload == null
        ? ""
        : new String(payload, 0, Math.min(payload.length, 16 * 1024), UTF_8);
  }

  public static DeadLetter read(Map<String, String> headers) {
    Function<String, String> header = name -> headers.getOrDefault("mishap_" + name, "");
    String attempts = header.apply("attempts");
    return new DeadLetter(
        header.apply("incident"),
        header.apply("code"),
        header.apply("exception"),
        header.apply("message"),
        attempts.matches("\\d{1,9}") ? Integer.parseInt(attempts) : 0,
        header.apply("source"),
        header.apply("trace"));
  }

  /** Returns the error for a listing or a replay that the broker cut short. */
  public static IOException unreachable(String source, Exception cause) {
    if (cause instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    return new IOException(
        "Cannot read or replay the dead letters in "
            + destination(source)
            + ": "
            + cause.getMessage(),
        cause);
  }
}
