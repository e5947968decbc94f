package dev.mishap.spring.internal.telemetry;

import dev.mishap.port.CauseChain;
import io.micrometer.observation.Observation;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.TraceContext;
import io.micrometer.tracing.handler.TracingObservationHandler.TracingContext;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.support.ScheduledTaskObservationContext;

/**
 * Remembers the span of the scheduled method that last failed on each thread. Spring ends that span
 * before it calls the error handler, so by then the thread has no trace id.
 */
final class LastFailedSpan {
  private record Failed(WeakReference<Throwable> thrown, TraceContext trace) {}

  @SuppressWarnings("ThreadLocalUsage") // There is one instance for each application.
  private final ThreadLocal<@Nullable Failed> last = new ThreadLocal<>();

  void note(Observation.Context failed) {
    TracingContext tracing = failed.get(TracingContext.class);
    Span span = tracing == null ? null : tracing.getSpan();
    // A container's threads outlive the application, and a request keeps its trace id anyway.
    if (span != null && failed instanceof ScheduledTaskObservationContext) {
      last.set(new Failed(new WeakReference<>(failed.getError()), span.context()));
    }
  }

  /** Returns the trace in which this exception ended the thread's last span, or null. */
  @Nullable TraceContext traceOf(Throwable exception) {
    Failed failed = last.get();
    Throwable thrown = failed == null ? null : failed.thrown.get();
    return failed != null && thrown != null && CauseChain.of(thrown).contains(exception)
        ? failed.trace
        : null;
  }
}
