package dev.mishap.worker.internal.settle;

import dev.mishap.Action;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.attempt.AttemptRunner;
import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Tries a message until it is settled, and holds it while it waits between attempts. It gives the
 * message back only if it must, because brokers count deliveries and drop a message after too many.
 */
public final class MessageSettler<M> {
  private static final long KEEP_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final WorkerLifecycle lifecycle;
  private final AttemptRunner<M> attempts;

  public MessageSettler(WorkerLifecycle lifecycle, AttemptRunner<M> attempts) {
    this.lifecycle = lifecycle;
    this.attempts = attempts;
  }

  /** Whether the handler ended in a VirtualMachineError. */
  public boolean crashed() {
    return attempts.crashed();
  }

  /**
   * Returns whether to acknowledge the message. If not, the worker is ending or it must go back.
   */
  public boolean settle(HeldMessage<M> held) throws Exception {
    String evidence = evidence(held);
    int attempt = held.earlierAttempts() + 1;
    boolean comesBack = false;
    try {
      Duration rest = held.waitLeft();
      if (!rest.isZero() && !await(held, rest, lifecycle.outage().reason() != null, true)) {
        return false;
      }
      while (true) {
        Verdict verdict = attempt(held, attempt, evidence);
        if (verdict.action() == Action.DEAD_LETTER) {
          return deadLetter(held, verdict, evidence != null);
        }
        if (verdict.action() != Action.RETRY) {
          return verdict.action() != Action.STOP;
        }
        if ((verdict.outage() || held.mustGoBack()) && requeueCopy(held, 0)) {
          return true;
        }
        if (held.mustGoBack()) {
          // It waits in its next delivery, when the failed attempt's locks have been released.
          comesBack = true;
          return false;
        }
        if (!await(held, verdict.delay(), verdict.outage(), true)) {
          return false;
        }
        attempt += verdict.outage() ? 0 : 1;
      }
    } finally {
      if (!comesBack) {
        lifecycle.outage().handedBack(held.route().source());
      }
    }
  }

  /** Returns why a message seems to kill the process, or null if it may be tried. */
  private @Nullable String evidence(HeldMessage<M> held) throws Exception {
    if (held.markedAsKiller()) {
      return AttemptRunner.MARKED_TWICE;
    }
    return held.deliveriesLeft() >= 0
        ? null
        : "it was delivered "
            + (held.deliveries() - 1)
            + " times, and each time its worker died or stopped";
  }

  private Verdict attempt(HeldMessage<M> held, int attempt, @Nullable String evidence) {
    lifecycle.watchdog().suspend();
    Verdict verdict =
        evidence == null
            ? attempts.attempt(
                held.message(), held.route().source(), held.route().source(), attempt)
            : attempts.giveUp(held.message(), held.route().source(), attempt, evidence);
    lifecycle.watchdog().resume();
    lifecycle.endIfRequired(verdict);
    if (evidence == null && !attempts.crashed()) {
      held.survived(verdict);
    }
    return verdict;
  }

  private boolean deadLetter(HeldMessage<M> held, Verdict verdict, boolean killer)
      throws Exception {
    while (true) {
      try {
        held.deadLetter(verdict);
        return true;
      } catch (InterruptedException e) {
        throw e;
      } catch (PermanentFailure e) {
        lifecycle.stop(e);
        return requeueCopy(held, 0);
      } catch (Exception e) {
        if (!lifecycle.running()) {
          return false;
        }
        Duration delay =
            lifecycle.reportRecoverable(
                DeadLetterFormat.cannotSendText(held.route().destination()), e);
        // A requeued copy has no history, so a message that kills the process would be tried again.
        // Such a message is requeued only when the broker is about to drop it.
        if (requeueCopy(held, killer ? -2 : 0)) {
          return true;
        }
        if (!await(held, delay, true, false)) {
          return false;
        }
      }
    }
  }

  /**
   * Requeues a copy of a message that has at most this many deliveries left, so that the broker
   * does not drop it. Returns whether it did.
   */
  private boolean requeueCopy(HeldMessage<M> held, int left) throws InterruptedException {
    try {
      if (held.deliveriesLeft() > left) {
        return false;
      }
      held.requeueCopy();
    } catch (InterruptedException e) {
      throw e;
    } catch (Exception e) {
      // The original is still held, and goes on waiting.
      return false;
    }
    lifecycle.warn(
        "moved a message that it cannot settle for now to the back of the queue. It was delivered "
            + held.deliveries()
            + " times, and the broker would soon drop it.");
    return true;
  }

  /** Waits while it keeps the delivery alive. Returns false if the worker is to end instead. */
  private boolean await(HeldMessage<M> held, Duration time, boolean endless, boolean healthy)
      throws Exception {
    long end = System.nanoTime() + time.toNanos();
    while (lifecycle.running()) {
      held.keepAlive(endless);
      if (healthy) {
        lifecycle.healthy();
      }
      lifecycle.outage().tick();
      long left = end - System.nanoTime();
      if (left <= 0) {
        return true;
      }
      lifecycle.pause(Duration.ofNanos(Math.min(left, KEEP_NANOS)));
    }
    return false;
  }
}
