package dev.mishap;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * Keeps every logged incident, as {@code mishap-inbox} does. Unlike a {@link Reporter}, a store has
 * no queue in front of it, so it can count a whole storm. In return it is called on the failing
 * threads, several at once, and must never block them. If a method throws, that is logged.
 */
public interface IncidentStore {
  /**
   * Takes an incident whose stages have ended.
   *
   * @param incident valid only during this call
   * @param sample copies all else that is known of the failure. That takes far longer than handling
   *     it, and works only during this call.
   */
  void add(Incident incident, Supplier<Sample> sample);

  /**
   * Takes a better view of an incident that was added, under the same id. An exception that the
   * application logs and throws on is added at once, and amended when a port answers it.
   */
  void amend(Incident incident, Supplier<Sample> sample);

  /**
   * Writes what it holds, within the time. If that succeeds, it ends its threads until the next
   * incident.
   *
   * @return whether the process could now end and lose nothing
   */
  boolean flush(Duration limit);

  /**
   * As {@link #flush}, but ends its threads in any case, and logs what is left unwritten. Incidents
   * may still follow, as they do while a process ends.
   */
  void close(Duration limit);

  /** Returns its pages, or null, which is the default. It is always the same object. */
  default @Nullable Pages pages() {
    return null;
  }

  /**
   * What a store may use of its Mishap. The methods for settings throw {@link
   * IllegalArgumentException} for an unknown key. Only Mishap implements this interface.
   */
  interface Host {
    /** Returns a setting whose value is text. */
    String text(String key);

    /** Returns a setting whose value is a duration. */
    Duration duration(String key);

    /** Returns a setting whose value is a count, or a size in bytes. */
    long number(String key);

    /** Returns the clock that gives incidents their time. */
    Clock clock();

    /** Returns what {@link Incident#applicationName()} does. */
    String applicationName();

    /** Returns what {@link Incident#applicationVersion()} does. */
    String applicationVersion();

    /** Returns the version of the method by which fingerprints are worked out. */
    int fingerprintVersion();

    /** Logs one masked line about the store. Never throws, and does not wait for a blocked log. */
    void log(Level level, String message);

    /**
     * Logs a failure of the application's code that the store has called, with its trace. It is not
     * given to handlers, reporters or the store.
     */
    void logFailure(String where, Throwable thrown);

    /**
     * Renders a Mustache template as a page in the debug page's style, with its content security
     * policy. Values are escaped.
     *
     * @param templates gives the text of a template or a partial by its name, or null to use the
     *     debug page's own: {@code head}, and for a sample {@code causes} and {@code failure}
     * @param model strings, numbers, booleans, lists and maps
     * @param sample is added to the model as {@code sample}. It has source code only in debug mode.
     */
    Pages.Answer render(
        Function<String, @Nullable String> templates,
        String name,
        Map<String, ?> model,
        @Nullable Sample sample);

    /** Returns an unstarted daemon thread, on which no failure becomes an incident. */
    Thread newThread(String name, Runnable task);
  }
}
