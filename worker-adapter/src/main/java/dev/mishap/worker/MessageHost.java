package dev.mishap.worker;

/**
 * A framework's listener container, which receives and acknowledges messages itself and asks a
 * broker's guard only what to do with them. Its methods are called on the threads that use the
 * guard, and must not throw.
 */
public interface MessageHost {
  /** Returns whether it still takes messages. Once it does not, a guard waits no longer. */
  boolean isRunning();

  /**
   * Makes it take no more messages, because of a rule or a dead letter that can never be sent. It
   * must not wait for the calling thread to finish its message.
   */
  void stop();
}
