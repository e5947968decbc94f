package dev.mishap.inbox.internal.backlog;

import dev.mishap.Incident;
import dev.mishap.Sample;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * Takes incidents from the failing threads, and gives them to the writer in batches. Thread-safe.
 *
 * <p>There are two batches, each with half of the bytes. One is open. The other is with the writer,
 * and stays exactly as it is until it is written, as nobody may know whether a failed commit took.
 */
public final class Backlog {
  private static final int RECENT_SAMPLES = 256;

  private final SampleRate rate = new SampleRate();
  private final long batchBytes;

  /** The ids that got a sample lately, so that an amendment knows whether it needs one. */
  private final Set<String> sampled = new LinkedHashSet<>();

  private Batch open;
  private @Nullable Batch writing;
  private Losses earlierLosses = Losses.NONE;

  public Backlog(long bytes) {
    this.batchBytes = bytes / 2;
    this.open = new Batch(1, batchBytes);
  }

  /** Calls {@code wakeWriter} if the incident is the first of a batch. */
  public void add(Incident incident, Supplier<Sample> source, Runnable wakeWriter) {
    Row row = Row.of(incident);
    SampleRate.Verdict verdict = rate.next(row.fingerprint());
    boolean first = verdict == SampleRate.Verdict.FIRST;
    SampledRow sample = null;
    try {
      if (verdict != SampleRate.Verdict.NONE && hasRoomForSample(first)) {
        sample = SampledRow.of(row, source.get());
      }
    } finally {
      // Taking a sample can fail, as on a full heap. The incident still counts.
      if (add(incident, row, first, sample)) {
        wakeWriter.run();
      }
    }
  }

  private boolean add(Incident incident, Row row, boolean first, @Nullable SampledRow sample) {
    String type = incident.failure().type();
    long time = incident.time().toEpochMilli();
    boolean error = incident.level() == Level.ERROR;
    boolean wasEmpty;
    boolean fitted;
    synchronized (this) {
      wasEmpty = open.isEmpty();
      fitted = open.add(row, type, time, error, first ? sample : null);
      if (sample != null) {
        if (!first) {
          open.addLaterSample(sample);
        }
        sampled.add(row.id());
        if (sampled.size() > RECENT_SAMPLES) {
          sampled.remove(sampled.iterator().next());
        }
      }
    }
    if (first && (sample == null || !fitted)) {
      rate.forget(row.fingerprint());
    }
    return wasEmpty;
  }

  public void amend(Incident incident, Supplier<Sample> source, Runnable wakeWriter) {
    Row row = Row.of(incident);
    SampledRow sample = wasSampled(row.id()) ? SampledRow.of(row, source.get()) : null;
    boolean wasEmpty;
    synchronized (this) {
      wasEmpty = open.isEmpty();
      open.amend(row, sample);
    }
    if (wasEmpty) {
      wakeWriter.run();
    }
  }

  private synchronized boolean hasRoomForSample(boolean first) {
    return open.hasRoomForSample(first);
  }

  private synchronized boolean wasSampled(String id) {
    return sampled.contains(id);
  }

  /** Returns the batch to write, or null. It is the same one until {@link #written} is called. */
  public synchronized @Nullable Batch next() {
    if (writing == null && !open.isEmpty()) {
      Batch full = open;
      open = new Batch(full.number() + 1, batchBytes);
      writing = full;
      earlierLosses = earlierLosses.plus(full.losses());
    }
    return writing;
  }

  public synchronized void written() {
    writing = null;
  }

  /** Returns a mark for all that has been added so far. */
  public synchronized long mark() {
    return open.isEmpty() ? open.number() - 1 : open.number();
  }

  public synchronized boolean isWritten(long mark) {
    return mark < (writing != null ? writing : open).number();
  }

  /** Returns how many incidents wait to be written. */
  public synchronized long waiting() {
    return open.counted() + (writing == null ? 0 : writing.counted());
  }

  /** Returns all that this process has dropped. */
  public synchronized Losses losses() {
    return earlierLosses.plus(open.losses());
  }
}
