package dev.mishap.inbox.internal.store;

import java.nio.ByteBuffer;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Stores an incident's id as 16 bytes, which sort by time because they begin with it. */
public final class Ids {
  private static final Pattern ID =
      Pattern.compile("(?i)(?:urn:uuid:)?(\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12})");

  private static final long LAST_MILLI = (1L << 48) - 1;

  private Ids() {}

  /** Reads what a person has given. For a text that is no id, it returns what no incident has. */
  public static byte[] parseOrNone(String text) {
    Matcher id = ID.matcher(text.strip());
    return id.matches() ? bytes(id.group(1)) : new byte[16];
  }

  /** Returns what is less than each id from this time on, and greater than each earlier one. */
  public static byte[] first(long millis) {
    return ByteBuffer.allocate(16).putLong(Math.max(0, Math.min(millis, LAST_MILLI)) << 16).array();
  }

  static byte[] bytes(String id) {
    UUID uuid = UUID.fromString(id);
    return ByteBuffer.allocate(16)
        .putLong(uuid.getMostSignificantBits())
        .putLong(uuid.getLeastSignificantBits())
        .array();
  }

  static byte @Nullable [] bytesOrNull(@Nullable String id) {
    return id == null ? null : bytes(id);
  }

  static String text(byte[] id) {
    ByteBuffer bytes = ByteBuffer.wrap(id);
    return new UUID(bytes.getLong(), bytes.getLong()).toString();
  }

  static @Nullable String textOrNull(byte @Nullable [] id) {
    return id == null ? null : text(id);
  }

  static long millis(byte[] id) {
    return ByteBuffer.wrap(id).getLong() >>> 16;
  }
}
