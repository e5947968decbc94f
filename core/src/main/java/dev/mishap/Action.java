package dev.mishap;

/** What a queue worker does with a message. */
public enum Action {
  /** It was handled. An {@link Outcome} never says this. */
  ACKNOWLEDGE,
  /** Try again after a delay. */
  RETRY,
  /** Send it to the dead-letter destination, then acknowledge it. */
  DEAD_LETTER,
  /** Acknowledge it unhandled, because a rule says so. */
  DISCARD,
  /** Leave it unacknowledged and stop the worker. */
  STOP
}
