package dev.mishap.worker;

/** Consumes messages, at least once each. {@link #close} and {@link #state} suit any thread. */
public interface Worker extends Runnable, AutoCloseable {
  /**
   * Consumes on this thread until it is closed or interrupted, or a failure stops it. A lost
   * connection is reported and made again. Afterwards {@link #state} says why it ended.
   *
   * @throws IllegalStateException if it is already running
   */
  @Override
  void run();

  /** Lets the message in hand finish, waiting up to 30 seconds for that, and stops for good. */
  @Override
  void close();

  /**
   * Returns the state, for a health check. A closed connection shows within about 7 seconds, even
   * with a client that reconnects by itself. A broker that only falls silent may not show until the
   * client's own time-out.
   */
  WorkerState state();
}
