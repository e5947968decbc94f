package dev.mishap;

import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.inspect.Hint;
import dev.mishap.internal.debug.page.SampleReader;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that the debug page shows of one incident, but for source code. It is masked, and cut to
 * {@code mishap.limit.page}. Show it to operators, never to callers. Only Mishap implements this
 * interface.
 */
public interface Sample {
  /**
   * Reads what {@link #toJson} gave, in this version of Mishap or an earlier one.
   *
   * @throws IllegalArgumentException if the text is no sample
   */
  static Sample parse(String json) {
    return SampleReader.parse(json);
  }

  /** Returns the id of the incident that this was taken from. */
  String incidentId();

  /** Returns the outermost throwable, with its causes, their frames and the frames' variables. */
  Failure failure();

  /** Returns the frame to look at first: the root cause's first in the application's code. */
  @Nullable Frame focus();

  /** Returns where it came in, such as {@code GET /orders/7}. */
  String origin();

  /** Returns the error code, or an empty text. */
  String code();

  /** Returns what came of the failure, such as "404 Not Found" or "exit 66". */
  String result();

  /** Returns the advice. */
  List<Hint> hints();

  /** Returns who decided each field. */
  List<Decision> trail();

  /** Returns tables such as "Exception context", "Request", "Headers" and "MDC", by their title. */
  Map<String, Map<String, String>> tables();

  /** Returns the log lines, and the problems, that came before the failure, by their title. */
  Map<String, List<String>> lists();

  /** Returns the answer that the caller got, as text, or an empty text. */
  String answer();

  /** Returns a command that repeats the HTTP request, or an empty text. */
  String curl();

  /** Returns the whole sample as a JSON object. */
  String toJson();
}
