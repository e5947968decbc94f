package dev.mishap.inbox.internal.backlog;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What one transaction writes, within a limit of bytes. When it is full, what is worth more pushes
 * out what is worth less. Counts and first samples are never pushed out. {@link Backlog} guards it.
 */
public final class Batch {
  /** A bug's first rows in a batch are worth more than the rest, so a storm hides no rare bug. */
  private static final int EARLY_ROWS = 20;

  /** Things of one worth. */
  private record Shelf<T>(Deque<T> items, ToIntFunction<T> weight) {
    Shelf(ToIntFunction<T> weight) {
      this(new ArrayDeque<>(), weight);
    }

    /** Returns the bytes that this frees. */
    int dropOldest() {
      return weight.applyAsInt(items.removeFirst());
    }
  }

  private final Shelf<SampledRow> laterSamples = new Shelf<>(SampledRow::heapBytes);
  private final Shelf<SampledRow> amendedSamples = new Shelf<>(SampledRow::heapBytes);
  private final Shelf<Row> amendedRows = new Shelf<>(Row::heapBytes);
  private final Shelf<Row> stormRows = new Shelf<>(Row::heapBytes);
  private final Shelf<Row> earlyRows = new Shelf<>(Row::heapBytes);

  /** The least valuable comes first. */
  private final List<Shelf<?>> shelves =
      List.of(laterSamples, amendedSamples, amendedRows, stormRows, earlyRows);

  private final Map<String, Tally> tallies = new LinkedHashMap<>();
  private final List<SampledRow> firstSamples = new ArrayList<>();
  private final String writer;
  private final long number;
  private final long limit;
  private long bytes;

  /** The part of the bytes that nothing can push out. */
  private long fixedBytes;

  private long counted;
  private long uncounted;

  Batch(String writer, long number, long limit) {
    this.writer = writer;
    this.number = number;
    this.limit = limit;
  }

  /** Whether a sample would be worth taking. The last quarter is left for new bugs' counts. */
  boolean hasRoomForSample(boolean first) {
    return first ? fixedBytes < limit * 3 / 4 : bytes < limit / 2;
  }

  /** Returns false if the first sample was given, but did not fit. */
  boolean add(Row row, String type, long time, boolean error, @Nullable SampledRow first) {
    Tally tally = tallies.get(row.fingerprint());
    if (tally == null) {
      if (!fix(Tally.HEAP_BYTES)) {
        uncounted++;
        return first == null;
      }
      tally = new Tally(type, row.code());
      tallies.put(row.fingerprint(), tally);
    }
    counted++;
    if (tally.count(row, time, error)) {
      boolean unused = fix(Tally.HOUR_HEAP_BYTES);
    }
    if (first != null && fix(first.heapBytes())) {
      firstSamples.add(first);
      return true;
    }
    shelve(tally.total() <= EARLY_ROWS ? earlyRows : stormRows, row);
    return first == null;
  }

  void addLaterSample(SampledRow sample) {
    if (tallies.containsKey(sample.row().fingerprint())) {
      shelve(laterSamples, sample);
    }
  }

  /** Adds a row that its tally has counted already. */
  void addCountedRow(Row row) {
    shelve(stormRows, row);
  }

  void amend(Row row) {
    shelve(amendedRows, row);
  }

  void amend(SampledRow sample) {
    shelve(amendedSamples, sample);
  }

  private boolean fix(long size) {
    boolean fits = fixedBytes + size <= limit && reserve(size, null);
    fixedBytes += fits ? size : 0;
    return fits;
  }

  private <T> void shelve(Shelf<T> shelf, T item) {
    if (reserve(shelf.weight().applyAsInt(item), shelf)) {
      shelf.items().add(item);
    }
  }

  /** Makes room on the shelves below this one, or on all. */
  private boolean reserve(long size, @Nullable Shelf<?> own) {
    for (int i = 0; bytes + size > limit && i < shelves.size() && shelves.get(i) != own; i++) {
      while (bytes + size > limit && !shelves.get(i).items().isEmpty()) {
        bytes -= shelves.get(i).dropOldest();
      }
    }
    boolean fits = bytes + size <= limit;
    bytes += fits ? size : 0;
    return fits;
  }

  boolean isEmpty() {
    return bytes == 0;
  }

  /** Returns how many incidents it has counted. */
  public long counted() {
    return counted;
  }

  Losses losses() {
    int rows = firstSamples.size() + earlyRows.items().size() + stormRows.items().size();
    return new Losses(counted - rows, uncounted);
  }

  /** Returns the name of its series, in which batches are written in the order of their numbers. */
  public String writer() {
    return writer;
  }

  /** Returns a number that is higher than that of each earlier batch of this process. */
  public long number() {
    return number;
  }

  /** Returns the counts by fingerprint. Each row and each sample has its bug here. */
  public Map<String, Tally> tallies() {
    return tallies;
  }

  public List<Row> rows() {
    List<Row> rows = new ArrayList<>(earlyRows.items());
    firstSamples.forEach(sample -> rows.add(sample.row()));
    rows.addAll(stormRows.items());
    return rows;
  }

  /** Returns the samples, each bug's in the order in which they were taken. */
  public List<SampledRow> samples() {
    List<SampledRow> samples = new ArrayList<>(firstSamples);
    samples.addAll(laterSamples.items());
    return samples;
  }

  /** Returns better views of incidents that are in this batch or an earlier one. */
  public Collection<Row> amendedRows() {
    return amendedRows.items();
  }

  public Collection<SampledRow> amendedSamples() {
    return amendedSamples.items();
  }
}
