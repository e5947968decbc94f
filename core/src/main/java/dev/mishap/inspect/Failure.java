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

  /**
   * Returns what {@link Throwable#printStackTrace()} shows after the class name, masked, or null.
   * That is the message, unless the class overrides {@code toString}, {@code getLocalizedMessage}
   * or {@code printStackTrace}. Then it has the message and whatever those add. Show it to
   * operators, not to callers.
   */
  default @Nullable String description() {
    return message();
  }

  /** Returns the frames that the filters kept, innermost first. They are read on first use. */
  List<Frame> frames();

  /**
   * Returns the cause, or null. JDBC's next exception and JMS's linked one stand in for a missing
   * cause, and are among the suppressed exceptions if there is one.
   */
  @Nullable Failure cause();

  /** Returns the suppressed exceptions. */
  List<Failure> suppressed();

  /** Returns what a limit left out after this throwable, such as "900 causes omitted", or null. */
  @Nullable String cut();

  /** Returns whether this only refers to a throwable that stands elsewhere in the snapshot. */
  boolean circular();

  /** Returns the innermost cause, or this failure if it has none. */
  Failure root();

  /**
   * Returns the trace in the layout of {@link Throwable#printStackTrace()}. The further lines of a
   * message start with a tab and a bar.
   */
  String trace();
}
