package dev.mishap.worker.internal.settle;

import dev.mishap.Mishap;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.MessageHost;
import dev.mishap.worker.internal.attempt.AttemptRunner;
import dev.mishap.worker.internal.attempt.MessageDescriber;
import dev.mishap.worker.internal.attempt.OutageTracker;
import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import dev.mishap.worker.internal.settle.HostedMessage.SavedProgress;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** Settles the messages that a framework receives from one source, on the framework's threads. */
public final class HostedSettler<M> {
  private final ReturnedMessages returned = new ReturnedMessages();

  /**
   * Each message that is being handled borrows a tracker, and these are the free ones. A
   * thread-local would not do, because a framework may replace its threads during an outage.
   */
  private final Deque<OutageTracker> idleTrackers = new ConcurrentLinkedDeque<>();

  private final Mishap mishap;
  private final MessageDescriber<M> describer;
  private final MessageHost host;
  private volatile boolean gaveBack;

  public HostedSettler(Mishap mishap, MessageDescriber<M> describer, MessageHost host) {
    this.mishap = mishap;
    this.describer = describer;
    this.host = host;
  }

  /** Returns whether to acknowledge the message. */
  public boolean settle(HostedMessage<M> held, MessageHandler<M> handler) {
    // A host that is stopping may still deliver, even the very message that stopped it.
    if (gaveBack) {
      if (!host.isRunning()) {
        return false;
      }
      gaveBack = false;
    }
    boolean settled = tryToSettle(held, handler);
    if (!settled) {
      gaveBack = true;
    }
    return settled;
  }

  private boolean tryToSettle(HostedMessage<M> held, MessageHandler<M> handler) {
    SavedProgress earlier = returned.take(held);
    if (earlier != null && earlier.settled()) {
      return true;
    }
    held.resume(earlier);
    OutageTracker known =
        earlier == null || earlier.outage() == null ? idleTrackers.pollFirst() : earlier.outage();
    OutageTracker outage = known == null ? new OutageTracker(System::nanoTime) : known;
    boolean settled = run(held, handler, outage);
    boolean keepsTracker = held.mustGoBack() && !settled;
    if (!keepsTracker) {
      idleTrackers.addFirst(outage);
    }
    if (settled && !held.mustGoBack()) {
      return true;
    }
    returned.add(held, held.saveProgress(settled, keepsTracker ? outage : null));
    return false;
  }

  private boolean run(HostedMessage<M> held, MessageHandler<M> handler, OutageTracker outage) {
    WorkerLifecycle lifecycle = new WorkerLifecycle(mishap, held.route().source(), outage, host);
    try {
      return new MessageSettler<>(
              lifecycle, new AttemptRunner<>(mishap, handler, describer, outage))
          .settle(held);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } catch (HeldTooLong e) {
      lifecycle.warn("gives its messages back, before the broker's time-out runs out");
      return false;
    } catch (Exception e) {
      if (lifecycle.running()) {
        lifecycle.pause(lifecycle.reportRecoverable("cannot use the broker", e));
      }
      return false;
    } finally {
      lifecycle.returnToHost();
    }
  }

  /** Thrown to end a wait before the broker's time-out for unacknowledged messages would. */
  public static final class HeldTooLong extends Exception {
    private static final long serialVersionUID = 1L;
  }
}
