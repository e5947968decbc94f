package dev.mishap;

import dev.mishap.internal.incident.Field;
import dev.mishap.internal.log.Log;
import dev.mishap.internal.log.StormLimiter;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The built-in REPORT handler: one log entry for each incident. */
final class LogHandler implements Handler {
  private static final int REPEAT_BYTES = 136;

  private final Settings settings;
  private final StormLimiter storms;
  private final Log log = new Log();

  LogHandler(Setup setup) {
    settings = setup.settings;
    storms =
        new StormLimiter(
            setup.clock,
            settings.duration(Setting.STORM_WINDOW),
            settings.number(Setting.STORM_TRACES),
            settings.number(Setting.STORM_CAP),
            log);
  }

  @Override
  public Flow handle(Incident incident) {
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

  void warn(String message) {
    log.warn(message);
  }

  void flush(long deadline) {
    storms.flush(deadline);
  }

  /** One line on standard error, for when the log or the pipeline itself has failed. */
  static void lastResort(Incident incident, Throwable cause) {
    try {
      System.err.println(
          "Mishap could not log ("
              + cause.getClass().getName()
              + "): "
              + Evidence.ask(
                  () -> message(incident),
                  "Incident " + incident.id() + ": " + incident.exception().getClass().getName()));
    } catch (Throwable e) {
      // There is nowhere left to say it. The caller still gets its answer.
    }
  }

  private Log.Route route(Incident incident) {
    return switch (incident.kind()) {
      case HTTP, QUEUE -> Log.Route.SERVICE;
      case TASK, REPORT -> Log.Route.ASIDE;
      case THREAD -> incident.debug() ? Log.Route.NO_CONSOLE : Log.Route.CONFIGURED_CONSOLE;
      case CLI ->
          settings.flag(Setting.LOG_CONSOLE) ? Log.Route.CONFIGURED_CONSOLE : Log.Route.NO_CONSOLE;
    };
  }

  private void write(Incident incident, Log.Route route) {
    boolean trace = incident.decisions.flag(Field.TRACE) && settings.flag(Setting.LOG_TRACE);
    // A fingerprint costs a read of the frames, which a one-line entry can do without.
    boolean counted = trace || storms.capped();
    StormLimiter.Verdict verdict =
        counted ? storms.count(incident.fingerprint(), trace) : StormLimiter.Verdict.FULL;
    if (verdict == StormLimiter.Verdict.DROP) {
      incident.answer.shown = trace && log.reachesConsole(route);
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
      incident.answer.shown =
          log.write(incident.level(), route, Text.cut(line, REPEAT_BYTES), pairs, null);
      return;
    }
    pairs.put("channel", Text.words(incident.kind()));
    if (incident.kind() == Channel.Kind.HTTP) {
      pairs.put("status", incident.redirected() ? 303 : incident.status());
    }
    if (incident.code() != null) {
      pairs.put("code", incident.code());
    }
    for (Map.Entry<String, @Nullable Object> fact : incident.details().entrySet()) {
      pairs.putIfAbsent(fact.getKey(), plain(fact.getValue()));
    }
    for (Map.Entry<String, @Nullable Object> fact : incident.context().entrySet()) {
      pairs.put("context." + fact.getKey(), plain(fact.getValue()));
    }
    StringBuilder message = new StringBuilder(message(incident));
    if (counted) {
      message.append(" (fingerprint ").append(incident.fingerprint()).append(')');
    }
    if (trace) {
      for (String line : incident.logLines()) {
        message.append("\n\tearlier: ").append(line);
      }
    }
    boolean console =
        log.write(
            incident.level(), route, message.toString(), pairs, trace ? incident.loggable() : null);
    incident.answer.shown = trace && console;
  }

  private static String message(Incident incident) {
    StringBuilder out = new StringBuilder(256).append("Incident ").append(incident.id());
    out.append(
        switch (incident.kind()) {
          case HTTP ->
              " on "
                  + incident.origin()
                  + " -> "
                  + (incident.redirected() ? 303 : incident.status());
          case CLI -> " in command " + incident.origin() + " -> exit " + incident.exitCode();
          case QUEUE ->
              " on queue "
                  + incident.origin()
                  + ", attempt "
                  + incident.evidence.attempt()
                  + " -> "
                  + Text.words(incident.action());
          case THREAD -> " in thread " + incident.origin();
          case TASK, REPORT -> incident.origin().isEmpty() ? "" : " in " + incident.origin();
        });
    if (incident.code() != null) {
      out.append(' ').append(incident.code());
    }
    out.append(": ").append(incident.failure());
    append(out, incident.context());
    append(out, incident.details());
    for (String ignored : incident.decisions.ignored()) {
      out.append(" [ignored: ").append(incident.evidence.line(ignored)).append(']');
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
