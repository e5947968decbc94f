package dev.mishap.worker.internal;

import dev.mishap.worker.Verdict;
import org.jspecify.annotations.Nullable;

/** A message that a broker has delivered, and that the worker keeps until it is settled. */
public interface HeldMessage<M> {
  /** Returns the evidence against a message that has used up its deliveries. */
  static String unsettled(int deliveries) {
    return "it was delivered "
        + (deliveries - 1)
        + " times, and each time its worker died or stopped";
  }

  M message();

  Route route();

  /**
   * Returns how often the broker has delivered it, this time included, or 1 if it does not count.
   */
  int deliveries();

  /** Returns why the message seems to kill the process, or null if it may be tried. */
  @Nullable String evidence() throws Exception;

  /** Notes that an attempt ended and the process lives. */
  void survived(Verdict verdict);

  /**
   * Keeps the delivery alive while it waits, and throws if it has been lost. Called every second.
   *
   * @param endless whether the wait has no end in sight
   */
  void keep(boolean endless) throws Exception;

  /**
   * If the message would not survive another delivery, sends a fresh copy to the back of its
   * source. Returns whether it did.
   */
  boolean renew() throws Exception;

  /** Returns once the broker has the letter, or holds it in the message's transaction. */
  void deadLetter(Verdict verdict) throws Exception;
}
