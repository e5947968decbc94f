package dev.mishap.worker.internal.settle;

import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import java.time.Duration;

/** A message that a broker has delivered, and that the worker keeps until it is settled. */
public interface HeldMessage<M> {
  M message();

  DeadLetterRoute route();

  /**
   * Returns how often the broker has delivered it, this time included, or 1 if it does not count.
   */
  int deliveries();

  /**
   * Returns how many attempts it used up in earlier deliveries, as far as is known. A crash
   * redelivers innocent messages too, so the first five deliveries cost no attempt. Later ones do,
   * so that a failing message is dead-lettered before the broker's own limit drops it.
   */
  default int earlierAttempts() {
    return Math.max(0, deliveries() - 5);
  }

  /** Returns what is left of a wait that began in an earlier delivery. */
  default Duration waitLeft() {
    return Duration.ZERO;
  }

  /** Whether its last attempt failed in a transaction, which only giving it back can undo. */
  default boolean mustGoBack() {
    return false;
  }

  /** Whether there is more against it than its count of deliveries. */
  boolean markedAsKiller();

  /** Notes that an attempt ended and the process lives. */
  void survived(Verdict verdict);

  /**
   * Keeps the delivery alive while it waits, and throws if it has been lost. Called every second.
   *
   * @param endless whether the wait has no end in sight
   */
  void keepAlive(boolean endless) throws Exception;

  /** Returns how many more deliveries Mishap allows it. Brokers by default allow a few more. */
  int deliveriesLeft() throws Exception;

  /** Sends a fresh copy to the back of its source. */
  void requeueCopy() throws Exception;

  /** Returns once the broker has the letter, or holds it in the message's transaction. */
  void deadLetter(Verdict verdict) throws Exception;
}
