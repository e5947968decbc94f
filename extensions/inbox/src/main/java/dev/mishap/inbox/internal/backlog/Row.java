package dev.mishap.inbox.internal.backlog;

import dev.mishap.Channel;
import dev.mishap.Incident;
import dev.mishap.Problem;
import dev.mishap.inspect.Failure;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The few facts that are kept of every incident. All are masked. */
public record Row(
    String id,
    String fingerprint,
    int port,
    String origin,
    int status,
    @Nullable String code,
    String message,
    @Nullable String user,
    @Nullable String traceId,
    @Nullable String upstream) {

  /** The order is that of the bits which stand for them in the database. */
  public static final List<Channel.Kind> PORTS =
      List.of(
          Channel.Kind.HTTP,
          Channel.Kind.CLI,
          Channel.Kind.QUEUE,
          Channel.Kind.THREAD,
          Channel.Kind.TASK,
          Channel.Kind.REPORT);

  /** The longest text in a row, which also fits MySQL's indexed columns. */
  private static final int LONGEST = 250;

  public static Row of(Incident incident) {
    Map<String, @Nullable Object> details = incident.details();
    String code = incident.code();
    Object user = details.get("user");
    return new Row(
        incident.id(),
        incident.fingerprint(),
        bit(incident.kind()),
        cut(incident.origin()),
        status(incident),
        code == null ? null : cut(code),
        message(incident.failure()),
        user == null ? null : cut(user.toString()),
        incident.traceId(),
        details.containsKey("upstreamIncident") ? incident.upstreamIncident() : null);
  }

  /**
   * A notice or a warning has the default status of 500, which would list it among the server
   * errors. One that strict mode has thrown fails its work, and so keeps its status.
   */
  private static int status(Incident incident) {
    boolean onlyRaised =
        incident.exception() instanceof Problem && incident.kind() == Channel.Kind.REPORT;
    return onlyRaised ? 0 : incident.status();
  }

  public static int bit(Channel.Kind port) {
    return 1 << PORTS.indexOf(port);
  }

  /** Shortens a text as it is stored. A text to compare with a stored one needs the same. */
  public static String cut(String text) {
    return cut(text, LONGEST);
  }

  private static String cut(String text, int longest) {
    if (text.length() <= longest) {
      return text;
    }
    int end = longest - 3;
    return text.substring(0, Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end) + "...";
  }

  /** A wrapper's message seldom has the words that people search for, so the root's follows it. */
  private static String message(Failure failure) {
    String own = Objects.toString(failure.description(), "");
    Failure root = failure.root();
    String said = Objects.toString(root.description(), "");
    if (root != failure && (said.isEmpty() || !cut(own).contains(said))) {
      String name = root.type().substring(root.type().lastIndexOf('.') + 1);
      String cause = said.isEmpty() ? name : name + ": " + said;
      own = own.isEmpty() ? cause : cut(own, LONGEST / 2) + "; caused by " + cause;
    }
    return cut(own).replace('\n', ' ');
  }

  /** Returns at least what it takes of the heap. */
  int heapBytes() {
    int optional = 0;
    for (String text : new @Nullable String[] {code, user, traceId, upstream}) {
      optional += text == null ? 0 : 48 + 2 * text.length();
    }
    return 300 + 2 * (origin.length() + message.length()) + optional;
  }
}
