package dev.mishap.internal.report;

import dev.mishap.inspect.Failure;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.snapshot.Snapshot;
import dev.mishap.internal.snapshot.TraceOutline;
import dev.mishap.internal.snapshot.VariableListing;
import dev.mishap.internal.text.Lines;
import dev.mishap.internal.text.Shares;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Words an incident's log entry. */
final class IncidentEntries {
  /** Leaves 140 of a line's 600 bytes to the log's own pattern. Spring Boot's takes about 125. */
  private static final int REPEAT_BYTES = 460;

  /** With more, none would have room to say anything. */
  private static final int MOST_REPEAT_MESSAGES = 4;

  private static final int REPEAT_PAIR_BYTES = 256;

  /** For a message that the trace gives whole. */
  private static final int HEADLINE_BYTES = 2048;

  private static final int VARIABLES_CHARS = 16 * 1024;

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
        pairs(incident, fingerprint, Integer.MAX_VALUE),
        trace ? incident.facts().snapshot().forLogger() : null,
        false);
  }

  /** All but the trace, on one bounded line. */
  static LogEntry repeat(IncidentState incident, String fingerprint) {
    Failure failure = incident.failure();
    String start = "Incident " + incident.id() + " repeats " + fingerprint + ": ";
    String result = incident.port().outcome(incident);
    Map<String, @Nullable Object> context = incident.facts().context();
    Map<String, @Nullable Object> details = incident.facts().details();
    List<String> texts = new ArrayList<>(List.of(brief(failure)));
    addOthers(failure, texts);
    List<String> parts =
        new ArrayList<>(
            List.of(
                Text.simpleName(failure.type()),
                incident.port().where(incident),
                incident.code() == null ? "" : " " + incident.code(),
                facts(context),
                facts(details)));
    parts.addAll(texts);
    int each =
        Shares.each(REPEAT_BYTES - start.length() - result.length(), parts.toArray(new String[0]));
    StringBuilder line = new StringBuilder(REPEAT_BYTES).append(start);
    line.append(Text.cutMiddle(parts.get(0), each)).append(Text.cutMiddle(parts.get(1), each));
    line.append(result).append(Text.cutMiddle(parts.get(2), each));
    for (String text : texts) {
      line.append(Text.cutMiddle(text, each));
    }
    line.append(cutFacts(context, parts.get(3), each))
        .append(cutFacts(details, parts.get(4), each));
    return new LogEntry(
        incident.level(),
        line.toString(),
        pairs(incident, fingerprint, REPEAT_PAIR_BYTES),
        null,
        true);
  }

  /** The whole entry but its trace, on one line. */
  static String line(IncidentState incident) {
    String description = incident.failure().description();
    return headline(incident, description == null ? "" : Lines.joined(description)).toString();
  }

  private static StringBuilder headline(IncidentState incident, String text) {
    StringBuilder out = new StringBuilder(256 + text.length()).append("Incident ");
    out.append(incident.id())
        .append(incident.port().where(incident))
        .append(incident.port().outcome(incident));
    if (incident.code() != null) {
      out.append(' ').append(incident.code());
    }
    out.append(": ").append(incident.failure().type());
    if (!text.isEmpty()) {
      out.append(": ").append(text);
    }
    out.append(facts(incident.facts().context())).append(facts(incident.facts().details()));
    for (String ignored : incident.decisions().ignored()) {
      out.append(" [ignored: ").append(incident.facts().line(ignored)).append(']');
    }
    return out;
  }

  private static String brief(Failure failure) {
    String description = failure.description();
    return description == null ? "" : ": " + Lines.joined(description);
  }

  /** Often only a cause's or a suppressed exception's message says which occurrence this is. */
  private static void addOthers(Failure failure, List<String> texts) {
    if (failure.cause() == null && failure.suppressed().isEmpty()) {
      return;
    }
    List<TraceOutline.Entry> entries = TraceOutline.entriesOf(failure);
    Failure root = failure.root();
    String above = failure.description();
    int omitted = 0;
    for (TraceOutline.Entry entry : entries.subList(1, entries.size())) {
      Failure other = entry.failure();
      String text = other.description();
      if (text != null && !other.circular() && (above == null || !above.endsWith(text))) {
        if (texts.size() < MOST_REPEAT_MESSAGES || other == root) {
          String relation =
              Snapshot.isLinked(other) ? "next" : entry.relation().toLowerCase(Locale.ROOT);
          texts.add("; " + relation + " " + Text.simpleName(other.type()) + brief(other));
        } else {
          omitted++;
        }
      }
      above = text;
    }
    if (omitted > 0) {
      texts.add("; " + omitted + " more");
    }
  }

  private static String facts(Map<String, @Nullable Object> facts) {
    return facts.isEmpty() ? "" : " " + Lines.joined(facts.toString());
  }

  /** Cuts the longest values first, so that one of them does not hide the other keys. */
  private static String cutFacts(Map<String, @Nullable Object> facts, String whole, int bytes) {
    if (Text.cut(whole, bytes).equals(whole)) {
      return whole;
    }
    String[] entries = new String[facts.size()];
    int i = 0;
    for (Map.Entry<String, @Nullable Object> fact : facts.entrySet()) {
      entries[i++] = Lines.joined(fact.getKey() + "=" + fact.getValue());
    }
    int each = Math.max(24, Shares.each(bytes - 1 - 2 * entries.length, entries));
    for (i = 0; i < entries.length; i++) {
      entries[i] = Text.cutMiddle(entries[i], each);
    }
    return Text.cutMiddle(" {" + String.join(", ", entries) + "}", bytes);
  }

  private static Map<String, Object> pairs(
      IncidentState incident, @Nullable String fingerprint, int valueBytes) {
    Map<String, Object> pairs = new LinkedHashMap<>();
    pairs.put("incident", incident.id());
    if (fingerprint != null) {
      pairs.put("fingerprint", fingerprint);
    }
    pairs.put("channel", Text.words(incident.port()));
    if (incident.portHas(Port.Trait.SPEAKS_HTTP)) {
      pairs.put("status", incident.sentStatus());
    }
    if (incident.code() != null) {
      pairs.put("code", incident.code());
    }
    pairs.put("exceptionType", incident.failure().type());
    for (Map.Entry<String, @Nullable Object> fact : incident.facts().details().entrySet()) {
      pairs.putIfAbsent(fact.getKey(), plain(fact.getValue(), valueBytes));
    }
    for (Map.Entry<String, @Nullable Object> fact : incident.facts().context().entrySet()) {
      pairs.put("context." + fact.getKey(), plain(fact.getValue(), valueBytes));
    }
    return pairs;
  }

  /** Escapes nothing, which is the encoder's job. A pattern may print it too, hence the margin. */
  private static Object plain(@Nullable Object value, int bytes) {
    return value instanceof Number || value instanceof Boolean
        ? value
        : Lines.indented(Text.cut(String.valueOf(value), bytes));
  }
}
