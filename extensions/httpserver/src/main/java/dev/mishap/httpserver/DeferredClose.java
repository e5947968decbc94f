package dev.mishap.httpserver;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import dev.mishap.port.ClientFaults;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A response's body whose close waits until the handler has returned. Try-with-resources closes the
 * body even when its block throws, and that close would make half a body look whole.
 */
final class DeferredClose extends OutputStream {
  private final HttpExchange exchange;
  private final OutputStream out;
  private volatile @Nullable Thread handlerThread = Thread.currentThread();
  private volatile @Nullable String aborted;
  private long written;
  private boolean closed;
  private boolean deferred;
  private boolean exchangeDeferred;

  DeferredClose(HttpExchange exchange, ClientFaults faults) {
    this.exchange = exchange;
    this.out = faults.watch(exchange.getResponseBody(), this::declaredLength);
  }

  @Override
  public void write(int b) throws IOException {
    open().write(b);
    written++;
  }

  @Override
  public void write(byte[] bytes, int offset, int count) throws IOException {
    open().write(bytes, offset, count);
    written += count;
  }

  @Override
  public void flush() throws IOException {
    open().flush();
  }

  @Override
  public void close() throws IOException {
    if (aborted != null) {
      throw new IOException(aborted); // An exchange whose body fails to close drops the connection.
    } else if (closed || deferred) {
      return;
    }
    deferred = onHandlerThread() && exchange.getResponseCode() < 300 && written != declaredLength();
    if (deferred) {
      out.flush();
    } else {
      out.close();
      closed = true;
    }
  }

  /** Closes the exchange, but not yet if that would end the connection without an answer. */
  void closeExchange() {
    if (onHandlerThread() && exchange.getResponseCode() == -1) {
      exchangeDeferred = true;
    } else {
      exchange.close();
    }
  }

  /** Carries out the closes that waited, now that the handler has returned. */
  void release() throws IOException {
    handlerThread = null;
    if (deferred) {
      out.close();
    }
    if (exchangeDeferred) {
      exchange.close();
    }
  }

  /** Ends a response that failed. The server drops the connection when a filter throws. */
  void abortUnlessWhole(String incident) throws IOException {
    if (written == declaredLength()) {
      out.close();
    } else if (!closed) {
      aborted = "Transfer aborted; see incident " + incident;
      throw new IOException(aborted);
    }
  }

  private boolean onHandlerThread() {
    return Thread.currentThread() == handlerThread;
  }

  private OutputStream open() throws IOException {
    if (aborted != null || deferred) {
      throw new IOException("stream closed");
    }
    return out;
  }

  /** Returns how many bytes the body must have, or -1 if it can have any number. */
  private long declaredLength() {
    int status = exchange.getResponseCode();
    if (status < 200
        || status == 204
        || status == 304
        || exchange.getRequestMethod().equals("HEAD")) {
      return 0;
    }
    Headers headers = exchange.getResponseHeaders();
    String length = headers.getFirst("Content-Length");
    return length == null || headers.containsKey("Transfer-Encoding") ? -1 : Long.parseLong(length);
  }
}
