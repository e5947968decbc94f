package dev.mishap.web;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;

/** The request's stream. Notes when it fails. */
final class GuardedInput extends ServletInputStream {
  private final ServletInputStream stream;
  private final Exchange exchange;

  GuardedInput(ServletInputStream stream, Exchange exchange) {
    this.stream = stream;
    this.exchange = exchange;
  }

  @Override
  public int read() throws IOException {
    try {
      return stream.read();
    } catch (IOException e) {
      throw exchange.client.reading(e);
    }
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    try {
      return stream.read(buffer, offset, length);
    } catch (IOException e) {
      throw exchange.client.reading(e);
    }
  }

  @Override
  public int available() throws IOException {
    return stream.available();
  }

  @Override
  public void close() throws IOException {
    stream.close();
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
  public void setReadListener(ReadListener listener) {
    stream.setReadListener(new GuardedListeners(exchange).of(listener));
  }
}
