package dev.mishap.internal.report;

import dev.mishap.inspect.Failure;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.snapshot.VariableListing;
import dev.mishap.internal.text.Lines;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** Words an incident's log entry. */
final class IncidentEntries {
  private static final int REPEAT_PAIR_BYTES = 256;

  /** For a message that the trace gives whole. */
  private static final int HEADLINE_BYTES = 2048;

  private static final int VARIABLES_CHARS = 16 * 1024;

  /** Lets most details skip the search for a clash, which is quadratic in a map of thousands. */
  private static final Set<String> OWN_KEYS =
      Set.of("incident", "fingerprint", "channel", "status", "code", "exceptionType");

  private IncidentEntries() {}

  /** The entry for one of a fingerprint's first failures, or for one that never has a trace. */
  static LogEntry full(IncidentState incident, @Nullable String fingerprint, boolean trace) {
    String description = incident.failure().description();
    String text = description == null ? "" : description;
    // Without a trace, the lines of the message have only this place, below the facts.
    boolean below = !trace && text.indexOf('\n') >= 0;
    StringBuilder message =
        headline(incident, trace || below ? Text.cut(Lines.first(text), HEADLINE_BYTES) : text);
    if (fingerprint != null) {
      message.append(" (fingerprint ").append(fingerprint).append(')');
    }
    if (below) {
      message.append(Lines.indented("\n" + text));
    }
    if (trace) {
      for (String line : incident.facts().logLines()) {
        message.append("\n\tearlier: ").append(line);
      }
      if (incident.facts().settings().flag(Setting.REPORT_VARIABLES)) {
        for (String line : VariableListing.of(incident.facts().snapshot().top(), VARIABLES_CHARS)) {
          message.append("\n\t").append(line);
        }
      }
    }
    return new LogEntry(
        incident.level(),
        message.toString(),
        pairs(incident, fingerprint, false),
        trace ? incident.facts().snapshot().forLogger() : null,
        false);
  }

  /** All but the trace, on one bounded line. */
  static LogEntry repeat(IncidentState incident, String fingerprint) {
    return new LogEntry(
        incident.level(),
        RepeatLine.of(incident, fingerprint),
        pairs(incident, fingerprint, true),
        null,
        true);
  }

  /** Leads from the application's own entry to the incident, and repeats nothing of that entry. */
  static LogEntry link(IncidentState incident, Level level) {
    List<Map.Entry<String, Object>> pairs = pairs(incident, incident.fingerprint(), true);
    pairs.removeIf(pair -> pair.getKey().equals(LoggedChannel.MESSAGE));
    String message =
        "Incident "
            + incident.id()
            + " is the "
            + Text.simpleName(incident.failure().type())
            + " that "
            + incident.origin()
            + " logged (fingerprint "
            + incident.fingerprint()
            + ")";
    return new LogEntry(level, message, pairs, null, true);
  }

  /** The whole entry but its trace, on one line. */
  static String line(IncidentState incident) {
    String description = incident.failure().description();
    return headline(incident, description == null ? "" : Lines.joined(description)).toString();
  }

  private static StringBuilder headline(IncidentState incident, String text) {
    StringBuilder out = new StringBuilder(256 + text.length()).append("Incident ");
    incident.port().appendWhere(out.append(incident.id()), incident);
    incident.port().appendOutcome(out, incident);
    if (incident.code() != null) {
      out.append(' ').append(incident.code());
    }
    out.append(": ").append(incident.failure().type());
    if (!text.isEmpty()) {
      out.append(": ").append(text);
    }
    appendMatchedCause(out, incident);
    appendFacts(out, incident.facts().context());
    appendFacts(out, incident.facts().details());
    for (String ignored : incident.decisions().ignored()) {
      out.append(" [ignored: ").append(incident.facts().line(ignored)).append(']');
    }
    return out;
  }

  /** Without a trace, the entry would name only a wrapper such as a transaction's exception. */
  private static void appendMatchedCause(StringBuilder out, IncidentState incident) {
    for (Throwable matched : incident.decisions().matched()) {
      if (matched != incident.exception()) {
        Failure cause = incident.facts().snapshot().of(matched);
        String description = cause.description();
        out.append("; caused by ").append(cause.type());
        if (description != null && !description.isEmpty()) {
          out.append(": ").append(Text.cut(Lines.joined(description), HEADLINE_BYTES));
        }
        return;
      }
    }
  }

  /** Adds a map as its toString would, but on one line. */
  static void appendFacts(StringBuilder out, Map<String, @Nullable Object> facts) {
    if (facts.isEmpty()) {
      return;
    }
    int start = out.append(' ').length();
    String separator = "{";
    for (Map.Entry<String, @Nullable Object> fact : facts.entrySet()) {
      out.append(separator).append(fact.getKey()).append('=').append(fact.getValue());
      separator = ", ";
    }
    if (out.append('}').indexOf("\n", start) >= 0) {
      out.replace(start, out.length(), Lines.joined(out.substring(start)));
    }
  }

  private static List<Map.Entry<String, Object>> pairs(
      IncidentState incident, @Nullable String fingerprint, boolean repeat) {
    List<Map.Entry<String, Object>> pairs = new ArrayList<>(12);
    pairs.add(Map.entry("incident", incident.id()));
    if (fingerprint != null) {
      pairs.add(Map.entry("fingerprint", fingerprint));
    }
    pairs.add(Map.entry("channel", incident.port().label()));
    if (incident.portHas(Port.Trait.SPEAKS_HTTP)) {
      pairs.add(Map.entry("status", incident.sentStatus()));
    }
    if (incident.code() != null) {
      pairs.add(Map.entry("code", incident.code()));
    }
    pairs.add(Map.entry("exceptionType", incident.failure().type()));
    int next = pairs.size();
    for (Map.Entry<String, @Nullable Object> fact : incident.facts().context().entrySet()) {
      pairs.add(Map.entry("context." + fact.getKey(), plain(fact.getValue(), repeat)));
    }
    for (Map.Entry<String, @Nullable Object> fact : incident.facts().details().entrySet()) {
      if (!isTaken(fact.getKey(), pairs)) {
        pairs.add(next++, Map.entry(fact.getKey(), plain(fact.getValue(), repeat)));
      }
    }
    return pairs;
  }

  private static boolean isTaken(String key, List<Map.Entry<String, Object>> pairs) {
    if (!OWN_KEYS.contains(key) && !key.startsWith("context.")) {
      return false;
    }
    for (int i = 0; i < pairs.size(); i++) {
      if (pairs.get(i).getKey().equals(key)) {
        return true;
      }
    }
    return false;
  }

  /** Escapes nothing, which is the encoder's job. A pattern may print it too, hence the margin. */
  private static Object plain(@Nullable Object value, boolean repeat) {
    if (value instanceof Number || value instanceof Boolean) {
      return value;
    }
    String text = String.valueOf(value);
    return repeat ? Text.cut(Lines.joined(text), REPEAT_PAIR_BYTES) : Lines.indented(text);
  }
}
