package dev.mishap.port;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Recognizes the text of a request's body without keeping it: by its length, and by a hash of its
 * start. Only visible ASCII is hashed, so the hash is the same for the bytes and for the decoded
 * text, with or without line ends.
 */
final class BodySample {
  private static final int HASHED = 128;

  private long hash;
  private int hashed;
  private long length;
  private boolean hasLines;

  /** All empty texts are alike, so an empty body is known only as the very array that was read. */
  private byte @Nullable [] empty;

  void add(int unit) {
    hash(unit);
    length++;
  }

  void add(byte[] bytes, int offset, int count) {
    for (int i = 0; i < count && hashed < HASHED; i++) {
      hash(bytes[offset + i]);
    }
    length += count;
    if (bytes.length == 0) {
      empty = bytes;
    }
  }

  void add(CharSequence text) {
    for (int i = 0; i < text.length() && hashed < HASHED; i++) {
      hash(text.charAt(i));
    }
    length += text.length();
  }

  private void hash(int unit) {
    hasLines |= unit == '\n';
    if (unit > ' ' && unit < 127 && hashed < HASHED) {
      hash = hash * 1_000_003 + unit;
      hashed++;
    }
  }

  /** Whether a parser's input is the body's bytes or text. */
  boolean matches(Object input) {
    BodySample other = new BodySample();
    if (input instanceof byte[] bytes) {
      other.add(bytes, 0, bytes.length);
      return bytes == empty || (startsAs(other) && other.length == length);
    }
    if (!(input instanceof String text)) {
      return false;
    }
    other.add(text);
    return startsAs(other) && (hashed < HASHED || hasLengthOf(text));
  }

  /** Whether a parser's input is this body, as bytes, as text or as a stream over memory. */
  static boolean isWhole(byte @Nullable [] body, Object input) {
    if (body == null || body.length == 0) {
      return false;
    }
    if (input instanceof InputStream stream) {
      return holds(stream, body);
    }
    BodySample sample = new BodySample();
    sample.add(body, 0, body.length);
    return sample.matches(input);
  }

  /** A stream over memory can be read again after it is closed. No more is read than is at hand. */
  private static boolean holds(InputStream stream, byte[] body) {
    try {
      stream.reset();
      return stream.available() == body.length
          && Arrays.equals(stream.readNBytes(body.length), body);
    } catch (IOException cannotBeReadAgain) {
      return false;
    }
  }

  /** The body may have been counted in bytes or in characters, and either may lack line ends. */
  private boolean hasLengthOf(String text) {
    long dropped = length - text.getBytes(UTF_8).length;
    return length == text.length()
        || length == text.chars().filter(unit -> unit != '\n' && unit != '\r').count()
        || (dropped >= 0 && dropped <= (hasLines ? length / 4 : "\r\n".length()));
  }

  private boolean startsAs(BodySample other) {
    return hashed > 0 && hashed == other.hashed && hash == other.hash;
  }
}
