package dev.mishap.inspect;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One throwable of a snapshot, with its causes and suppressed exceptions. Immutable, and safe for
 * use by several threads. Only Mishap implements this interface.
 */
public interface Failure {
  /** Returns the throwable's class name. */
  String type();

  /** Returns the masked message, or null. Its only control characters are line feeds and tabs. */
  @Nullable String message();

  /** Returns the frames that the filters kept, innermost first. They are read on first use. */
  List<Frame> frames();

  /** Returns the cause, or null. */
  @Nullable Failure cause();

  /** Returns the suppressed exceptions. */
  List<Failure> suppressed();

  /** Returns what a limit left out after this throwable, such as "900 causes omitted", or null. */
  @Nullable String cut();

  /** Returns whether this only refers to a throwable that stands elsewhere in the snapshot. */
  boolean circular();

  /** Returns the innermost cause, or this failure if it has none. */
  Failure root();

  /** Returns the trace in the layout of {@link Throwable#printStackTrace()}. */
  String trace();
}
