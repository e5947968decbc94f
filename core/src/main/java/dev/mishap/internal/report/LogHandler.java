package dev.mishap.internal.report;

import dev.mishap.Flow;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.incident.IncidentResponse.Shown;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.incident.Step;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.work.TimedCall;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** The built-in REPORT handler: one log entry for each incident. */
public final class LogHandler implements Step {
  private static final Duration LAST_FLUSH = Duration.ofMillis(500);

  private final Settings settings;
  private final StormLimiter storms;
  private final Log log = new Log();

  /** The last write that was given up on. While it lasts, the log counts as blocked. */
  private volatile @Nullable TimedCall overdue;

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
    log(incident, true);
    return Flow.CONTINUE;
  }

  /** Writes the entry, with no trace if the log has that already. Never throws. */
  public void log(IncidentState incident, boolean traceIsNew) {
    try {
      Log.Route route = route(incident);
      if (incident.facts().channel() instanceof LoggedChannel) {
        link(incident, route);
      } else if (log.accepts(incident.level(), route)) {
        write(incident, route, traceIsNew);
      }
    } catch (Throwable e) {
      lastResort(incident, e);
    }
  }

  public void warn(String message) {
    log.warn(message);
  }

  /** As {@link #warn}, for a flush or an exit, which a blocked log must not hold up. */
  void warnInTime(String message, boolean atExit) {
    sayInTime(Level.WARN, message, atExit);
  }

  /** The same, at any level. */
  public void sayInTime(Level level, String message, boolean atExit) {
    Write write = new Write(new LogEntry(level, message, List.of(), null, false), Log.Route.ASIDE);
    // At exit, another shutdown hook may have closed the log, so standard error is told as well.
    if (!Guarded.ask(() -> inTime(write, patience()), false) || (atExit && !write.reachedConsole)) {
      System.err.println(level + " " + message);
    }
    if (atExit) {
      flush(System.nanoTime() + LAST_FLUSH.toNanos());
    }
  }

  /** Writes what is held back, and waits for the back end until a value of System.nanoTime. */
  public void flush(long deadline) {
    storms.flush(deadline);
    inTime(new Flush(deadline), deadline - System.nanoTime());
  }

  /** Whether a write has outlasted half of the exit's deadline, and has still not ended. */
  public boolean blocked() {
    TimedCall last = overdue;
    return last != null && !last.isDone();
  }

  private boolean inTime(TimedCall call, long nanos) {
    if (blocked()) {
      return false;
    }
    boolean done = call.await(nanos);
    if (!done) {
      overdue = call;
    }
    return done;
  }

  /** Returns how many nanoseconds a failure may wait for a call that can block. */
  public long patience() {
    return settings.duration(Setting.EXIT_DEADLINE).toNanos() / 2;
  }

  /** One line on standard error, for when the log or the pipeline itself has failed. */
  public static void lastResort(IncidentState incident, Throwable cause) {
    try {
      Log.printUnlogged(
          cause,
          Guarded.ask(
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

  /** At INFO or below, so that whatever counts the log's errors counts this failure once. */
  private void link(IncidentState incident, Log.Route route) {
    Level level = incident.level().toInt() < Level.INFO.toInt() ? incident.level() : Level.INFO;
    if (log.accepts(level, route)
        && storms.count(incident.fingerprint(), 0, false) != StormLimiter.Verdict.DROP) {
      log.write(IncidentEntries.link(incident, level), route);
    }
  }

  private void write(IncidentState incident, Log.Route route, boolean traceIsNew) {
    boolean trace =
        traceIsNew && incident.decisions().flag(Field.TRACE) && settings.flag(Setting.LOG_TRACE);
    // A fingerprint costs a read of the frames, which a one-line entry can do without.
    String fingerprint = trace || storms.capped() ? incident.fingerprint() : null;
    StormLimiter.Verdict verdict =
        fingerprint != null
            ? storms.count(fingerprint, incident.throwKey(), trace)
            : StormLimiter.Verdict.FULL;
    if (verdict == StormLimiter.Verdict.DROP) {
      noteShown(incident, log.reachesConsole(incident.level(), route), trace);
      return;
    }
    LogEntry entry =
        fingerprint != null && trace && verdict == StormLimiter.Verdict.BRIEF
            ? IncidentEntries.repeat(incident, fingerprint)
            : IncidentEntries.full(incident, fingerprint, trace);
    noteShown(incident, send(entry, route, incident), trace);
  }

  private static void noteShown(IncidentState incident, boolean onConsole, boolean trace) {
    if (onConsole) {
      incident.response().setShown(trace ? Shown.TRACE : Shown.LINE);
    }
  }

  /** A dying thread or process must be heard even if the log is blocked, as on a full pipe. */
  private boolean send(LogEntry entry, Log.Route route, IncidentState incident) {
    boolean rendered = route != Log.Route.SERVICE && route != Log.Route.ASIDE;
    if (!rendered && !incident.endsProcess()) {
      return log.write(entry, route);
    }
    Write write = new Write(entry, route);
    if (inTime(write, patience())) {
      return write.reachedConsole;
    }
    if (!rendered) {
      Log.print(entry);
    }
    return !rendered;
  }

  private final class Write extends TimedCall {
    private final LogEntry entry;
    private final Log.Route route;
    private volatile boolean reachedConsole;

    Write(LogEntry entry, Log.Route route) {
      this.entry = entry;
      this.route = route;
    }

    @Override
    protected void call() {
      reachedConsole = log.write(entry, route);
    }
  }

  private final class Flush extends TimedCall {
    private final long deadline;

    Flush(long deadline) {
      this.deadline = deadline;
    }

    @Override
    protected void call() {
      try {
        log.flush(deadline);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
