package dev.mishap.worker.internal;

import dev.mishap.Mishap;
import dev.mishap.worker.MessageHandler;
import dev.mishap.worker.MessageHost;
import dev.mishap.worker.internal.HostedMessage.Standing;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** Settles the messages that a framework receives from one source, on the framework's threads. */
public final class HostedSettler<M> {
  private final GivenBack givenBack = new GivenBack();

  /**
   * Each message in hand has a clock of its own, as each worker has. They are not kept by thread,
   * because a framework may replace its threads in the middle of an outage.
   */
  private final Deque<Outage> idleClocks = new ConcurrentLinkedDeque<>();

  private final Mishap mishap;
  private final MessageFacts<M> facts;
  private final MessageHost host;
  private volatile boolean gaveBack;

  public HostedSettler(Mishap mishap, MessageFacts<M> facts, MessageHost host) {
    this.mishap = mishap;
    this.facts = facts;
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
    Standing earlier = givenBack.take(held);
    if (earlier != null && earlier.settled()) {
      return true;
    }
    held.resume(earlier);
    Outage known =
        earlier == null || earlier.outage() == null ? idleClocks.pollFirst() : earlier.outage();
    Outage outage = known == null ? new Outage(System::nanoTime) : known;
    boolean settled = run(held, handler, outage);
    boolean keepsClock = held.mustGoBack() && !settled;
    if (!keepsClock) {
      idleClocks.addFirst(outage);
    }
    if (settled && !held.mustGoBack()) {
      return true;
    }
    givenBack.add(held, held.standing(settled, keepsClock ? outage : null));
    return false;
  }

  private boolean run(HostedMessage<M> held, MessageHandler<M> handler, Outage outage) {
    Lifecycle lifecycle = new Lifecycle(mishap, held.route().source(), outage, host);
    try {
      return new Settler<>(lifecycle, new Attempts<>(mishap, handler, facts, outage)).settle(held);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } catch (HeldTooLong e) {
      lifecycle.notice("gives its messages back, before the broker's time-out runs out");
      return false;
    } catch (Exception e) {
      if (lifecycle.running()) {
        lifecycle.pause(lifecycle.trouble("cannot use the broker", e));
      }
      return false;
    } finally {
      lifecycle.returnToHost();
    }
  }

  /** Ends a wait that the broker would not allow to go on. */
  public static final class HeldTooLong extends Exception {
    private static final long serialVersionUID = 1L;
  }
}
