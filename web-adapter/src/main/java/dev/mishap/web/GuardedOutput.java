package dev.mishap.web;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** The response's stream. Notes when it fails, and drops what is written after an answer. */
final class GuardedOutput extends ServletOutputStream {
  private final @Nullable ServletOutputStream stream;
  private final HttpServletResponse response;
  private final Exchange exchange;
  private long written;
  private boolean closed;

  GuardedOutput(
      @Nullable ServletOutputStream stream, HttpServletResponse response, Exchange exchange) {
    this.stream = stream;
    this.response = response;
    this.exchange = exchange;
  }

  boolean wraps(ServletOutputStream other) {
    return stream == other;
  }

  @Override
  public void write(int value) throws IOException {
    guard(1, out -> out.write(value));
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    guard(length, out -> out.write(bytes, offset, length));
  }

  // Jetty encodes this with the response's charset, which the inherited method would not.
  @Override
  public void print(String text) throws IOException {
    guard(String.valueOf(text).length(), out -> out.print(text));
  }

  @Override
  public void flush() throws IOException {
    if (!closed) {
      guard(0, OutputStream::flush);
    }
  }

  @Override
  public void close() throws IOException {
    if (!closed && !exchange.scopes.deferClose(() -> guard(0, OutputStream::close))) {
      guard(0, OutputStream::close);
    }
    closed = true;
  }

  @Override
  public boolean isReady() {
    return stream != null && !exchange.taken() && stream.isReady();
  }

  @Override
  public void setWriteListener(WriteListener listener) {
    if (stream != null) {
      stream.setWriteListener(new GuardedListeners(exchange).of(listener));
    }
  }

  private void guard(int bytes, Call call) throws IOException {
    if (stream == null || exchange.taken()) {
      return;
    }
    if (closed && bytes > 0) {
      throw new IOException("The response's stream is closed");
    }
    written += bytes;
    try {
      call.on(stream);
    } catch (CharConversionException unencodable) {
      throw unencodable;
    } catch (IOException e) {
      throw misused(bytes) ? e : exchange.client.writing(e);
    }
  }

  /** Containers also throw IOException for a write past Content-Length. */
  private boolean misused(int bytes) {
    String declared = response.getHeader("Content-Length");
    return declared != null
        && declared.matches("\\d{1,18}")
        && bytes > 0
        && written > Long.parseLong(declared);
  }

  private interface Call {
    void on(ServletOutputStream stream) throws IOException;
  }
}
