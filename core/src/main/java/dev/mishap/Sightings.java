package dev.mishap;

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
final class Sightings {
  private static final int SLOTS = 1024;
  private static final long LIFETIME = TimeUnit.MINUTES.toNanos(1);

  /** One logged throwable. */
  static final class Sighting extends WeakReference<Throwable> {
    final String id;
    volatile boolean shown;
    private final long time = System.nanoTime();
    private final int thread = System.identityHashCode(Thread.currentThread());
    private final @Nullable Lineage lineage = Work.currentLineage();
    private final Set<Port> ports;
    private final boolean changesThread;

    private Sighting(Throwable exception, IncidentState incident) {
      super(exception);
      this.id = incident.id();
      this.ports = EnumSet.of(incident.port());
      // A worker that stops throws the failure on.
      this.changesThread =
          !incident.portHas(Port.Trait.ENDS_FAILURE)
              || (incident.portHas(Port.Trait.RETRIES) && incident.action() == Action.STOP);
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

  private final AtomicReferenceArray<@Nullable Sighting> slots = new AtomicReferenceArray<>(SLOTS);

  @Nullable Sighting find(Throwable exception, Port port) {
    Sighting sighting = slots.get(slot(exception));
    return sighting != null && sighting.refersTo(exception) && sighting.continuesOn(port)
        ? sighting
        : null;
  }

  Sighting add(Throwable exception, IncidentState incident) {
    Sighting sighting = new Sighting(exception, incident);
    slots.set(slot(exception), sighting);
    return sighting;
  }

  private static int slot(Throwable exception) {
    return System.identityHashCode(exception) & (SLOTS - 1);
  }
}
