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
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One reporter's bounded queue, and the thread that exists while there is something to send. */
public final class ReporterQueue implements Step, Consumer<IncidentState> {
  private static final long IDLE_MILLIS = 50;
  private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 16;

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
  private final BlockingQueue<WaitingIncident> queue;
  private final AtomicLong queuedBytes = new AtomicLong();
  private final Backlog backlog;

  /** The nanoseconds that the end of the process may still wait for this reporter. */
  private final AtomicLong exitWait;

  private @Nullable BackgroundTask sender;
  private long dropped;
  private long droppedLogged;
  private volatile boolean exiting;

  public ReporterQueue(Reporter reporter, Owner owner, LogHandler log, Settings settings) {
    this.reporter = reporter;
    this.owner = owner;
    this.log = log;
    this.name = "reporter (" + CallbackNames.of(reporter) + ")";
    this.queue = new LinkedBlockingQueue<>(settings.number(Setting.REPORTER_QUEUE));
    this.backlog = new Backlog(reporter);
    this.exitWait = new AtomicLong(settings.duration(Setting.EXIT_DEADLINE).toNanos() / 2);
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
    if (queue.remainingCapacity() > 0
        && enqueue(new WaitingIncident(incident), incident.endsProcess())) {
      // No shutdown hook is left to wait for this one, and the sender dies with the process.
      if (exiting) {
        flushAtExit();
      }
    } else if (dropIsWorthSaying()) {
      logDropped();
    }
  }

  /** Asks the sender to stop holding incidents back. */
  public synchronized void hurry() {
    if (sender != null) {
      sender.hurry();
    }
  }

  /** Waits for the reporter until a value of System.nanoTime, and logs what it still owes. */
  public void flush(long deadline) {
    finish(deadline, false);
  }

  /**
   * Lets no shutdown hook wait again for a reporter that has outlasted the flush before an exit.
   */
  public void giveUpIfBehind() {
    if (backlog.behind()) {
      exitWait.set(0);
    }
  }

  /** Whether the reporter has an incident that it has not yet sent and flushed. */
  public boolean busy() {
    return backlog.behind();
  }

  /** Returns the warnings that a halt now would call for. */
  public List<String> lastWords() {
    Backlog.Shortfall owed = backlog.allSaid() ? null : backlog.shortfall();
    return Stream.of(newDrops(), owed == null ? null : warning(owed))
        .filter(Objects::nonNull)
        .toList();
  }

  private synchronized boolean enqueue(WaitingIncident incident, boolean last) {
    // Only this method adds, so the room cannot shrink.
    if (queue.remainingCapacity() == 0) {
      return false;
    }
    // An incident that is large, or that tells of a full heap, must still be able to get through.
    if (queue.isEmpty() || last) {
      incident.pin();
    } else if (queuedBytes.get() + incident.bytes() > MOST_BYTES) {
      return false;
    }
    queuedBytes.addAndGet(incident.bytes());
    backlog.accepted();
    queue.add(incident);
    if (sender == null) {
      sender = BackgroundTask.start("mishap-reporter", this::send, this::flushAtExit);
      if (sender.startedDuringExit()) {
        exiting = true;
      }
    }
    return true;
  }

  /** A reporter that hangs never gets round to saying it, so the caller does, ever more rarely. */
  private synchronized boolean dropIsWorthSaying() {
    return ++dropped >= droppedLogged * 10;
  }

  private void flushAtExit() {
    exiting = true;
    if (backlog.allSaid()) {
      logDropped();
      return;
    }
    long start = System.nanoTime();
    finish(start + Math.max(0, exitWait.get()), true);
    exitWait.addAndGet(start - System.nanoTime());
  }

  private void finish(long deadline, boolean atExit) {
    BackgroundTask running;
    synchronized (this) {
      running = sender;
    }
    if (running != null) {
      running.finish(deadline);
    }
    logDropped();
    Backlog.Shortfall owed = backlog.shortfall();
    if (owed != null) {
      log.warnInTime(warning(owed), atExit);
      backlog.said(owed);
    }
  }

  private String warning(Backlog.Shortfall owed) {
    return "The " + name + " " + owed.words() + " when the time to flush ran out";
  }

  private void send(BackgroundTask self) {
    owner.sealThread();
    do {
      long flushAt = System.nanoTime() + Guarded.ask(() -> reporter.flushInterval().toNanos(), 0L);
      do {
        WaitingIncident next = next(self);
        if (next != null) {
          queuedBytes.addAndGet(-next.bytes());
          report(next.get());
          backlog.reported();
        }
      } while (self.hurried() ? !queue.isEmpty() : System.nanoTime() - flushAt < 0);
      call(reporter::flush, "");
      backlog.flushed();
      logDropped();
    } while (!retire());
  }

  private void report(@Nullable IncidentState incident) {
    if (incident != null) {
      call(() -> reporter.report(incident.front()), ", sending incident " + incident.id());
    } else if (dropIsWorthSaying()) {
      logDropped();
    }
  }

  private @Nullable WaitingIncident next(BackgroundTask self) {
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
    try {
      call.run();
    } catch (Throwable e) {
      owner.reportOwn(e, name + what);
    }
  }

  private synchronized boolean retire() {
    if (queue.isEmpty()) {
      sender = null;
    }
    return sender == null;
  }

  private void logDropped() {
    String warning = newDrops();
    if (warning != null) {
      log.warnInTime(warning, false);
    }
  }

  /** Returns a warning for the caller to write, or null if nothing was dropped since the last. */
  private synchronized @Nullable String newDrops() {
    if (dropped == droppedLogged) {
      return null;
    }
    droppedLogged = dropped;
    return "The "
        + name
        + " cannot keep up, and has dropped "
        + Text.count(dropped, "incident")
        + " in all";
  }
}
