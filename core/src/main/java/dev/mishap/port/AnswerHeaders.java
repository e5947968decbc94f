package dev.mishap.port;

import dev.mishap.Outcome;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The headers of an answer. Each method returns a new map that the caller may change, in which the
 * case of a name does not matter.
 */
public final class AnswerHeaders {
  private AnswerHeaders() {}

  /**
   * Returns all the headers to send with the outcome's body, except for its length.
   *
   * @param abandoned those that the application had set before it failed. Cookies, CORS headers and
   *     the like stay. Those that {@linkplain Outcome#keepsHeader describe its body} go.
   */
  public static Map<String, List<String>> of(
      Outcome outcome, Map<String, ? extends Collection<String>> abandoned) {
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    abandoned.forEach(
        (name, values) -> {
          if (outcome.keepsHeader(name)) {
            headers.computeIfAbsent(name, absent -> new ArrayList<>()).addAll(values);
          }
        });
    outcome.headers().forEach((name, value) -> put(headers, name, List.of(value)));
    String type = outcome.contentType();
    if (type != null) {
      put(headers, "Content-Type", List.of(type));
    }
    return headers;
  }

  /** As {@link #of}, for an answer whose body a page of the application's will write. */
  public static Map<String, List<String>> forPage(
      Outcome outcome, Map<String, ? extends Collection<String>> abandoned) {
    Map<String, List<String>> headers = of(outcome, abandoned);
    headers.remove("Content-Type");
    headers.remove("Content-Language");
    // The page may leave its type to be guessed, unless the application has forbidden that itself.
    if (abandoned.keySet().stream().noneMatch("X-Content-Type-Options"::equalsIgnoreCase)) {
      headers.remove("X-Content-Type-Options");
    }
    return headers;
  }

  /** Returns the ids to add to an answer that the application writes itself. */
  public static Map<String, String> ids(Outcome outcome) {
    Map<String, String> ids = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    ids.put("Incident-Id", outcome.id());
    String trace = outcome.headers().get("Trace-Id");
    if (trace != null) {
      ids.put("Trace-Id", trace);
    }
    return ids;
  }

  /**
   * Gives a header these values. They replace any that it has, except in {@code Vary} and {@code
   * Set-Cookie}, whose values add up.
   */
  public static void put(Map<String, List<String>> headers, String name, List<String> values) {
    boolean addsUp = name.equalsIgnoreCase("Vary") || name.equalsIgnoreCase("Set-Cookie");
    List<String> all = new ArrayList<>(values);
    List<String> present = headers.put(name, all);
    if (addsUp && present != null) {
      all.removeAll(present);
      all.addAll(0, present);
    }
  }
}
