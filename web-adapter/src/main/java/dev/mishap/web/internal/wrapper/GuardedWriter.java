package dev.mishap.web.internal.wrapper;

import dev.mishap.web.internal.state.RequestState;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.util.Locale;

/**
 * The response's writer. Passes on each method that a container may do in its own way, such as the
 * end of a line and the locale of a format. The other methods call these.
 */
final class GuardedWriter extends PrintWriter {
  private final PrintWriter writer;
  private final GuardedResponse response;
  private final RequestState state;

  GuardedWriter(PrintWriter writer, GuardedResponse response, RequestState state) {
    super(writer);
    this.writer = writer;
    this.response = response;
    this.state = state;
  }

  boolean wraps(PrintWriter other) {
    return writer == other;
  }

  @Override
  public void write(int c) {
    if (open()) {
      if (state.length().counts()) {
        count(String.valueOf((char) c));
      }
      writer.write(c);
    }
  }

  @Override
  public void write(char[] chars, int offset, int length) {
    if (open()) {
      if (state.length().counts() && fits(offset, length, chars.length)) {
        count(CharBuffer.wrap(chars, offset, length));
      }
      writer.write(chars, offset, length);
    }
  }

  @Override
  public void write(String text, int offset, int length) {
    if (open()) {
      if (state.length().counts() && fits(offset, length, text.length())) {
        count(CharBuffer.wrap(text, offset, offset + length));
      }
      writer.write(text, offset, length);
    }
  }

  @Override
  public void write(String text) {
    if (open()) {
      count(text);
      writer.write(text);
    }
  }

  @Override
  public void println() {
    if (open()) {
      count(System.lineSeparator());
      writer.println();
    }
  }

  @Override
  public void println(String text) {
    if (open()) {
      count(String.valueOf(text));
      count(System.lineSeparator());
      writer.println(text);
    }
  }

  @Override
  public void println(boolean value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(char value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(int value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(long value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(float value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(double value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(char[] value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(Object value) {
    println(String.valueOf(value));
  }

  @Override
  public PrintWriter format(String format, Object... arguments) {
    if (open()) {
      state.length().addUnknown();
      writer.format(format, arguments);
    }
    return this;
  }

  @Override
  public PrintWriter format(Locale locale, String format, Object... arguments) {
    if (open()) {
      state.length().addUnknown();
      writer.format(locale, format, arguments);
    }
    return this;
  }

  @Override
  public void flush() {
    if (usable(false)) {
      writer.flush();
    }
  }

  @Override
  public void close() {
    try {
      state.close().close(writer, writer, response.request(), response.inner());
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  @Override
  public boolean checkError() {
    boolean failed = usable(false) && writer.checkError();
    if (failed) {
      state.download().writerFailed();
    }
    return failed || state.taken() || state.close().failed(writer);
  }

  private boolean open() {
    return usable(true);
  }

  private boolean usable(boolean write) {
    return !state.taken() && state.close().allowsWriter(writer, write);
  }

  /** A range that does not fit is left for the container to refuse in its own way. */
  private static boolean fits(int offset, int length, int size) {
    return offset >= 0 && length >= 0 && length <= size - offset;
  }

  /** Comes before the write, which may send a part of the text and then throw. */
  private void count(CharSequence text) {
    state.length().add(text, response);
  }
}
