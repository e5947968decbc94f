package dev.mishap.sentry;

import io.sentry.EventProcessor;
import io.sentry.Hint;
import io.sentry.SentryEvent;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the unmasked exception from the SDK's processors, which would build the event from it. The
 * ignore options, which come before them, and {@code beforeSend}, which comes after, still see it.
 * The SDK never sends the object itself.
 */
enum OriginalException implements EventProcessor {
  /** For the event's scope, whose processors run first. */
  HIDE,
  /** For the end of the options' processors. */
  RESTORE;

  private static final String KEY = "dev.mishap.exception";

  @Override
  public @Nullable SentryEvent process(SentryEvent event, Hint hint) {
    if (this == HIDE) {
      hint.set(KEY, event.getThrowable());
      event.setThrowable(null);
    } else if (hint.get(KEY) instanceof Throwable original) {
      event.setThrowable(original);
    }
    return event;
  }
}
