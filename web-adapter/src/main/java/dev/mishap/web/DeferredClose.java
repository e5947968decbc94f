package dev.mishap.web;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletResponse;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Puts off closing the response until the code that closed it has succeeded. Try-with-resources
 * closes on the way out of a failure too, which would end half a body as if it were whole. While
 * the close is pending, the wrappers act as the container would after it.
 */
final class DeferredClose {
  private record Pending(Closeable close, Thread owner, boolean predictable, Lock lock) {}

  private final Exchange exchange;
  private volatile @Nullable Pending pending;
  private volatile boolean done;
  private boolean atOnce;
  private boolean forwarded;
  private boolean writerReopened;
  private @Nullable Object failedWriter;
  private boolean refusedWrite;

  DeferredClose(Exchange exchange) {
    this.exchange = exchange;
  }

  /** Closes the container's stream or writer, now or later. */
  void close(Object output, Closeable close, GuardedResponse response) throws IOException {
    writerReopened = false;
    if (exchange.taken() || pending != null) {
      return;
    }
    if (response.request().getDispatcherType() == DispatcherType.INCLUDE
        && exchange.quirks.ignoresCloseInInclude()) {
      close.close();
    } else if (done || !waits(response.inner())) {
      try {
        close.close();
      } finally {
        done = true;
      }
    } else {
      boolean predictable = exchange.quirks.owns(output);
      Closeable later =
          predictable && exchange.quirks.refusesShortBody() ? checked(close, response) : close;
      pending = new Pending(later, Thread.currentThread(), predictable, new ReentrantLock());
      if (predictable) {
        exchange.quirks.closing(response);
      }
    }
  }

  /** A close that fails would leave the response unfit for an answer, so it is not tried. */
  private Closeable checked(Closeable close, GuardedResponse response) {
    IOException shortfall = exchange.length.shortfall(response.inner());
    if (shortfall == null
        || response.inner().isCommitted()
        || response.request().getMethod().equals("HEAD")) {
      return close;
    }
    return () -> {
      throw shortfall;
    };
  }

  private boolean waits(HttpServletResponse response) {
    return exchange.inOffer() || (!atOnce && exchange.guardsThread() && couldMislead(response));
  }

  private boolean couldMislead(HttpServletResponse response) {
    return response.getStatus() < 300
        && !exchange.length.mayBeReached(response)
        && !(forwarded && exchange.quirks.withholds(response));
  }

  /**
   * Whether the caller must act as if the output were closed. What closing an earlier filter's
   * wrapper does is unknown, so that is found out by doing it.
   */
  boolean pretending() {
    Pending now = pending;
    if (now != null && !now.predictable) {
      settleQuietly();
      return false;
    }
    return now != null;
  }

  boolean pending() {
    return pending != null;
  }

  boolean pendingFor(@Nullable Thread thread) {
    Pending now = pending;
    return now != null && now.owner == thread;
  }

  /** Whether the container's response is closed or redirected. */
  boolean done() {
    return done;
  }

  void markDone() {
    done = true;
  }

  /** Notes that a forward has succeeded, after which the container closes the response. */
  void forwardEnded() {
    forwarded = true;
    refusedWrite = false;
  }

  /** From now on a close is not the mark of a failure, or cannot be put off. */
  void stopDeferring() {
    atOnce = true;
  }

  /** Carries out the close that this thread asked for, if there is one. */
  void settleOwn() throws IOException {
    if (pendingFor(Thread.currentThread())) {
      settle();
    }
  }

  void settleQuietly() {
    try {
      settle();
    } catch (IOException e) {
      // The container knows that its connection has failed.
    }
  }

  private void settle() throws IOException {
    Pending now = pending;
    if (now == null) {
      return;
    }
    now.lock.lock();
    try {
      if (pending != null && !exchange.taken()) {
        now.close.close();
        done = true;
      }
    } finally {
      pending = null;
      now.lock.unlock();
    }
  }

  /** Throws what the container would for a write to the stream while its close is pending. */
  void refuseWrite(Object stream, GuardedResponse response) throws IOException {
    if (!exchange.quirks.dropsWriteAfterClose(response.request().getServletContext())) {
      refusedWrite = true;
      throw exchange.quirks.streamClosed(stream);
    }
  }

  /** Returns whether to pass on a flush of the stream or the buffer. */
  boolean allowsFlush(HttpServletResponse response) throws IOException {
    if (refusedWrite) {
      exchange.quirks.flushAfterRefusedWrite(response);
    }
    return !pretending();
  }

  /** Returns whether to pass on a write to, or else a flush of, the writer. */
  boolean allowsWriter(Object writer, boolean write) {
    if (!pretending() && !writerReopened) {
      return true;
    }
    if ((write || !writerReopened) && exchange.quirks.closedWriterFails(write)) {
      failedWriter = writer;
    }
    return false;
  }

  boolean failed(Object writer) {
    return failedWriter == writer;
  }

  /** Notes that the closed response let its buffer be reset, which gives it a fresh writer. */
  void writerRenewed() {
    failedWriter = null;
  }

  /** Notes the end of an include. */
  void includeEnded() {
    if (exchange.quirks.includeReopensWriter()) {
      writerReopened |= pending != null;
      failedWriter = null;
    }
  }
}
