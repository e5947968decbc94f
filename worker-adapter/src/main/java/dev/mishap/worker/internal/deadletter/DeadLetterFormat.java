package dev.mishap.worker.internal.deadletter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.worker.DeadLetter;
import dev.mishap.worker.internal.log.WorkerLog;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The headers that every broker's dead letters share. */
public final class DeadLetterFormat {
  private static final String PREFIX = "mishap_";

  /**
   * The headers that describe the failure. Mishap's other headers say where the message came from.
   */
  private static final Set<String> FAILURE =
      Set.of(
          "incident", "fingerprint", "code", "exception", "message", "attempts", "source", "trace");

  private DeadLetterFormat() {}

  /** Whether Mishap added this header. */
  public static boolean isMishapHeader(String header) {
    return header.startsWith(PREFIX);
  }

  /** Returns the start of a payload as text. The pipeline masks and cuts it further. */
  public static String preview(byte @Nullable [] payload) {
    return payload == null
        ? ""
        : new String(payload, 0, Math.min(payload.length, 16 * 1024), UTF_8);
  }

  /** Returns what a worker says while a destination is missing, full or out of reach. */
  public static String cannotSendText(String destination) {
    return "cannot send a dead letter to "
        + destination
        + ", which must exist, be in reach and have room";
  }

  /**
   * Returns ever smaller subsets of Mishap's headers, to try in turn when the broker finds a letter
   * too large. The origin is dropped last, because a replay needs it and the log has everything
   * else.
   */
  public static List<Map<String, String>> shrinkingHeaderSets(Map<String, String> headers) {
    List<Map<String, String>> sets = new ArrayList<>(List.of(headers));
    Map<String, String> left = new LinkedHashMap<>(headers);
    for (List<String> names :
        List.of(
            List.of("trace"),
            List.of("message", "exception", "source"),
            List.of("attempts", "code", "incident", "fingerprint", "timestamp", "message_id"))) {
      names.forEach(name -> left.remove(PREFIX + name));
      sets.add(new LinkedHashMap<>(left));
    }
    sets.add(Map.of());
    return sets;
  }

  /** Logs that a letter was sent with only some of its headers, if it was. */
  public static void warnIfHeadersDropped(String destination, Map<String, String> all, int sent) {
    if (sent < all.size()) {
      WorkerLog.warn(
          "The dead letter of incident %s fits in %s with only %d of Mishap's %d headers"
              .formatted(all.get(PREFIX + "incident"), destination, sent, all.size()));
    }
  }

  public static Map<String, String> asHeaders(Map<String, String> origin) {
    Map<String, String> headers = new LinkedHashMap<>();
    origin.forEach((name, value) -> headers.put(PREFIX + name, value));
    return headers;
  }

  public static Map<String, String> origin(Map<String, String> headers) {
    Map<String, String> origin = new TreeMap<>();
    headers.forEach(
        (name, value) -> {
          if (isMishapHeader(name) && !FAILURE.contains(name.substring(PREFIX.length()))) {
            origin.put(name.substring(PREFIX.length()), value);
          }
        });
    return origin;
  }

  static String fingerprint(Map<String, String> headers) {
    return headers.getOrDefault(PREFIX + "fingerprint", "");
  }

  static DeadLetter read(Map<String, String> headers) {
    Function<String, String> header = name -> headers.getOrDefault(PREFIX + name, "");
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
}
