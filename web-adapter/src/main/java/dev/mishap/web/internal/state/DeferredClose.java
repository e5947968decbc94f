package dev.mishap.web.internal.state;

import dev.mishap.web.internal.container.ServletContainer;
import dev.mishap.web.internal.container.Trait;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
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
public final class DeferredClose {
  /** A close is predictable if it is that of the container's own stream or writer. */
  private record Pending(Closeable close, Thread owner, boolean predictable, Lock lock) {}

  private final ServletContainer container;
  private final Progress progress;
  private final BodyLength length;
  private volatile @Nullable Pending pending;
  private volatile boolean done;
  private boolean atOnce;
  private boolean forwarded;
  private boolean containerEndsForward;
  private boolean writerReopened;
  private @Nullable Object failedWriter;
  private boolean refusedWrite;

  DeferredClose(ServletContainer container, Progress progress, BodyLength length) {
    this.container = container;
    this.progress = progress;
    this.length = length;
  }

  /** Closes the stream or writer of a response that is not the filter's wrapper, now or later. */
  public void close(Object output, Closeable close, HttpServletRequest in, HttpServletResponse out)
      throws IOException {
    writerReopened = false;
    if (progress.taken() || pending != null) {
      return;
    }
    if (in.getDispatcherType() == DispatcherType.INCLUDE
        && container.has(Trait.IGNORES_CLOSE_IN_INCLUDE)) {
      close.close();
    } else if (done || !waits(out)) {
      try {
        close.close();
      } finally {
        done = true;
      }
    } else {
      boolean predictable = container.owns(output);
      Closeable later =
          predictable && container.has(Trait.REFUSES_SHORT_BODY) ? checked(close, in, out) : close;
      pending = new Pending(later, Thread.currentThread(), predictable, new ReentrantLock());
    }
  }

  /** A close that fails would leave the response unfit for an answer, so it is not tried. */
  private Closeable checked(Closeable close, HttpServletRequest in, HttpServletResponse out) {
    IOException shortfall = length.shortfall(out);
    if (shortfall == null || out.isCommitted() || in.getMethod().equals("HEAD")) {
      return close;
    }
    return () -> {
      throw shortfall;
    };
  }

  private boolean waits(HttpServletResponse response) {
    AsyncCycle cycle = progress.async();
    return (cycle != null && cycle.isTellingOfFailure())
        || (!atOnce && progress.guardsThread() && couldMislead(response));
  }

  /** Whether the client would take the response for a whole success, if it were closed now. */
  private boolean couldMislead(HttpServletResponse response) {
    return response.getStatus() < 300
        && !length.mayBeReached(response)
        && !(forwarded && container.withholds(response));
  }

  /**
   * Whether the caller must act as if the output were closed. What closing an earlier filter's
   * wrapper does is unknown, so that is found out by doing it.
   */
  public boolean pretending() {
    Pending now = pending;
    if (now != null && !now.predictable) {
      settleQuietly();
      return false;
    }
    return now != null;
  }

  public boolean pending() {
    return pending != null;
  }

  private boolean pendingFor(@Nullable Thread thread) {
    Pending now = pending;
    return now != null && now.owner == thread;
  }

  /** Whether the container's response is closed or redirected. */
  boolean done() {
    return done;
  }

  public void markDone() {
    done = true;
  }

  /**
   * Notes that a forward has succeeded, after which the container closes the response.
   *
   * @param direct whether no wrapper of the application's stands between the two
   */
  public void forwardEnded(boolean direct) {
    forwarded = true;
    refusedWrite = false;
    containerEndsForward |= direct;
    atOnce |= direct;
  }

  /**
   * Whether this call for the writer is the container's, for which a forward has now been ended.
   */
  public boolean endsForward(HttpServletResponse response) throws IOException {
    boolean expected = containerEndsForward;
    containerEndsForward = false;
    boolean ended = expected && pending == null && container.endsForward(response);
    if (ended) {
      done = true;
    }
    return ended;
  }

  /** From now on a close is not the mark of a failure, or cannot be put off. */
  public void stopDeferring() {
    atOnce = true;
  }

  /** Carries out the close that this thread asked for, if there is one. */
  public void settleOwn() throws IOException {
    if (pendingFor(Thread.currentThread())) {
      settle();
    }
  }

  /** Carries out the close, unless a dispatch asked for it that is still running and may fail. */
  public void settleUnlessDispatchMayFail() {
    if (!pendingFor(progress.dispatching())) {
      settleQuietly();
    }
  }

  /** Carries out the close, whichever thread asked for it. */
  public void settleQuietly() {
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
      if (pending != null && !progress.taken()) {
        now.close.close();
        done = true;
      }
    } finally {
      pending = null;
      now.lock.unlock();
    }
  }

  /** Throws what the container would for a write to the stream while its close is pending. */
  public void refuseWrite() throws IOException {
    if (!container.has(Trait.DROPS_WRITE_AFTER_CLOSE)) {
      refusedWrite = true;
      throw container.streamClosed();
    }
  }

  /** Returns whether to pass on a flush of the stream or the buffer. */
  public boolean allowsFlush() throws IOException {
    if (refusedWrite) {
      container.flushAfterRefusedWrite();
    }
    return !pretending();
  }

  /** Returns whether to pass on a write to, or else a flush of, the writer. */
  public boolean allowsWriter(Object writer, boolean write) {
    if (!pretending() && !writerReopened) {
      return true;
    }
    if (write
        ? !container.has(Trait.CLOSED_WRITER_IGNORES_WRITE)
        : !writerReopened && container.has(Trait.CLOSED_WRITER_FAILS_FLUSH)) {
      failedWriter = writer;
    }
    return false;
  }

  /** Whether checkError of this closed writer would be true by now. */
  public boolean failed(Object writer) {
    return failedWriter == writer;
  }

  /** Notes that the closed response let its buffer be reset, which gives it a fresh writer. */
  public void writerRenewed() {
    failedWriter = null;
  }

  /** Notes the end of an include. */
  public void includeEnded() {
    if (container.has(Trait.INCLUDE_REOPENS_WRITER)) {
      writerReopened |= pending != null;
      failedWriter = null;
    }
  }
}
