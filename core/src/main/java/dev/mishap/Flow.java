package dev.mishap;

/** What happens after a {@link Handler}. No value skips a later stage. */
public enum Flow {
  /** Go on to the next handler. */
  CONTINUE,
  /** End this stage. */
  STOP,
  /** End this stage, and have the port end the process afterwards. The web port never does. */
  QUIT
}
