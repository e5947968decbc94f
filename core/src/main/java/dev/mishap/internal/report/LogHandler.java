package dev.mishap.internal.report;

import dev.mishap.Flow;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.incident.Step;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.Text;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The built-in REPORT handler: one log entry for each incident. */
public final class LogHandler implements Step {
  private static final int REPEAT_BYTES = 136;

  private static final Duration LAST_FLUSH = Duration.ofMillis(500);

  private final Settings settings;
  private final StormLimiter storms;
  private final Log log = new Log();

  public LogHandler(Settings settings, Clock clock) {
    this.settings = settings;
    storms =
        new StormLimiter(
            clock,
            settings.duration(Setting.STORM_WINDOW),
            settings.number(Setting.STORM_TRACES),
            settings.number(Setting.STORM_CAP),
            log);
  }

  @Override
  public Flow run(IncidentState incident) {
    try {
      Log.Route route = route(incident);
      if (log.accepts(incident.level(), route)) {
        write(incident, route);
      }
    } catch (Throwable e) {
      lastResort(incident, e);
    }
    return Flow.CONTINUE;
  }

  public void warn(String message) {
    log.warn(message);
  }

  /** Another shutdown hook may have closed the log by now, so standard error is told as well. */
  void warnAtExit(String message) {
    if (!log.warn(message)) {
      System.err.println("WARN " + message);
    }
    flush(System.nanoTime() + LAST_FLUSH.toNanos());
  }

  /** Writes what is held back, and waits for the back end until a value of System.nanoTime. */
  public void flush(long deadline) {
    storms.flush(deadline);
    try {
      LogBackend.flush(deadline);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** One line on standard error, for when the log or the pipeline itself has failed. */
  public static void lastResort(IncidentState incident, Throwable cause) {
    try {
      System.err.println(
          "Mishap could not log ("
              + cause.getClass().getName()
              + "): "
              + Guarded.ask(
                  () -> message(incident),
                  "Incident " + incident.id() + ": " + incident.exception().getClass().getName()));
    } catch (Throwable e) {
      // There is nowhere left to say it. The caller still gets its answer.
    }
  }

  private Log.Route route(IncidentState incident) {
    if (incident.portHas(Port.Trait.OWN_USER)) {
      return settings.flag(Setting.LOG_CONSOLE)
          ? Log.Route.CONFIGURED_CONSOLE
          : Log.Route.NO_CONSOLE;
    }
    if (incident.portHas(Port.Trait.REPLACES_JVM_TRACE)) {
      return incident.debug() ? Log.Route.NO_CONSOLE : Log.Route.CONFIGURED_CONSOLE;
    }
    return incident.portHas(Port.Trait.ANSWERED) ? Log.Route.SERVICE : Log.Route.ASIDE;
  }

  private void write(IncidentState incident, Log.Route route) {
    boolean trace = incident.decisions().flag(Field.TRACE) && settings.flag(Setting.LOG_TRACE);
    // A fingerprint costs a read of the frames, which a one-line entry can do without.
    boolean counted = trace || storms.capped();
    StormLimiter.Verdict verdict =
        counted ? storms.count(incident.fingerprint(), trace) : StormLimiter.Verdict.FULL;
    if (verdict == StormLimiter.Verdict.DROP) {
      incident.response().setTraceShown(trace && log.reachesConsole(route));
      return;
    }
    Map<String, Object> pairs = new LinkedHashMap<>();
    pairs.put("incident", incident.id());
    if (counted) {
      pairs.put("fingerprint", incident.fingerprint());
    }
    if (verdict == StormLimiter.Verdict.BRIEF && trace) {
      String line =
          "Incident "
              + incident.id()
              + " repeats "
              + incident.fingerprint()
              + ": "
              + Text.simpleName(incident.exception().getClass().getName())
              + " on "
              + incident.origin();
      incident
          .response()
          .setTraceShown(
              log.write(incident.level(), route, Text.cut(line, REPEAT_BYTES), pairs, null));
      return;
    }
    pairs.put("channel", Text.words(incident.port()));
    if (incident.portHas(Port.Trait.SPEAKS_HTTP)) {
      pairs.put("status", incident.sentStatus());
    }
    if (incident.code() != null) {
      pairs.put("code", incident.code());
    }
    for (Map.Entry<String, @Nullable Object> fact : incident.facts().details().entrySet()) {
      pairs.putIfAbsent(fact.getKey(), plain(fact.getValue()));
    }
    for (Map.Entry<String, @Nullable Object> fact : incident.facts().context().entrySet()) {
      pairs.put("context." + fact.getKey(), plain(fact.getValue()));
    }
    StringBuilder message = new StringBuilder(message(incident));
    if (counted) {
      message.append(" (fingerprint ").append(incident.fingerprint()).append(')');
    }
    if (trace) {
      for (String line : incident.facts().logLines()) {
        message.append("\n\tearlier: ").append(line);
      }
    }
    boolean console =
        log.write(
            incident.level(),
            route,
            message.toString(),
            pairs,
            trace ? incident.facts().snapshot().forLogger() : null);
    incident.response().setTraceShown(trace && console);
  }

  private static String message(IncidentState incident) {
    StringBuilder out = new StringBuilder(256).append("Incident ").append(incident.id());
    out.append(incident.port().whereAndResult(incident));
    if (incident.code() != null) {
      out.append(' ').append(incident.code());
    }
    out.append(": ").append(incident.failure());
    append(out, incident.facts().context());
    append(out, incident.facts().details());
    for (String ignored : incident.decisions().ignored()) {
      out.append(" [ignored: ").append(incident.facts().line(ignored)).append(']');
    }
    return out.toString();
  }

  private static void append(StringBuilder out, Map<String, @Nullable Object> facts) {
    if (!facts.isEmpty()) {
      out.append(' ').append(Text.line(facts.toString()));
    }
  }

  private static Object plain(@Nullable Object value) {
    return value instanceof Number || value instanceof Boolean
        ? value
        : Text.line(String.valueOf(value));
  }
}
