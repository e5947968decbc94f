package dev.mishap.mail;

import dev.mishap.Incident;
import dev.mishap.inspect.Failure;
import java.util.LinkedHashMap;
import java.util.Map;

/** Counts the incidents that got no mail of their own, in bounded memory. */
final class Digest {
  private static final int MOST_ENTRIES = 100;

  private record Entry(String headline, String lastId, long count) {}

  private final Map<String, Entry> byFingerprint = new LinkedHashMap<>();
  private long total;
  private long unlisted;

  static String headline(Incident incident) {
    String type = incident.failure().type();
    String message = incident.failure().description();
    return oneLine(
        type.substring(type.lastIndexOf('.') + 1) + (message == null ? "" : ": " + message), 200);
  }

  /**
   * Returns an entry's code, origin and root cause. A bug that came after the limit on mails is
   * described nowhere else.
   */
  private static String details(Incident incident) {
    Failure root = incident.failure().root();
    return (incident.code() == null ? "" : " [" + incident.code() + "]")
        + (incident.origin().isEmpty() ? "" : "\n  in " + incident.origin())
        + (root == incident.failure() ? "" : "\n  caused by " + oneLine(root.toString(), 300));
  }

  static String oneLine(String text, int length) {
    String line = text.replaceAll("[\\r\\n\\t]+", " ");
    return line.codePointCount(0, line.length()) <= length
        ? line
        : line.substring(0, line.offsetByCodePoints(0, length - 3)) + "...";
  }

  void add(Incident incident) {
    total++;
    Entry earlier = byFingerprint.get(incident.fingerprint());
    if (earlier == null && byFingerprint.size() >= MOST_ENTRIES) {
      unlisted++;
    } else {
      byFingerprint.put(
          incident.fingerprint(),
          new Entry(
              headline(incident) + details(incident),
              incident.id(),
              earlier == null ? 1 : earlier.count() + 1));
    }
  }

  long total() {
    return total;
  }

  @Override
  public String toString() {
    StringBuilder out = new StringBuilder();
    byFingerprint.forEach(
        (fingerprint, entry) ->
            out.append(entry.count())
                .append(" x ")
                .append(entry.headline())
                .append("\n  fingerprint ")
                .append(fingerprint)
                .append(", last incident ")
                .append(entry.lastId())
                .append('\n'));
    return unlisted == 0 ? out.toString() : out + Long.toString(unlisted) + " x other failures\n";
  }
}
