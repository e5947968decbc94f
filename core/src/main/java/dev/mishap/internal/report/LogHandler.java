package dev.mishap.internal.report;

import dev.mishap.Flow;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.incident.Step;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import java.time.Clock;
import java.time.Duration;

/** The built-in REPORT handler: one log entry for each incident. */
public final class LogHandler implements Step {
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
      log.flush(deadline);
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
                  () -> IncidentEntries.line(incident),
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
      return incident.debug() ? Log.Route.NO_CONSOLE : Log.Route.FOR_THE_JVM;
    }
    return incident.portHas(Port.Trait.ANSWERED) ? Log.Route.SERVICE : Log.Route.ASIDE;
  }

  private void write(IncidentState incident, Log.Route route) {
    boolean trace = incident.decisions().flag(Field.TRACE) && settings.flag(Setting.LOG_TRACE);
    // A fingerprint costs a read of the frames, which a one-line entry can do without.
    String fingerprint = trace || storms.capped() ? incident.fingerprint() : null;
    StormLimiter.Verdict verdict =
        fingerprint != null
            ? storms.count(fingerprint, incident.throwKey(), trace)
            : StormLimiter.Verdict.FULL;
    if (verdict == StormLimiter.Verdict.DROP) {
      incident.response().setTraceShown(trace && log.reachesConsole(incident.level(), route));
      return;
    }
    LogEntry entry =
        fingerprint != null && trace && verdict == StormLimiter.Verdict.BRIEF
            ? IncidentEntries.repeat(incident, fingerprint)
            : IncidentEntries.full(incident, fingerprint, trace);
    incident.response().setTraceShown(log.write(entry, route) && trace);
  }
}
