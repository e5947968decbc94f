package dev.mishap.worker;

import dev.mishap.Action;
import dev.mishap.worker.internal.attempt.AttemptRunner;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to do with a message after one attempt. Immutable.
 *
 * @param action what to do
 * @param delay how long to wait before a retry
 * @param headers the text headers to add to a dead letter, replacing any of the same names
 * @param incident the incident id; null if the attempt succeeded or was interrupted
 * @param quit whether a handler asked for the process to end afterwards
 */
public record Verdict(
    Action action,
    Duration delay,
    Map<String, String> headers,
    @Nullable String incident,
    boolean quit) {

  /**
   * Returns whether this is a {@link Action#RETRY} for an {@linkplain dev.mishap.Rule#outage()
   * outage}. It uses up no attempt, so give the next try the same number. Its only header is {@code
   * mishap_outage}.
   */
  public boolean outage() {
    return action == Action.RETRY && headers.containsKey(AttemptRunner.OUTAGE);
  }
}
