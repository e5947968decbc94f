package dev.mishap.worker.internal.kafka.poll;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the record of a partition that kills the process. Kafka does not count deliveries, so a
 * worker writes a mark in its commits' metadata while it is at work, and removes it when it stops
 * in good order. A worker that finds the mark knows that the last owner died. Each crash raises the
 * level, which narrows the marks:
 *
 * <ol start="0">
 *   <li>With no crash behind it, a worker marks once, and then commits in the background.
 *   <li>After one crash it marks each batch before handling it, for ten seconds.
 *   <li>After a crash in a marked batch, it marks each record of that batch.
 *   <li>A record that was marked in one crash is a suspect. It is tried again, while no other
 *       suspect is.
 *   <li>A record that was marked in two crashes is a killer, and is dead-lettered untried.
 * </ol>
 *
 * <p>The format is {@code mishap:<level>:<end of the batch>}, with {@code :busy} added while at
 * work.
 */
final class CrashMarker {
  private static final int FREE = 0;
  private static final int BATCHES = 1;
  private static final int RECORDS = 2;
  private static final int SUSPECT = 3;
  private static final int KILLER = 4;
  private static final long BATCH_MARKING_NANOS = 10_000_000_000L;
  private static final Pattern FORMAT = Pattern.compile("mishap:([0-4]):(\\d{1,18})(:busy)?");

  private int level;
  private long suspect = -1;
  private long batchEnd;
  private boolean busy = true;
  private boolean timed;
  private long batchMarkingEndsAt;
  private long markedBelow;
  private long wantedBelow = Long.MAX_VALUE;

  /**
   * Continues from the last commit. Metadata that is not Mishap's is ignored.
   *
   * @param survived whether this worker has already tried the record at that offset and lived. The
   *     mark is then left by a handler that outlasted the poll interval, not by a crash.
   */
  CrashMarker(long offset, String metadata, boolean survived) {
    Matcher parts = FORMAT.matcher(metadata);
    if (parts.matches()) {
      boolean crashed = parts.group(3) != null && !survived;
      level = Math.min(Integer.parseInt(parts.group(1)) + (crashed ? 1 : 0), KILLER);
      batchEnd = Long.parseLong(parts.group(2));
      suspect = offset;
    }
    if (level != FREE) {
      busy = false;
      wantedBelow = 0;
    }
  }

  /** Whether the broker has a mark that covers this record. */
  boolean covers(long offset) {
    return offset < markedBelow;
  }

  boolean isKiller(long offset) {
    return levelAt(offset) == KILLER;
  }

  boolean suspects(long offset) {
    return levelAt(offset) == SUSPECT;
  }

  /** Whether a mark must name this record alone, so that all before it must be committed. */
  boolean single(long offset) {
    return levelAt(offset) >= RECORDS;
  }

  /**
   * Prepares a mark for a record, to go with the next commit. At the level of batches, it also
   * covers the records up to the end offset.
   */
  void begin(long offset, long end, long now) {
    level = levelAt(offset);
    if (level == BATCHES && !timed) {
      timed = true;
      batchMarkingEndsAt = now + BATCH_MARKING_NANOS;
    } else if (level == BATCHES && now - batchMarkingEndsAt > 0) {
      level = FREE;
    }
    batchEnd = level == BATCHES ? end : level == FREE ? 0 : batchEnd;
    wantedBelow = level == FREE ? Long.MAX_VALUE : level == BATCHES ? end : offset + 1;
    markedBelow = 0;
    busy = true;
  }

  /** Notes that the broker has what {@link #metadata} last gave. */
  void committed() {
    markedBelow = wantedBelow;
  }

  /**
   * Forgets the crashes of a record that waits out an outage. A worker may be killed during so long
   * a wait, through no fault of the record.
   */
  void forgetCrashes() {
    level = Math.min(level, RECORDS);
  }

  /**
   * Removes a mark on a batch or a record, before the worker turns to another partition. Returns
   * whether there was one.
   */
  boolean clearNarrowMark() {
    boolean marked = busy && level != FREE;
    if (marked) {
      leave();
    }
    return marked;
  }

  /** Removes any mark, because the partition is being handed over without a crash. */
  void leave() {
    busy = false;
    markedBelow = 0;
    wantedBelow = 0;
  }

  /** Returns what to commit with an offset. */
  String metadata(long offset) {
    int shown = busy ? level : levelAt(offset);
    return shown == FREE && !busy ? "" : "mishap:" + shown + ":" + batchEnd + (busy ? ":busy" : "");
  }

  private int levelAt(long offset) {
    if (level < RECORDS) {
      return level;
    }
    return offset >= batchEnd ? BATCHES : offset == suspect ? level : RECORDS;
  }
}
