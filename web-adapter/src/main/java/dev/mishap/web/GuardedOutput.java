package dev.mishap.web;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The response's stream. Notes when it fails, and drops what is written after an answer. */
final class GuardedOutput extends ServletOutputStream {
  private final @Nullable ServletOutputStream stream;
  private final GuardedResponse response;
  private final Exchange exchange;

  GuardedOutput(@Nullable ServletOutputStream stream, GuardedResponse response, Exchange exchange) {
    this.stream = stream;
    this.response = response;
    this.exchange = exchange;
  }

  boolean wraps(ServletOutputStream other) {
    return stream == other;
  }

  @Override
  public void write(int value) throws IOException {
    write(1, out -> out.write(value));
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    write(length, out -> out.write(bytes, offset, length));
  }

  @Override
  public void write(ByteBuffer bytes) throws IOException {
    if (!bytes.hasRemaining()
        && !exchange.quirks.hasOwnStreamMethods()
        && exchange.close.pretending()) {
      return;
    }
    write(bytes.remaining(), out -> out.write(bytes));
    if (exchange.taken()) {
      // A caller that loops until the buffer is empty would never stop.
      bytes.position(bytes.limit());
    }
  }

  @Override
  public void print(String text) throws IOException {
    print(String.valueOf(text), "", out -> out.print(text));
  }

  @Override
  public void println(String text) throws IOException {
    print(String.valueOf(text), "\r\n", out -> out.println(text));
  }

  @Override
  public void flush() throws IOException {
    if (stream != null && !exchange.taken() && exchange.close.allowsFlush(response)) {
      guard(stream, OutputStream::flush);
    }
  }

  @Override
  public void close() throws IOException {
    ServletOutputStream out = stream;
    if (out != null) {
      exchange.close.close(out, () -> close(out), response);
    }
  }

  @Override
  public boolean isReady() {
    return stream != null && !exchange.taken() && stream.isReady();
  }

  @Override
  public void setWriteListener(@Nullable WriteListener listener) {
    if (stream != null && !exchange.taken()) {
      // In non-blocking mode the container acts on a close, by no longer calling the listener.
      exchange.close.settleQuietly();
      stream.setWriteListener(listener == null ? null : GuardedListeners.of(listener, exchange));
      exchange.close.stopDeferring();
    }
  }

  private void print(String text, String end, Call call) throws IOException {
    boolean encodes = exchange.quirks.hasOwnStreamMethods();
    if (!exchange.taken() && exchange.close.pretending()) {
      if (encodes) {
        throw new IOException(Quirks.STREAM_CLOSED);
      }
      // This checks the text before it finds the stream closed.
      super.print(text);
    }
    write(text.length() + end.length(), call);
    if (encodes && exchange.length.awaited()) {
      exchange.length.recount(text + end, response);
    }
  }

  private void write(int count, Call call) throws IOException {
    if (stream == null || exchange.taken()) {
      return;
    }
    if (exchange.close.pretending()) {
      exchange.close.refuseWrite(stream, response);
      return;
    }
    exchange.length.add(count);
    try {
      guard(stream, call);
    } catch (CharConversionException unwritten) {
      exchange.length.add(-count);
      throw unwritten;
    }
  }

  /** Jetty's close throws if the body is shorter than declared, which is not the client's doing. */
  private void close(ServletOutputStream out) throws IOException {
    try {
      out.close();
    } catch (IOException e) {
      throw exchange.length.mayFallShort(response.inner()) ? e : exchange.writeFailed(e);
    }
  }

  private void guard(ServletOutputStream out, Call call) throws IOException {
    try {
      call.on(out);
    } catch (CharConversionException unencodable) {
      throw unencodable;
    } catch (IOException e) {
      throw exchange.writeFailed(e);
    }
  }

  private interface Call {
    void on(ServletOutputStream stream) throws IOException;
  }
}
