package dev.mishap.internal.report;

import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.incident.IncidentFacts;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.snapshot.Causes;
import java.lang.ref.SoftReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An incident in a reporter's queue. Its exception may hold anything in its fields, which cannot be
 * weighed. So the reference is soft, and the JVM drops the incident rather than run out of memory.
 */
final class WaitingIncident extends SoftReference<IncidentState> {
  /** About what the frames of one throwable take in a web application. */
  private static final int FRAMES_BYTES = 8 * 1024;

  private final long bytes;

  @SuppressWarnings("UnusedVariable") // It only keeps the soft reference from being cleared.
  private @Nullable IncidentState pinned;

  WaitingIncident(IncidentState incident) {
    super(incident);
    IncidentFacts facts = incident.facts();
    List<Object> texts = List.of(facts.context(), facts.details(), facts.mdc(), facts.logLines());
    long sum = texts.toString().length();
    for (Throwable link : Causes.chain(incident.exception())) {
      sum += FRAMES_BYTES + Guarded.ask(link::getMessage, "").length();
    }
    bytes = sum;
  }

  /** Returns an estimate of the heap that its texts and frames take. */
  long bytes() {
    return bytes;
  }

  /** Keeps the incident even if the heap is full. */
  void pin() {
    pinned = get();
  }
}
