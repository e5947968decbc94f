package dev.mishap.web.internal.wrapper;

import dev.mishap.web.internal.container.ServletContainer;
import dev.mishap.web.internal.container.Trait;
import dev.mishap.web.internal.state.RequestState;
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
  private final Wrappers wrappers;
  private final RequestState state;

  GuardedOutput(@Nullable ServletOutputStream stream, GuardedResponse response, Wrappers wrappers) {
    this.stream = stream;
    this.response = response;
    this.wrappers = wrappers;
    this.state = wrappers.state();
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
        && !state.container().has(Trait.OWN_STREAM_METHODS)
        && state.close().pretending()) {
      return;
    }
    write(bytes.remaining(), out -> out.write(bytes));
    if (state.taken()) {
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
    if (stream != null && !state.taken() && state.close().allowsFlush()) {
      guard(stream, OutputStream::flush);
    }
  }

  @Override
  public void close() throws IOException {
    ServletOutputStream out = stream;
    if (out != null) {
      state.close().close(out, () -> close(out), response.request(), response.inner());
    }
  }

  @Override
  public boolean isReady() {
    return stream != null && !state.taken() && stream.isReady();
  }

  @Override
  public void setWriteListener(@Nullable WriteListener listener) {
    if (stream != null && !state.taken()) {
      // In non-blocking mode the container acts on a close, by no longer calling the listener.
      state.close().settleQuietly();
      stream.setWriteListener(listener == null ? null : GuardedListeners.of(listener, wrappers));
      state.close().stopDeferring();
    }
  }

  private void print(String text, String end, Call call) throws IOException {
    boolean encodes = state.container().has(Trait.OWN_STREAM_METHODS);
    if (!state.taken() && state.close().pretending()) {
      if (encodes) {
        throw new IOException(ServletContainer.STREAM_CLOSED);
      }
      // This checks the text before it finds the stream closed.
      super.print(text);
    }
    write(text.length() + end.length(), call);
    if (encodes && state.length().awaited()) {
      state.length().recount(text + end, response);
    }
  }

  private void write(int count, Call call) throws IOException {
    if (stream == null || state.taken()) {
      return;
    }
    if (state.close().pretending()) {
      state.close().refuseWrite();
      return;
    }
    state.length().add(count);
    try {
      guard(stream, call);
    } catch (CharConversionException unwritten) {
      state.length().add(-count);
      throw unwritten;
    }
  }

  /** Jetty's close throws if the body is shorter than declared, which is not the client's doing. */
  private void close(ServletOutputStream out) throws IOException {
    try {
      out.close();
    } catch (IOException e) {
      throw state.length().mayFallShort(response.inner()) ? e : state.download().failed(e);
    }
  }

  private void guard(ServletOutputStream out, Call call) throws IOException {
    try {
      call.on(out);
    } catch (CharConversionException unencodable) {
      throw unencodable;
    } catch (IOException e) {
      throw state.download().failed(e);
    }
  }

  private interface Call {
    void on(ServletOutputStream stream) throws IOException;
  }
}
