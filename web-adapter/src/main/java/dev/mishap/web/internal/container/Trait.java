package dev.mishap.web.internal.container;

/** The ways in which a container may differ from the others, and from the specification. */
public enum Trait {
  /** The close of an included servlet is ignored. */
  IGNORES_CLOSE_IN_INCLUDE,
  /** The stream has its own methods for text, which it encodes by the charset, and for buffers. */
  OWN_STREAM_METHODS,
  /** A closed stream takes a write in silence. */
  DROPS_WRITE_AFTER_CLOSE,
  /** Closing fails if the body is shorter than its declared length. */
  REFUSES_SHORT_BODY,
  /** A write to a closed writer leaves checkError false. */
  CLOSED_WRITER_IGNORES_WRITE,
  /** A flush of a closed writer turns checkError true. */
  CLOSED_WRITER_FAILS_FLUSH,
  /** An include ends by reopening the writer, though not the stream under it. */
  INCLUDE_REOPENS_WRITER,
  /** The status is 500 when async listeners hear of a failure in a cycle that is still open. */
  SETS_500_IN_OPEN_CYCLE,
  /** The same, in a cycle that was completed or dispatched before the failure. */
  SETS_500_IN_ENDED_CYCLE,
  /**
   * The rest of a request's body is read if its length is known, or else the close is announced.
   */
  DRAINS_BODY_OF_KNOWN_LENGTH,
  /** The async listeners of a transfer that is cut short never hear of its end. */
  ABORT_SKIPS_LISTENERS,
  /** A servlet that is out of service is answered by setting a status, without sendError. */
  UNAVAILABLE_WITHOUT_SEND_ERROR,
  /** An error page is also chosen by the causes of exceptions other than ServletException. */
  PAGES_MATCH_EVERY_CAUSE,
  /** An error page for a status gets neither the exception's cause nor its message. */
  STATUS_PAGES_GET_NO_CAUSE,
  /** An error page gets an empty message, not the status's phrase, if sendError was given none. */
  EMPTY_DEFAULT_MESSAGE
}
