package dev.mishap.client;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.exception.FieldError;
import dev.mishap.port.CauseChain;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Another service's error reply, as a {@link ProblemReader} has read it.
 *
 * <p>Nothing of it reaches your own caller unless you pass it on. Without a rule or the {@code
 * clients} preset, it is answered with 500 like any unknown exception. All of it is the other
 * service's word, and is not masked. Safe for use by several threads.
 */
public final class RemoteProblemException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int QUOTED_CHARS = 500;
  private static final Set<String> STANDARD =
      Set.of("type", "title", "status", "detail", "instance", "code", "errors");

  private final String call;
  private final int status;
  private final Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final String body;
  private final Map<String, @Nullable Object> document;
  private final Instant received = Instant.now();

  RemoteProblemException(
      String method,
      String url,
      int status,
      Map<String, ? extends Collection<String>> headers,
      BoundedBody body) {
    // A query or a user may be a secret, and not every logger of this message masks it.
    this.call = method + " " + url.replaceFirst("(?s)[?#].*", "").replaceFirst("//[^/]*@", "//");
    this.status = status;
    headers.forEach(
        (name, values) -> {
          // HttpURLConnection lists the status line under null.
          if (name != null) {
            this.headers.put(name, List.copyOf(values));
          }
        });
    this.body = body.text(header("Content-Type"), header("Content-Encoding"));
    this.document = ProblemDocuments.parse(this.body);
  }

  /** Returns the reply's HTTP status, whatever its document says. */
  public int status() {
    return status;
  }

  /** Returns the problem's error code, or null. */
  public @Nullable String code() {
    return text(document.get("code"));
  }

  /** Returns the URI of the problem's type. It is {@code about:blank} if there is none. */
  public String type() {
    return requireNonNullElse(text(document.get("type")), "about:blank");
  }

  /** Returns the problem's title, or null. */
  public @Nullable String title() {
    return text(document.get("title"));
  }

  /** Returns the problem's {@code detail}, which is Mishap's public message, or null. */
  public @Nullable String detail() {
    return text(document.get("detail"));
  }

  /**
   * Returns the wrong fields in {@code errors}. Each has {@code field} and {@code message}, or
   * {@code pointer} and {@code detail} as in RFC 9457's example. What it lacks is empty.
   */
  public List<FieldError> fieldErrors() {
    return errors()
        .map(e -> new FieldError(first(e, "field", "pointer"), first(e, "message", "detail")))
        .toList();
  }

  /** Returns the code of each of the {@link #fieldErrors}, which is empty if it has none. */
  public List<String> fieldErrorCodes() {
    return errors().map(error -> first(error, "code")).toList();
  }

  /**
   * Returns the members other than RFC 9457's, {@code code} and {@code errors}, as strings,
   * numbers, booleans, null, lists and maps.
   */
  public Map<String, @Nullable Object> members() {
    Map<String, @Nullable Object> members = new LinkedHashMap<>(document);
    members.keySet().removeAll(STANDARD);
    return members;
  }

  /**
   * Returns any member as this type, or null if it is absent or is no such value.
   *
   * @param type a number, a record, an array, a date, or anything else that Jackson 2 reads
   * @throws IllegalArgumentException if Jackson has no way to make this type
   */
  public <T> @Nullable T member(String name, Class<T> type) {
    Object value = document.get(name);
    return value == null ? null : MemberTypes.convert(value, type);
  }

  /** Returns how long after its reply the service asks to be left alone, or null. */
  public @Nullable Duration retryAfter() {
    String value = header("Retry-After");
    if (value.matches("\\d{1,15}")) {
      return Duration.ofSeconds(Long.parseLong(value));
    }
    try {
      Instant then = DateTimeFormatter.RFC_1123_DATE_TIME.parse(value, Instant::from);
      return then.isBefore(received) ? Duration.ZERO : Duration.between(received, then);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** Returns the UUID under which the other service's Mishap has logged this failure, or null. */
  public @Nullable String incidentId() {
    return CauseChain.of(this).upstreamIncident();
  }

  /** Returns the reply's headers. The map ignores the case of names, and cannot be changed. */
  public Map<String, List<String>> headers() {
    return Collections.unmodifiableMap(headers);
  }

  /** Returns as much of the body as was read, unpacked and decoded. */
  public String body() {
    return body;
  }

  /** Returns one line for the operator: the call, the status, and what the reply says. */
  @Override
  public String getMessage() {
    StringBuilder said = new StringBuilder(first(document, "detail", "title"));
    for (FieldError error : fieldErrors()) {
      said.append(" [").append(error.field()).append(": ").append(error.message()).append(']');
    }
    String quoted = line(said.isEmpty() ? body : said.toString());
    String code = code();
    return line(call)
        + " answered "
        + status
        + (code == null ? "" : " " + line(code))
        + (quoted.isEmpty() ? "" : ": " + quoted);
  }

  private Stream<Map<?, ?>> errors() {
    return document.get("errors") instanceof List<?> all
        ? all.stream().map(e -> e instanceof Map<?, ?> map ? map : Map.of("message", "" + e))
        : Stream.empty();
  }

  private String header(String name) {
    return headers.getOrDefault(name, List.of()).stream().findFirst().orElse("").strip();
  }

  private static String first(Map<?, ?> members, String... names) {
    for (String name : names) {
      String text = text(members.get(name));
      if (text != null) {
        return text;
      }
    }
    return "";
  }

  private static @Nullable String text(@Nullable Object value) {
    return value instanceof String || value instanceof Number ? value.toString() : null;
  }

  private static String line(String text) {
    String line = text.replaceAll("[\\p{C}\\p{Z}]+", " ").strip();
    return line.length() > QUOTED_CHARS ? line.substring(0, QUOTED_CHARS) + "..." : line;
  }
}
