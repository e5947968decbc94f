package dev.mishap.worker.internal.settle;

import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import java.time.Duration;

/**
 * A delivered message, which the worker holds until it is settled: handled, dead-lettered or
 * discarded.
 */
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

  /**
   * Whether its last attempt failed in a transaction. Rolling that back returns the message to the
   * broker.
   */
  default boolean mustGoBack() {
    return false;
  }

  /** Whether its crash marks show that it was in the handler when two processes died. */
  boolean markedAsKiller();

  /** Notes that an attempt has ended without killing the process. */
  void survived(Verdict verdict);

  /**
   * Keeps the delivery alive while it waits, and throws if it has been lost. Called every second.
   *
   * @param endless whether the wait has no end in sight
   */
  void keepAlive(boolean endless) throws Exception;

  /**
   * Returns how many more deliveries Mishap allows it. Mishap's limit is a little below the
   * broker's default, at which the broker would drop the message.
   */
  int deliveriesLeft() throws Exception;

  /** Sends a copy to the back of its queue. The broker counts the copy's deliveries from zero. */
  void requeueCopy() throws Exception;

  /** Returns once the broker has the letter, or holds it in the message's transaction. */
  void deadLetter(Verdict verdict) throws Exception;
}
