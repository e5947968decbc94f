package dev.mishap.internal.report;

import dev.mishap.inspect.Failure;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.snapshot.Snapshot;
import dev.mishap.internal.snapshot.TraceOutline;
import dev.mishap.internal.text.Lines;
import dev.mishap.internal.text.Shares;
import dev.mishap.internal.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Words the one bounded line of a failure that was logged before. Used once. */
final class RepeatLine {
  /** Leaves 140 of a line's 600 bytes to the log's own pattern. Spring Boot's takes about 125. */
  private static final int BYTES = 460;

  /** With more, none would have room to say anything. */
  private static final int MOST_MESSAGES = 4;

  private final StringBuilder line = new StringBuilder(256);

  /**
   * Where each part that may be cut starts and ends. The root's message and a count may be extra.
   */
  private final int[] bounds = new int[2 * (MOST_MESSAGES + 7)];

  private int parts;

  private RepeatLine() {}

  /** Most lines fit, so each is written whole first, and its parts are cut only if it does not. */
  static String of(IncidentState incident, String fingerprint) {
    RepeatLine repeat = new RepeatLine();
    String whole = repeat.write(incident, fingerprint);
    return Text.fits(whole, BYTES) ? whole : repeat.cut(incident);
  }

  private String write(IncidentState incident, String fingerprint) {
    Failure failure = incident.failure();
    line.append("Incident ")
        .append(incident.id())
        .append(" repeats ")
        .append(fingerprint)
        .append(": ");
    begin().append(Text.simpleName(failure.type()));
    end();
    incident.port().appendWhere(begin(), incident);
    end();
    incident.port().appendOutcome(line, incident);
    if (incident.code() != null) {
      begin().append(' ').append(incident.code());
      end();
    }
    appendMessage(begin(), failure);
    end();
    if (failure.cause() != null || !failure.suppressed().isEmpty()) {
      appendOthers(failure);
    }
    IncidentEntries.appendFacts(begin(), incident.facts().context());
    end();
    IncidentEntries.appendFacts(begin(), incident.facts().details());
    end();
    return line.toString();
  }

  private StringBuilder begin() {
    bounds[2 * parts] = line.length();
    return line;
  }

  private void end() {
    bounds[2 * parts++ + 1] = line.length();
  }

  private static void appendMessage(StringBuilder out, Failure failure) {
    String description = failure.description();
    if (description != null) {
      out.append(": ").append(Lines.joined(description));
    }
  }

  /** Often only a cause's or a suppressed exception's message says which occurrence this is. */
  private void appendOthers(Failure failure) {
    List<TraceOutline.Entry> entries = TraceOutline.entriesOf(failure);
    Failure root = failure.root();
    String above = failure.description();
    int messages = 1;
    int omitted = 0;
    for (TraceOutline.Entry entry : entries.subList(1, entries.size())) {
      Failure other = entry.failure();
      String text = other.description();
      if (text != null && !other.circular() && (above == null || !above.endsWith(text))) {
        if (messages++ < MOST_MESSAGES || other == root) {
          String relation =
              Snapshot.isLinked(other) ? "next" : entry.relation().toLowerCase(Locale.ROOT);
          begin().append("; ").append(relation).append(' ').append(Text.simpleName(other.type()));
          appendMessage(line, other);
          end();
        } else {
          omitted++;
        }
      }
      above = text;
    }
    if (omitted > 0) {
      begin().append("; ").append(omitted).append(" more");
      end();
    }
  }

  /** What lies between the parts is ASCII, and stays. The last two parts are the maps. */
  private String cut(IncidentState incident) {
    String[] texts = new String[parts];
    int fixed = line.length();
    for (int i = 0; i < parts; i++) {
      texts[i] = line.substring(bounds[2 * i], bounds[2 * i + 1]);
      fixed -= texts[i].length();
    }
    int each = Shares.each(BYTES - fixed, texts);
    for (int i = parts - 1; i >= 0; i--) {
      line.replace(
          bounds[2 * i],
          bounds[2 * i + 1],
          i < parts - 2
              ? Text.cutMiddle(texts[i], each)
              : cutFacts(
                  i == parts - 2 ? incident.facts().context() : incident.facts().details(),
                  texts[i],
                  each));
    }
    return line.toString();
  }

  /** Cuts the longest values first, so that one of them does not hide the other keys. */
  private static String cutFacts(Map<String, @Nullable Object> facts, String whole, int bytes) {
    if (Text.fits(whole, bytes)) {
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
}
