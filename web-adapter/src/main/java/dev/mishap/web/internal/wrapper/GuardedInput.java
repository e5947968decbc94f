package dev.mishap.web.internal.wrapper;

import dev.mishap.port.ClientFaults;
import dev.mishap.web.internal.state.Upload;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The request's stream. Notes when it fails. */
final class GuardedInput extends ServletInputStream {
  private final ServletInputStream stream;
  private final Wrappers wrappers;
  private final Upload upload;
  private final ClientFaults faults;

  GuardedInput(ServletInputStream stream, Wrappers wrappers) {
    this.stream = stream;
    this.wrappers = wrappers;
    this.upload = wrappers.state().upload();
    this.faults = wrappers.state().faults();
  }

  boolean wraps(ServletInputStream other) {
    return stream == other;
  }

  @Override
  public int read() throws IOException {
    int next = upload.read(stream::read);
    return faults.bodyRead(next);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    return upload.count(buffer, offset, upload.read(() -> stream.read(buffer, offset, length)));
  }

  @Override
  public int read(ByteBuffer buffer) throws IOException {
    return upload.count(upload.read(() -> stream.read(buffer)));
  }

  @Override
  public int readLine(byte[] buffer, int offset, int length) throws IOException {
    return upload.count(buffer, offset, upload.read(() -> stream.readLine(buffer, offset, length)));
  }

  @Override
  public byte[] readAllBytes() throws IOException {
    return noted(upload.read(stream::readAllBytes));
  }

  @Override
  public byte[] readNBytes(int length) throws IOException {
    return noted(upload.read(() -> stream.readNBytes(length)));
  }

  private byte[] noted(byte[] bytes) {
    faults.bodyRead(bytes, 0, bytes.length);
    return bytes;
  }

  @Override
  public int readNBytes(byte[] buffer, int offset, int length) throws IOException {
    return upload.count(
        buffer, offset, upload.read(() -> stream.readNBytes(buffer, offset, length)));
  }

  @Override
  public long skip(long count) throws IOException {
    return upload.read(() -> stream.skip(count));
  }

  @Override
  public int available() throws IOException {
    return upload.read(stream::available);
  }

  @Override
  public void close() throws IOException {
    upload.close(stream);
  }

  @Override
  public boolean markSupported() {
    return stream.markSupported();
  }

  @Override
  public void mark(int limit) {
    stream.mark(limit);
  }

  @Override
  public void reset() throws IOException {
    stream.reset();
  }

  @Override
  public boolean isFinished() {
    return stream.isFinished();
  }

  @Override
  public boolean isReady() {
    return stream.isReady();
  }

  @Override
  public void setReadListener(@Nullable ReadListener listener) {
    stream.setReadListener(listener == null ? null : GuardedListeners.of(listener, wrappers));
  }
}
