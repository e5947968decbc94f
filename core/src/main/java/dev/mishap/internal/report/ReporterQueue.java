package dev.mishap.internal.report;

import dev.mishap.Flow;
import dev.mishap.Reporter;
import dev.mishap.internal.incident.CallbackNames;
import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Step;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.work.BackgroundTask;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One reporter's bounded queue, and the thread that exists while there is something to send. */
public final class ReporterQueue implements Step, Consumer<IncidentState> {
  private static final long IDLE_MILLIS = 50;

  /** What a queue needs of the pipeline. */
  public interface Owner {
    /** Keeps what fails on this thread away from the handlers, for good. */
    void sealThread();

    /** Logs a reporter's own failure. */
    void reportOwn(Throwable thrown, String where);
  }

  private final Reporter reporter;
  private final Owner owner;
  private final LogHandler log;
  private final String name;
  private final BlockingQueue<IncidentState> queue;
  private final Duration exitWait;
  private @Nullable BackgroundTask sender;
  private long dropped;
  private long droppedLogged;
  private volatile boolean busy;
  private volatile boolean gaveUp;

  public ReporterQueue(Reporter reporter, Owner owner, LogHandler log, Settings settings) {
    this.reporter = reporter;
    this.owner = owner;
    this.log = log;
    this.name = "reporter (" + CallbackNames.of(reporter) + ")";
    this.queue = new LinkedBlockingQueue<>(settings.number(Setting.REPORTER_QUEUE));
    this.exitWait = settings.duration(Setting.EXIT_DEADLINE).dividedBy(2);
  }

  @Override
  public Flow run(IncidentState incident) {
    if (reporter.accepts(incident.front())) {
      incident.addRecipient(this);
    }
    return Flow.CONTINUE;
  }

  @Override
  public void accept(IncidentState incident) {
    boolean worthSaying;
    synchronized (this) {
      gaveUp = false;
      if (queue.offer(incident)) {
        if (sender == null) {
          sender = BackgroundTask.start("mishap-reporter", this::send, this::flushAtExit);
        }
        return;
      }
      // A reporter that hangs never gets round to saying it, so say it here, ever more rarely.
      worthSaying = ++dropped >= droppedLogged * 10;
    }
    if (worthSaying) {
      logDropped();
    }
  }

  public synchronized void hurry() {
    if (sender != null) {
      sender.hurry();
    }
  }

  public void flush(long deadline) {
    BackgroundTask running;
    synchronized (this) {
      running = sender;
    }
    if (running != null) {
      running.finish(deadline);
    }
    logDropped();
    int unsent = queue.size() + (busy ? 1 : 0);
    gaveUp = unsent > 0;
    if (gaveUp) {
      log.warn(
          "The "
              + name
              + " had not sent "
              + Text.count(unsent, "incident")
              + " when the time to flush ran out");
    }
  }

  private void flushAtExit() {
    if (!gaveUp) {
      flush(System.nanoTime() + exitWait.toNanos());
    }
  }

  private void send(BackgroundTask self) {
    owner.sealThread();
    do {
      long flushAt = System.nanoTime() + Guarded.ask(() -> reporter.flushInterval().toNanos(), 0L);
      do {
        IncidentState incident = next(self);
        if (incident != null) {
          call(() -> reporter.report(incident.front()), ", sending incident " + incident.id());
        }
      } while (self.hurried() ? !queue.isEmpty() : System.nanoTime() - flushAt < 0);
      call(reporter::flush, "");
      logDropped();
    } while (!retire());
  }

  private @Nullable IncidentState next(BackgroundTask self) {
    try {
      return queue.poll(self.hurried() ? 0 : IDLE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      self.hurry();
      return null;
    }
  }

  private interface Call {
    void run() throws Exception;
  }

  private void call(Call call, String what) {
    busy = !what.isEmpty();
    try {
      call.run();
    } catch (Throwable e) {
      owner.reportOwn(e, name + what);
    } finally {
      busy = false;
    }
  }

  private synchronized boolean retire() {
    if (queue.isEmpty()) {
      sender = null;
    }
    return sender == null;
  }

  private void logDropped() {
    long total;
    synchronized (this) {
      if (dropped == droppedLogged) {
        return;
      }
      total = dropped;
      droppedLogged = total;
    }
    log.warn(
        "The "
            + name
            + " cannot keep up, and has dropped "
            + Text.count(total, "incident")
            + " in all");
  }
}
