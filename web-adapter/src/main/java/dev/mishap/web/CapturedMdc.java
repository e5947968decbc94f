package dev.mishap.web;

import dev.mishap.Outcome;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** The MDC as it was where a request failed. */
final class CapturedMdc {
  private volatile @Nullable Map<String, String> captured;

  void capture() {
    captured = MDC.getCopyOfContextMap();
  }

  /** Runs an action with the captured entries added to this thread's MDC. */
  Outcome around(Supplier<Outcome> action) {
    Map<String, String> entries = captured;
    if (entries == null || entries.isEmpty()) {
      return action.get();
    }
    Map<String, String> before = MDC.getCopyOfContextMap();
    entries.forEach(MDC::put);
    try {
      return action.get();
    } finally {
      MDC.setContextMap(before == null ? Map.of() : before);
    }
  }
}
