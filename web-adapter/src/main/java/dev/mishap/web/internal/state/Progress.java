package dev.mishap.web.internal.state;

import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Which threads are working for a request, and whether its response is still the application's. */
public final class Progress {
  private final AtomicBoolean claimed = new AtomicBoolean();
  private volatile int answeredStatus;
  private volatile @Nullable Thread dispatching;
  private volatile @Nullable AsyncCycle async;
  private volatile boolean ended;
  private boolean serving;
  private boolean including;

  /** Takes the response for the answer to a failure, and returns whether that is the first. */
  public boolean claim() {
    return claimed.compareAndSet(false, true);
  }

  public boolean claimed() {
    return claimed.get();
  }

  /** Takes the response for an answer with this status, which may be sent only later. */
  public void answerWith(int status) {
    answeredStatus = status;
  }

  /** Returns the status of Mishap's answer, or 0 if there is none. */
  public int answeredStatus() {
    return answeredStatus;
  }

  boolean taken() {
    return claimed.get() || answeredStatus != 0;
  }

  /** Notes the thread on which the container is running a dispatch, or null after it. */
  public void setDispatching(@Nullable Thread thread) {
    dispatching = thread;
  }

  public @Nullable Thread dispatching() {
    return dispatching;
  }

  public boolean inDispatch() {
    return dispatching == Thread.currentThread();
  }

  /** Notes whether the dispatch is inside the later filters and the servlet. */
  public void setServing(boolean serving) {
    this.serving = serving;
  }

  /** Whether the application has finished with the request, and so will read no more of it. */
  public boolean applicationReturned() {
    return inDispatch() && !serving && async == null;
  }

  public void setIncluding(boolean including) {
    this.including = including;
  }

  /** Whether an include is under way, even if it has forwarded since. */
  public boolean including() {
    return including;
  }

  public void setAsync(AsyncCycle cycle) {
    async = cycle;
  }

  /** Returns the latest async cycle, or null if the request has had none. */
  public @Nullable AsyncCycle async() {
    return async;
  }

  /** Whether a failure on this thread would reach Mishap. */
  public boolean guardsThread() {
    AsyncCycle cycle = async;
    return inDispatch() || (cycle != null && cycle.currentTask() != null);
  }

  /** Notes that the container may now reuse the request and the response. */
  public void end() {
    ended = true;
  }

  public boolean ended() {
    return ended;
  }
}
