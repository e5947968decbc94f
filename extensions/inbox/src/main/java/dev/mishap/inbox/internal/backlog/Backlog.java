package dev.mishap.inbox.internal.backlog;

import dev.mishap.Incident;
import dev.mishap.Sample;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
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

  /** Closed to new incidents, oldest first. It has two only if saving them to a file has failed. */
  private final List<Batch> closed = new ArrayList<>();

  private Losses earlierLosses = Losses.NONE;

  public Backlog(long bytes) {
    this.batchBytes = bytes / 2;
    this.open = new Batch(newWriter(), 1, batchBytes);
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
      open.amend(row);
      if (sample != null) {
        open.amend(sample);
      }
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
    if (closed.isEmpty()) {
      closeOpen(open.writer());
    }
    return closed.isEmpty() ? null : closed.get(0);
  }

  /**
   * Returns all that waits, to be saved elsewhere. Later batches begin a new series, as they may
   * then be written before these.
   */
  public synchronized List<Batch> all() {
    if (closed.size() < 2) {
      closeOpen(newWriter());
    }
    return List.copyOf(closed);
  }

  /** Lets go of a batch that is in the database, or in a file. */
  public synchronized void written(Batch batch) {
    closed.remove(batch);
  }

  private void closeOpen(String nextWriter) {
    Batch full = open;
    if (full.isEmpty()) {
      open =
          nextWriter.equals(full.writer())
              ? full
              : new Batch(nextWriter, full.number(), batchBytes);
    } else {
      open = new Batch(nextWriter, full.number() + 1, batchBytes);
      closed.add(full);
      earlierLosses = earlierLosses.plus(full.losses());
    }
  }

  /** ThreadLocalRandom is seeded by the clock in nanoseconds, and loads nothing at a start. */
  private static String newWriter() {
    return Long.toHexString(ThreadLocalRandom.current().nextLong());
  }

  /** Returns a mark for all that has been added so far. */
  public synchronized long mark() {
    return open.isEmpty() ? open.number() - 1 : open.number();
  }

  public synchronized boolean isWritten(long mark) {
    return mark < (closed.isEmpty() ? open : closed.get(0)).number();
  }

  /** Returns how many incidents wait to be written. */
  public synchronized long waiting() {
    return open.counted() + closed.stream().mapToLong(Batch::counted).sum();
  }

  /** Returns all that this process has dropped. */
  public synchronized Losses losses() {
    return earlierLosses.plus(open.losses());
  }
}
