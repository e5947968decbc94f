package dev.mishap.internal.incident;

import dev.mishap.Channel;
import dev.mishap.Format;
import dev.mishap.internal.http.Statuses;
import dev.mishap.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** The table of what differs from port to port. Other classes ask it, and never name a kind. */
public enum Port {
  HTTP(
      Channel.Kind.HTTP,
      null,
      Trait.ANSWERED,
      Trait.TRANSLATED,
      Trait.SPEAKS_HTTP,
      Trait.ENDS_FAILURE),
  CLI(Channel.Kind.CLI, Format.CONSOLE, Trait.ANSWERED, Trait.TRANSLATED, Trait.OWN_USER),
  QUEUE(
      Channel.Kind.QUEUE,
      Format.NONE,
      Trait.ANSWERED,
      Trait.RETRIES,
      Trait.ENDS_FAILURE,
      Trait.QUITS),
  THREAD(
      Channel.Kind.THREAD,
      Format.CONSOLE,
      Trait.ANSWERED,
      Trait.TRANSLATED,
      Trait.REPLACES_JVM_TRACE,
      Trait.QUITS),
  TASK(Channel.Kind.TASK, Format.NONE, Trait.NESTS, Trait.QUITS),
  REPORT(Channel.Kind.REPORT, Format.NONE, Trait.NESTS);

  /** What may be true of a port. */
  public enum Trait {
    /** Somebody waits for the result, so the RENDER stage runs. */
    ANSWERED,
    /** A person reads the answer, so message files apply. */
    TRANSLATED,
    /** The answer has a status and headers, and the request says which language it wants. */
    SPEAKS_HTTP,
    /** The work can be tried again, or be put aside as a dead letter. */
    RETRIES,
    /** The reader started the program, and so may see causes and is given a crash file. */
    OWN_USER,
    /** The answer stands in for the JVM's own trace, and must show no less. */
    REPLACES_JVM_TRACE,
    /** The failure goes no further, where others travel on through futures. */
    ENDS_FAILURE,
    /** The process ends if a handler asks for it. */
    QUITS,
    /** Layers of one piece of work may each report the same failure. */
    NESTS
  }

  private static final Port[] ALL = values();

  private final Channel.Kind kind;
  private final @Nullable Format format;
  private final int traits;
  private final String label = Text.words(this);

  Port(Channel.Kind kind, @Nullable Format format, Trait... traits) {
    this.kind = kind;
    this.format = format;
    int bits = 0;
    for (Trait trait : traits) {
      bits |= bit(trait);
    }
    this.traits = bits;
  }

  public static Port of(Channel.Kind kind) {
    for (Port port : ALL) {
      if (port.kind == kind) {
        return port;
      }
    }
    throw new IllegalArgumentException("No port has the kind " + kind);
  }

  public Channel.Kind kind() {
    return kind;
  }

  /** Returns the format for a channel that names none, or null if it is negotiated. */
  public @Nullable Format defaultFormat() {
    return format;
  }

  public boolean has(Trait trait) {
    return (traits & bit(trait)) != 0;
  }

  /** Returns the port's name in a structured log and on the debug page. */
  public String label() {
    return label;
  }

  /** Adds where the failure was, as a log entry says it. */
  public void appendWhere(StringBuilder out, IncidentState incident) {
    String origin = incident.origin();
    String lead =
        switch (this) {
          case HTTP -> " on ";
          case CLI -> " in command ";
          case QUEUE -> " on queue ";
          case THREAD -> " in thread ";
          case TASK, REPORT -> origin.isEmpty() ? "" : " in ";
        };
    out.append(lead).append(origin);
  }

  /** Adds what follows that in a log entry: what came of the failure. It is short, and ASCII. */
  public void appendOutcome(StringBuilder out, IncidentState incident) {
    switch (this) {
      case HTTP -> out.append(" -> ").append(incident.sentStatus());
      case CLI -> out.append(" -> ").append(result(incident));
      case QUEUE ->
          out.append(", attempt ")
              .append(incident.facts().attempt())
              .append(" -> ")
              .append(result(incident));
      case THREAD, TASK, REPORT -> {}
    }
  }

  /** Returns what came of the failure, in a few words. */
  public String result(IncidentState incident) {
    return switch (this) {
      case HTTP -> incident.status() + " " + Statuses.title(incident.status());
      case CLI -> "exit " + incident.exitCode();
      case QUEUE -> incident.outage() ? "outage" : Text.words(incident.action());
      case THREAD -> "uncaught";
      case TASK, REPORT -> "reported";
    };
  }

  @SuppressWarnings("EnumOrdinal") // An EnumSet would cost a failing command a reflective call.
  private static int bit(Trait trait) {
    return 1 << trait.ordinal();
  }
}
