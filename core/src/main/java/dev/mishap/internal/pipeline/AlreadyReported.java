package dev.mishap.internal.pipeline;

import dev.mishap.Action;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.work.Lineage;
import dev.mishap.internal.work.Work;
import java.lang.ref.WeakReference;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Remembers recently logged throwables, so that one which is rethrown to another port is logged
 * once. The table is fixed in size; a collision only costs a second log entry.
 */
final class AlreadyReported {
  private static final int SLOTS = 1024;
  private static final long LIFETIME = TimeUnit.MINUTES.toNanos(1);

  /** One logged throwable. */
  static final class Entry extends WeakReference<Throwable> {
    private final String id;
    private volatile boolean traceShown;
    private final long time = System.nanoTime();
    private final int thread = System.identityHashCode(Thread.currentThread());
    private final @Nullable Lineage lineage = Work.currentLineage();
    private final Set<Port> ports;
    private final boolean changesThread;

    private Entry(Throwable exception, IncidentState incident) {
      super(exception);
      this.id = incident.id();
      this.ports = EnumSet.of(incident.port());
      // A worker that stops throws the failure on.
      this.changesThread =
          !incident.portHas(Port.Trait.ENDS_FAILURE)
              || (incident.portHas(Port.Trait.RETRIES) && incident.action() == Action.STOP);
    }

    String id() {
      return id;
    }

    boolean traceShown() {
      return traceShown;
    }

    void setTraceShown(boolean shown) {
      traceShown = shown;
    }

    /** Whether the throwable is still on its way out, rather than thrown anew. */
    private synchronized boolean continuesOn(Port port) {
      Lineage now = Work.currentLineage();
      boolean known = lineage != null && now != null;
      boolean related =
          (lineage != null && now != null)
              ? lineage.within(now) || now.within(lineage)
              : changesThread || thread == System.identityHashCode(Thread.currentThread());
      boolean layered = known && port.has(Port.Trait.NESTS);
      return related && System.nanoTime() - time < LIFETIME && (ports.add(port) || layered);
    }
  }

  private final AtomicReferenceArray<@Nullable Entry> slots = new AtomicReferenceArray<>(SLOTS);

  @Nullable Entry find(Throwable exception, Port port) {
    Entry entry = slots.get(slot(exception));
    return entry != null && entry.refersTo(exception) && entry.continuesOn(port) ? entry : null;
  }

  Entry add(Throwable exception, IncidentState incident) {
    Entry entry = new Entry(exception, incident);
    slots.set(slot(exception), entry);
    return entry;
  }

  private static int slot(Throwable exception) {
    return System.identityHashCode(exception) & (SLOTS - 1);
  }
}
