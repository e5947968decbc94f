package dev.mishap;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Describes the way by which failed work came in. A port implements this and passes it to {@link
 * Mishap#handle}.
 *
 * <p>Methods are called on the failing thread, during {@code handle}, and only if needed. One that
 * throws counts as having no answer. Values are raw; Mishap masks them.
 */
public interface Channel {
  /** The kinds of channel. */
  enum Kind {
    /** An HTTP request. */
    HTTP,
    /** A command line. */
    CLI,
    /** A queue message. */
    QUEUE,
    /** A thread that died. */
    THREAD,
    /** A task whose failure its executor or future would keep to itself. */
    TASK,
    /** A failure or problem that the application reported, and outlived. */
    REPORT
  }

  /**
   * Returns an immutable channel with every default.
   *
   * @param kind the kind, which sets the default format and the log's wording
   * @param name a short name for the work, which is masked and cut at 512 bytes
   */
  static Channel of(Kind kind, String name) {
    return new PlainChannel(kind, name, null);
  }

  /**
   * Returns an immutable channel that is answered in this format.
   *
   * @param kind the kind, which sets the log's wording
   * @param name a short name for the work, which is masked and cut at 512 bytes
   * @param format the answer's format; {@link Format#NONE} for a port that writes its own
   */
  static Channel of(Kind kind, String name, Format format) {
    return new PlainChannel(kind, name, format);
  }

  /** Returns the kind. */
  Kind kind();

  /** Returns a short name for the work: {@code GET /orders/7}, a command, a thread or a queue. */
  String name();

  /** Returns the answer's format. By default HTTP negotiates, CLI and THREAD get the console. */
  default @Nullable Format format() {
    return null;
  }

  /** Returns the path within the application, which prefixes in settings are matched against. */
  default String path() {
    return "";
  }

  /** Returns the path at which the application is mounted, for links. Empty by default. */
  default String basePath() {
    return "";
  }

  /** Returns the request's URL with its query, for "copy as curl". Empty by default. */
  default String url() {
    return "";
  }

  /**
   * Returns the names of the headers. The values of secret ones are masked wherever they appear.
   */
  default Collection<String> headerNames() {
    return List.of();
  }

  /**
   * Returns a header's values joined by commas, or null, which is the default.
   *
   * @param name in any case
   */
  default @Nullable String header(String name) {
    return null;
  }

  /**
   * Returns whether an HTTP caller can be sent elsewhere. True by default. If not, a rule's
   * {@linkplain Rule#redirect redirect} is passed over, and the failure keeps its status.
   */
  default boolean followsRedirects() {
    return true;
  }

  /**
   * Returns the status with which the application answers the failure itself, from 400 to 599, or
   * 0, which is the default. It wins over rules and handlers, so that the log says what was sent.
   */
  default int answeredStatus() {
    return 0;
  }

  /** Returns facts for the log entry. {@code method} and {@code query} are read as HTTP's. */
  default Map<String, String> details() {
    return Map.of();
  }

  /** Returns the form fields that the application has read. Secret values are masked everywhere. */
  default Map<String, List<String>> form() {
    return Map.of();
  }

  /** Returns tables for the debug page, by title. Called in debug mode, and for a sample. */
  default Map<String, Supplier<? extends Map<String, ?>>> tables() {
    return Map.of();
  }

  /** Returns which attempt at a queue message this is. The first, and the default, is 1. */
  default int attempt() {
    return 1;
  }

  /**
   * Returns whether a queue message must not be delivered again, so that it is dead-lettered where
   * a rule would retry it or stop the worker. False by default.
   */
  default boolean lastDelivery() {
    return false;
  }

  /**
   * Returns how long an {@linkplain Rule#outage() outage} has held up a queue message, or null,
   * which is the default, if none has begun. The wait and the time limit follow from it. Only the
   * failure that begins an outage is logged, so a port that answers here must log its progress.
   */
  default @Nullable Duration outage() {
    return null;
  }

  /**
   * Returns the port's own headers for a dead letter, such as where the message was. They are not
   * masked, and the trace gives up room for them within {@code mishap.limit.headers}.
   */
  default Map<String, String> letterHeaders() {
    return Map.of();
  }

  /** Returns whether the port will end the process after this failure. False by default. */
  default boolean endsProcess() {
    return false;
  }

  /**
   * Returns whether nothing has failed, and the caller only asks what the answer would be. The
   * REPORT stage is then skipped, whatever the rules say. False by default.
   */
  default boolean dryRun() {
    return false;
  }

  /** Returns whether to use debug mode for this failure, whatever the setting. False by default. */
  default boolean debug() {
    return false;
  }

  /**
   * Says what the port knows of the exception. Rules win over it; it wins over the exception. By
   * default it says nothing.
   *
   * @param exception the exception after wrappers were looked through and translations made
   * @param rule takes plain fields only; {@code searchCauses}, {@code translate} and {@code
   *     compute} have no effect
   */
  default void suggest(Throwable exception, Rule<Throwable> rule) {}

  /** Returns the port's own object of this type, such as the servlet request, or null. */
  default <T> @Nullable T unwrap(Class<T> type) {
    return null;
  }

  /**
   * Is called on the failing thread after the last handler, for a port that needs more than the
   * {@link Outcome}, such as the masked exception. If it throws, that is logged.
   */
  default void handled(Incident incident) {}
}
