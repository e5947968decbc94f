package dev.mishap.worker;

/**
 * What a worker is doing. Immutable.
 *
 * @param status the phase
 * @param reason why it is recovering or stopped, with the incident id if there is one; else empty
 */
public record WorkerState(Status status, String reason) {
  /** The phases of a worker. */
  public enum Status {
    /** Not yet connected. */
    STARTING,
    /** Taking messages. */
    RUNNING,
    /** The broker, the dead-letter destination or what the handler needs is down for now. */
    RECOVERING,
    /** Closed, or interrupted for a shutdown. */
    CLOSED,
    /** Stopped by a failure, with the message unacknowledged. */
    STOPPED
  }
}
