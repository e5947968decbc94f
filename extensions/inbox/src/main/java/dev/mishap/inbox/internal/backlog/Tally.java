package dev.mishap.inbox.internal.backlog;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What one batch has counted of one bug. */
public final class Tally {
  public static final long HOUR = TimeUnit.HOURS.toMillis(1);

  /** At least what a tally takes of the heap. */
  static final int HEAP_BYTES = 800;

  static final int HOUR_HEAP_BYTES = 96;

  private final String type;
  private final @Nullable String code;
  private final Map<Long, long[]> hours = new TreeMap<>();
  private long total;
  private long firstSeen = Long.MAX_VALUE;
  private long lastSeen = Long.MIN_VALUE;
  private int ports;
  private int status;
  private String lastId = "";
  private @Nullable String firstErrorId;

  Tally(String type, @Nullable String code) {
    this.type = Row.cut(type);
    this.code = code;
  }

  /** Returns whether the incident has begun a further hour. */
  boolean count(Row row, long time, boolean error) {
    total++;
    ports |= row.port();
    status = row.status();
    firstSeen = Math.min(firstSeen, time);
    if (time >= lastSeen) {
      lastSeen = time;
      lastId = row.id();
    }
    if (error && firstErrorId == null) {
      firstErrorId = row.id();
    }
    return hours.computeIfAbsent(time - time % HOUR, hour -> new long[1])[0]++ == 0;
  }

  void write(DataOutputStream out) throws IOException {
    out.writeUTF(type);
    BatchFormat.writeOptional(code, out);
    out.writeLong(firstSeen);
    out.writeLong(lastSeen);
    out.writeInt(ports);
    out.writeInt(status);
    out.writeUTF(lastId);
    BatchFormat.writeOptional(firstErrorId, out);
    out.writeInt(hours.size());
    for (Map.Entry<Long, long[]> hour : hours.entrySet()) {
      out.writeLong(hour.getKey());
      out.writeLong(hour.getValue()[0]);
    }
  }

  static Tally read(DataInputStream in) throws IOException {
    Tally tally = new Tally(in.readUTF(), BatchFormat.readOptional(in));
    tally.firstSeen = in.readLong();
    tally.lastSeen = in.readLong();
    tally.ports = in.readInt();
    tally.status = in.readInt();
    tally.lastId = in.readUTF();
    tally.firstErrorId = BatchFormat.readOptional(in);
    for (int left = in.readInt(); left > 0; left--) {
      long hour = in.readLong();
      long count = in.readLong();
      tally.hours.put(hour, new long[] {count});
      tally.total += count;
    }
    return tally;
  }

  public String type() {
    return type;
  }

  public @Nullable String code() {
    return code;
  }

  public long total() {
    return total;
  }

  /** Returns the counts by the start of their hour. */
  public Map<Long, Long> hours() {
    Map<Long, Long> copy = new TreeMap<>();
    hours.forEach((hour, count) -> copy.put(hour, count[0]));
    return copy;
  }

  public long firstSeen() {
    return firstSeen;
  }

  public long lastSeen() {
    return lastSeen;
  }

  public int ports() {
    return ports;
  }

  public int status() {
    return status;
  }

  public String lastId() {
    return lastId;
  }

  /** Returns the id of the first incident at ERROR, or null. */
  public @Nullable String firstErrorId() {
    return firstErrorId;
  }
}
