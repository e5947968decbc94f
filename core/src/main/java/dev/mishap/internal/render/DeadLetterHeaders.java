package dev.mishap.internal.render;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.inspect.Failure;
import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.text.Text;
import java.util.Map;

/** The text headers that tell why a message became a dead letter, within their budget in bytes. */
final class DeadLetterHeaders {
  private DeadLetterHeaders() {}

  static void addTo(Map<String, String> headers, IncidentState incident) {
    int budget = incident.facts().settings().number(Setting.LIMIT_HEADERS);
    // These come first and need no memory to speak of, in case reading the rest fails.
    headers.put("mishap_incident", incident.id());
    headers.put(
        "mishap_exception", Text.cut(incident.exception().getClass().getName(), budget / 6));
    headers.put("mishap_code", requireNonNullElse(incident.code(), ""));
    headers.put("mishap_attempts", Integer.toString(incident.facts().attempt()));
    headers.put("mishap_fingerprint", Guarded.ask(incident::fingerprint, ""));
    headers.put("mishap_source", Text.cut(Guarded.ask(incident::origin, ""), budget / 8));
    headers.put(
        "mishap_message",
        Text.cut(Text.line(Guarded.ask(() -> incident.failure().message(), "")), budget / 8));
    incident.facts().letterHeaders().forEach(headers::putIfAbsent);
    headers.put("mishap_trace", "");
    int left = budget;
    for (Map.Entry<String, String> header : headers.entrySet()) {
      left -= header.getKey().length() + header.getValue().getBytes(UTF_8).length;
    }
    int room = Math.max(0, left);
    headers.put("mishap_trace", Guarded.ask(() -> trace(incident.failure(), room), ""));
  }

  /** A plain cut would lose the root cause, which comes last, so a long trace is cut in halves. */
  private static String trace(Failure failure, int bytes) {
    String trace = failure.trace();
    if (failure.root() == failure || Text.cut(trace, bytes).equals(trace)) {
      return Text.cut(trace, bytes);
    }
    return Text.cut(trace, bytes / 2)
        + Text.cut("\nRoot cause: " + failure.root().trace(), bytes / 2);
  }
}
