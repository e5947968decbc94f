package dev.mishap.web.internal.state;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UnsupportedEncodingException;
import org.jspecify.annotations.Nullable;

/** Compares what the application has written with the length that it declared. */
public final class BodyLength {
  private static final String HEADER = "Content-Length";

  private long lastSet = -1;
  private long bytes;
  private boolean usedWriter;
  private boolean uncounted;
  private int writes;

  /** Notes a header, in case it is the length. */
  public void header(String name, Object value) {
    if (HEADER.equalsIgnoreCase(name)) {
      set(parse(String.valueOf(value)));
    }
  }

  public void set(long length) {
    lastSet = length;
  }

  public void clear() {
    bytes = 0;
    usedWriter = false;
    uncounted = false;
  }

  public void add(int count) {
    bytes += count;
    writes++;
  }

  /**
   * Returns whether text is worth counting, which means encoding it. It is once there is a length
   * to reach. If not, notes that some text went uncounted.
   */
  public boolean counts() {
    if (!awaited()) {
      addUnknown();
    }
    return awaited();
  }

  public void add(CharSequence text, HttpServletResponse response) {
    if (!counts()) {
      return;
    }
    usedWriter = true;
    // The two halves of a character cannot be encoded apart.
    uncounted |= !text.isEmpty() && Character.isHighSurrogate(text.charAt(text.length() - 1));
    try {
      String charset = requireNonNullElse(response.getCharacterEncoding(), "ISO-8859-1");
      add(text.toString().getBytes(charset).length);
    } catch (UnsupportedEncodingException e) {
      addUnknown();
    }
  }

  /** Corrects the count for text that was added as one byte for each character. */
  public void recount(String text, HttpServletResponse response) {
    bytes -= text.length();
    add(text, response);
  }

  public void addUnknown() {
    usedWriter = true;
    uncounted = true;
    writes++;
  }

  /** Returns a number that changes whenever the application writes. */
  public int writes() {
    return writes;
  }

  /** Whether the application has set a length. */
  public boolean awaited() {
    return lastSet >= 0;
  }

  public boolean empty() {
    return bytes == 0 && !usedWriter;
  }

  /** Whether a length is declared, and the body is not known to fall short of it. */
  boolean mayBeReached(HttpServletResponse response) {
    long declared = declared(response);
    return declared >= 0 && (uncounted || bytes >= declared);
  }

  /** Whether the application has set a length, and the body is not known to reach it. */
  public boolean mayFallShort(HttpServletResponse response) {
    return awaited() && bytes < declared(response);
  }

  /** Returns the error of closing a body that is known to be short, or null. */
  @Nullable IOException shortfall(HttpServletResponse response) {
    long declared = declared(response);
    return uncounted || bytes >= declared
        ? null
        : new IOException("The response was closed after " + bytes + " of " + declared + " bytes");
  }

  boolean reached(HttpServletResponse response) {
    return !uncounted && bytes == declared(response);
  }

  boolean exceeded(HttpServletResponse response) {
    long declared = declared(response);
    return declared >= 0 && bytes > declared;
  }

  /** Tomcat 10 admits to having the header, but does not tell its value. */
  private long declared(HttpServletResponse response) {
    if (!response.containsHeader(HEADER)) {
      return -1;
    }
    String value = response.getHeader(HEADER);
    return value == null ? lastSet : parse(value);
  }

  private static long parse(String value) {
    try {
      return Long.parseLong(value.trim());
    } catch (NumberFormatException e) {
      return -1;
    }
  }
}
