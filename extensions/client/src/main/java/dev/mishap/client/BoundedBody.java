package dev.mishap.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** The start of an error reply's body. Thread-safe, as a timer may end the reading. */
final class BoundedBody {
  static final int MOST_BYTES = 256 * 1024;
  static final Duration LONGEST_WAIT = Duration.ofSeconds(5);

  private static final Pattern CHARSET = Pattern.compile("(?i)charset=\"?([\\w.:-]+)");

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  /** Reads a stream up to the bounds, and closes it. If it breaks, what came before is kept. */
  static BoundedBody read(@Nullable InputStream stream) {
    BoundedBody body = new BoundedBody();
    if (stream == null) {
      return body;
    }
    long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
    byte[] buffer = new byte[8192];
    try (stream) {
      for (int count; (count = readArrived(stream, buffer)) >= 0; ) {
        if (!body.add(ByteBuffer.wrap(buffer, 0, count)) || System.nanoTime() - deadline > 0) {
          abort(stream);
          break;
        }
      }
    } catch (IOException | RuntimeException broken) {
      // The status and the headers have arrived, and they say more than this exception would.
    }
    return body;
  }

  /** Spring's stream over Reactor Netty would wait until the whole buffer is full. */
  private static int readArrived(InputStream stream, byte[] buffer) throws IOException {
    return stream.read(buffer, 0, Math.max(1, Math.min(stream.available(), buffer.length)));
  }

  /** Apache's streams read to the end when they are closed, unless they were aborted first. */
  private static void abort(InputStream stream) {
    try {
      stream.getClass().getMethod("abort").invoke(stream);
    } catch (ReflectiveOperationException anotherKind) {
      // Closing it is enough.
    }
  }

  /** Takes as much as fits, and returns whether there is room for more. */
  synchronized boolean add(ByteBuffer buffer) {
    byte[] part = new byte[Math.min(buffer.remaining(), MOST_BYTES - bytes.size())];
    buffer.get(part);
    bytes.writeBytes(part);
    return bytes.size() < MOST_BYTES;
  }

  /** Returns the body as text. One that was compressed is bounded again as it is unpacked. */
  String text(String contentType, String contentEncoding) {
    byte[] raw = bytes.toByteArray();
    byte[] plain = unpack(raw, contentEncoding);
    String text = new String(plain.length > 0 ? plain : raw, charset(contentType));
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /**
   * Returns nothing for bytes that are not packed. A client may unpack them and keep the header.
   */
  private static byte[] unpack(byte[] raw, String contentEncoding) {
    InputStream packed = new ByteArrayInputStream(raw);
    try {
      return read(contentEncoding.equalsIgnoreCase("deflate")
              ? new InflaterInputStream(packed)
              : new GZIPInputStream(packed))
          .bytes
          .toByteArray();
    } catch (IOException notGzip) {
      return new byte[0];
    }
  }

  private static Charset charset(String contentType) {
    Matcher name = CHARSET.matcher(contentType);
    try {
      return name.find() ? Charset.forName(name.group(1)) : UTF_8;
    } catch (IllegalArgumentException unknown) {
      return UTF_8;
    }
  }
}
