package dev.mishap.agent.internal.copy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.Calendar;
import java.util.Date;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the JDK's value types as text. None of these calls takes a lock or can be overridden. */
final class JdkValues {
  /** Writing out a larger number takes too long. */
  private static final int MOST_BITS = 4096;

  private static final Set<String> NUMBERS =
      Set.of(
          "java.lang.Byte",
          "java.lang.Short",
          "java.lang.Integer",
          "java.lang.Long",
          "java.lang.Float",
          "java.lang.Double",
          "java.math.BigInteger",
          "java.math.BigDecimal",
          "java.util.concurrent.atomic.AtomicInteger",
          "java.util.concurrent.atomic.AtomicLong",
          "java.util.concurrent.atomic.LongAdder",
          "java.util.concurrent.atomic.DoubleAdder");

  private static final Set<String> PRINTABLE =
      Set.of(
          "java.util.UUID",
          "java.util.Locale",
          "java.util.Currency",
          "java.util.regex.Pattern",
          "java.util.OptionalInt",
          "java.util.OptionalLong",
          "java.util.OptionalDouble",
          "java.net.URI",
          "java.net.Inet4Address",
          "java.net.Inet6Address",
          "java.net.InetSocketAddress",
          "java.util.concurrent.atomic.AtomicBoolean");

  private JdkValues() {}

  /** Returns null for a value that is of none of these types. */
  static @Nullable Reading read(@Nullable Object value, Access access) {
    if (value == null) {
      return Reading.of(Form.NULL, "null");
    } else if (value instanceof Enum<?> constant) {
      return Reading.of(Form.VALUE, constant.name());
    } else if (value instanceof Charset charset) {
      return Reading.of(Form.VALUE, charset.name());
    } else if (!Types.isJdk(value.getClass())) {
      return null;
    } else if (value instanceof Boolean) {
      return Reading.of(Form.BOOLEAN, value.toString());
    } else if (NUMBERS.contains(value.getClass().getName())) {
      return isHuge(value)
          ? Reading.of(Form.UNREAD, "too large")
          : Reading.of(Form.NUMBER, value.toString());
    }
    Reading text = text(value, access);
    String shown = text == null ? shown(value, access) : null;
    return shown == null ? text : Reading.of(Form.VALUE, shown);
  }

  private static boolean isHuge(Object number) {
    Object whole = number instanceof BigDecimal decimal ? decimal.unscaledValue() : number;
    return whole instanceof BigInteger big && big.bitLength() > MOST_BITS;
  }

  private static @Nullable Reading text(Object value, Access access) {
    if (value instanceof String text) {
      return Reading.of(Form.TEXT, text);
    } else if (value instanceof char[] chars) {
      return Reading.of(Form.TEXT, new String(chars, 0, start(chars.length)), chars.length);
    } else if (value instanceof byte[] bytes) {
      return bytes(bytes);
    } else if (value instanceof StringBuilder builder) {
      return Reading.of(Form.TEXT, builder.substring(0, start(builder.length())), builder.length());
    } else if (value instanceof StringBuffer) {
      // Its own methods would wait for whoever holds its lock.
      Class<?> unlocked = StringBuffer.class.getSuperclass();
      int length = (int) access.call(unlocked, "length", MethodType.methodType(int.class), value);
      MethodType range = MethodType.methodType(String.class, int.class, int.class);
      return Reading.of(
          Form.TEXT,
          (String) access.call(unlocked, "substring", range, value, 0, start(length)),
          length);
    }
    return null;
  }

  /** Only bytes that spell text are read. Of others, nothing could tell whether they are a key. */
  private static Reading bytes(byte[] bytes) {
    String text = new String(bytes, 0, start(bytes.length), UTF_8);
    boolean whole = bytes.length <= Reading.LONGEST_TEXT;
    // A cut may have gone through the last character.
    for (int i = 0; i < text.length() - (whole ? 0 : 1); i++) {
      char c = text.charAt(i);
      if (c == '\ufffd' || (c < ' ' && !Character.isWhitespace(c))) {
        return Reading.of(Form.UNREAD, bytes.length == 1 ? "1 byte" : bytes.length + " bytes");
      }
    }
    return Reading.of(Form.TEXT, text, whole ? text.length() : bytes.length);
  }

  @SuppressWarnings("JavaUtilDate") // The application chose the type.
  private static @Nullable String shown(Object value, Access access) {
    Class<?> type = value.getClass();
    if (value instanceof Character) {
      return "'" + value + "'";
    } else if (value instanceof Class<?> named) {
      return named.getTypeName();
    } else if (value instanceof File file) {
      return file.getPath();
    } else if (value instanceof Thread thread) {
      return thread.getName();
    } else if (value instanceof URL url) {
      // Its toString asks its handler, which may be the application's.
      return url.getProtocol()
          + ":"
          + (url.getAuthority() == null ? "" : "//" + url.getAuthority())
          + url.getFile();
    } else if (value instanceof Date date) {
      // Its toString would fix the default time zone, which the application may yet set.
      return Instant.ofEpochMilli(date.getTime()).toString();
    } else if (value instanceof Calendar) {
      return Boolean.TRUE.equals(access.read(type, "isTimeSet", value))
              && access.read(type, "time", value) instanceof Long millis
          ? Instant.ofEpochMilli(millis).toString()
          : null;
    }
    boolean time =
        type.getPackageName().equals("java.time")
            && (value instanceof TemporalAccessor
                || value instanceof TemporalAmount
                || value instanceof ZoneId);
    return time || value instanceof Path || PRINTABLE.contains(type.getName())
        ? value.toString()
        : null;
  }

  private static int start(int length) {
    return Math.min(length, Reading.LONGEST_TEXT);
  }
}
