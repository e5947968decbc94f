package dev.mishap;

/** The three handler stacks, in the order in which an incident passes them. */
public enum Stage {
  /** Decides what the failure means, and may replace the exception. */
  CLASSIFY,
  /** Tells the operator. Skipped for failures that are not to be logged, or already were. */
  REPORT,
  /** Tells the caller. */
  RENDER
}
