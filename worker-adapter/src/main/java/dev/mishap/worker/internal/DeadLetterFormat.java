package dev.mishap.worker.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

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
}
