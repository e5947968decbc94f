package dev.mishap.internal.pipeline;

import dev.mishap.Action;
import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.incident.IncidentResponse.Shown;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.report.LoggedChannel;
import dev.mishap.internal.snapshot.Causes;
import dev.mishap.internal.work.Lineage;
import dev.mishap.internal.work.Work;
import java.lang.ref.WeakReference;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * Remembers recently logged throwables, so that one which is rethrown to another port is logged
 * once. The table is fixed in size; a collision only costs a second log entry.
 */
final class AlreadyReported {
  private static final int SLOTS = 1024;
  private static final String MENTION = "see incident ";
  private static final long LIFETIME = TimeUnit.MINUTES.toNanos(1);

  /** One logged throwable. */
  static final class Entry extends WeakReference<Throwable> {
    private final String id;
    private volatile Shown shown = Shown.NOTHING;
    private final long time = System.nanoTime();
    private final int thread = System.identityHashCode(Thread.currentThread());
    private final @Nullable Lineage lineage = Work.currentLineage();
    private final Set<Port> ports;
    private final boolean changesThread;
    private final boolean byApplication;
    private final Level level;
    private boolean echoed;
    private boolean answered;

    private Entry(Throwable exception, IncidentState incident) {
      super(exception);
      this.id = incident.id();
      this.byApplication = incident.facts().channel() instanceof LoggedChannel;
      this.level = incident.level();
      this.answered = incident.portHas(Port.Trait.ANSWERED);
      this.ports = byApplication ? EnumSet.noneOf(Port.class) : EnumSet.of(incident.port());
      // A worker that stops throws the failure on.
      this.changesThread =
          !incident.portHas(Port.Trait.ENDS_FAILURE)
              || (incident.portHas(Port.Trait.RETRIES) && incident.action() == Action.STOP);
    }

    String id() {
      return id;
    }

    /** Whether the entry is the application's, which says nothing of what came of the failure. */
    boolean byApplication() {
      return byApplication;
    }

    /** Returns true for the first port to answer a failure that had only been reported. */
    synchronized boolean isFirstAnsweredBy(IncidentState incident) {
      boolean first = !answered && incident.portHas(Port.Trait.ANSWERED);
      answered |= first;
      return first;
    }

    Shown shown() {
      return shown;
    }

    void setShown(Shown shown) {
      this.shown = shown;
    }

    /** Whether the throwable is still on its way out, rather than thrown anew. */
    private synchronized boolean continuesOn(Port port, Throwable exception) {
      Lineage now = Work.currentLineage();
      boolean known = lineage != null && now != null;
      boolean again = ports.contains(port);
      if (!mayBelongTo(now) || (again && !(known && port.has(Port.Trait.NESTS)))) {
        return false;
      }
      boolean same =
          switch (Sharing.of(exception)) {
            case NONE -> known || changesThread || onThisThread();
            case CONSTANT -> !again && (known || (lineage == now && onThisThread()));
            case PREALLOCATED -> !again && known && lineage == now;
          };
      if (same) {
        ports.add(port);
      }
      return same;
    }

    /** Whether logging the throwable now only repeats this entry, as a container does. */
    private synchronized boolean isRepeatedBy(Throwable logged) {
      if (!mayBelongTo(Work.currentLineage())) {
        return false;
      }
      if (Sharing.of(logged) == Sharing.NONE) {
        return true;
      }
      boolean first = !byApplication && !echoed && onThisThread();
      echoed |= first;
      return first;
    }

    private boolean mayBelongTo(@Nullable Lineage now) {
      return System.nanoTime() - time < LIFETIME
          && (lineage == null || now == null || lineage.within(now) || now.within(lineage));
    }

    private boolean onThisThread() {
      return thread == System.identityHashCode(Thread.currentThread());
    }
  }

  /** Whether one throwable may stand for many failures, so that its identity proves little. */
  private enum Sharing {
    NONE,
    /** It has no frames, or was made by a static initializer. */
    CONSTANT,
    /** Compiled code throws one object for all its NullPointerExceptions, and the like. */
    PREALLOCATED;

    static Sharing of(Throwable throwable) {
      StackTraceElement[] frames = Guarded.ask(throwable::getStackTrace, new StackTraceElement[0]);
      for (StackTraceElement frame : frames) {
        if (frame != null && frame.getMethodName().equals("<clinit>")) {
          return CONSTANT;
        }
      }
      return frames.length > 0
          ? NONE
          : throwable.getClass().getName().startsWith("java.lang.") ? PREALLOCATED : CONSTANT;
    }
  }

  private final AtomicReferenceArray<@Nullable Entry> slots = new AtomicReferenceArray<>(SLOTS);
  private volatile boolean anyByApplication;

  /** Returns the entry that a port's incident continues, or null. */
  @Nullable Entry find(Throwable exception, IncidentState incident) {
    // Code that logs an exception often throws it on inside another.
    for (Throwable link : anyByApplication ? Causes.chain(exception) : List.of(exception)) {
      Entry entry = entryOf(link);
      if (entry != null
          && (entry.byApplication
              ? entry.level.toInt() >= incident.level().toInt()
              : link == exception)
          && entry.continuesOn(incident.port(), link)) {
        return entry;
      }
    }
    return null;
  }

  /** Whether a throwable that is being logged, or one of its causes, is an incident already. */
  boolean knows(Throwable logged) {
    for (Throwable link : Causes.chain(logged)) {
      Entry entry = entryOf(link);
      if ((entry != null && entry.isRepeatedBy(link)) || namesAnIncident(link)) {
        return true;
      }
    }
    return false;
  }

  /**
   * A port that aborts a transfer throws an exception that has only the id, for its host to log.
   */
  private boolean namesAnIncident(Throwable logged) {
    String message = Guarded.ask(logged::getMessage, "");
    int at = message.indexOf(MENTION);
    for (int i = 0; at >= 0 && i < SLOTS; i++) {
      Entry entry = slots.get(i);
      if (entry != null && message.startsWith(entry.id, at + MENTION.length())) {
        return true;
      }
    }
    return false;
  }

  Entry add(Throwable exception, IncidentState incident) {
    Entry entry = new Entry(exception, incident);
    if (entry.byApplication) {
      anyByApplication = true;
    }
    slots.set(slot(exception), entry);
    return entry;
  }

  private @Nullable Entry entryOf(Throwable exception) {
    Entry entry = slots.get(slot(exception));
    return entry != null && entry.refersTo(exception) ? entry : null;
  }

  private static int slot(Throwable exception) {
    return System.identityHashCode(exception) & (SLOTS - 1);
  }
}
