package dev.mishap.worker;

/**
 * The application's work on one message. Called on the worker's thread, and at least once for each
 * message, so it should be idempotent. What it throws goes through the pipeline.
 *
 * @param <M> the broker's type for a message
 */
@FunctionalInterface
public interface MessageHandler<M> {
  /** Handles the message. Returning acknowledges it. */
  void handle(M message) throws Exception;
}
