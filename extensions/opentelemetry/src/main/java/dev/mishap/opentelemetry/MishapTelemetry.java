package dev.mishap.opentelemetry;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Action;
import dev.mishap.Flow;
import dev.mishap.Handlers;
import dev.mishap.Incident;
import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.inspect.Failure;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.AttributesBuilder;
import io.opentelemetry.api.metrics.LongCounter;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.StatusCode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * Puts each incident on the current span, counts it in {@code mishap.incidents}, and adds the trace
 * id to its answer and its log entry.
 *
 * <pre>{@code
 * Mishap mishap = MishapTelemetry.addTo(Mishap.builder(), openTelemetry).build();
 * }</pre>
 *
 * <p>Thread-safe. It runs on the failing thread, where the span is; the SDK exports in the
 * background.
 */
public final class MishapTelemetry {
  private final OpenTelemetry telemetry;
  private volatile @Nullable LongCounter counter;

  private MishapTelemetry(OpenTelemetry telemetry) {
    this.telemetry = requireNonNull(telemetry, "telemetry");
  }

  /**
   * Pushes a handler on each stage, and returns the builder. If it is called twice for a builder,
   * each incident is still recorded once, and counted by the later call's {@code OpenTelemetry}.
   */
  public static Mishap.Builder addTo(Mishap.Builder builder, OpenTelemetry telemetry) {
    return builder
        .push(Stage.CLASSIFY, Handlers.named("OpenTelemetry", MishapTelemetry::nameTrace))
        .push(Stage.REPORT, Handlers.named("OpenTelemetry", new MishapTelemetry(telemetry)::record))
        .push(Stage.RENDER, Handlers.named("OpenTelemetry", MishapTelemetry::answer));
  }

  private static Flow nameTrace(Incident incident) {
    SpanContext span = Span.current().getSpanContext();
    if (span.isValid()) {
      incident.setTraceId(span.getTraceId());
    }
    return Flow.CONTINUE;
  }

  private LongCounter counter() {
    LongCounter known = counter;
    if (known == null) {
      known =
          telemetry
              .getMeter("dev.mishap")
              .counterBuilder("mishap.incidents")
              .setUnit("{incident}")
              .setDescription("Failures that were reported")
              .build();
      counter = known;
    }
    return known;
  }

  private Flow record(Incident incident) {
    AttributesBuilder attributes =
        Attributes.builder()
            .put("mishap.channel", incident.kind().name().toLowerCase(Locale.ROOT))
            .put("mishap.code", requireNonNullElse(incident.code(), "none"));
    if (incident.claim("OpenTelemetry's counter")) {
      counter().add(1, attributes.build());
    }
    Span span = Span.current();
    if (span.isRecording() && incident.claim("span")) {
      // Span.recordException would read the exception itself, secrets and all.
      Failure failure = incident.failure();
      attributes
          .put("mishap.incident", incident.id())
          .put("exception.type", failure.type())
          .put("exception.message", requireNonNullElse(failure.description(), ""));
      if (failed(incident) || incident.level() == Level.ERROR) {
        attributes.put("exception.stacktrace", failure.trace());
      }
      setStatus(incident);
      span.addEvent("exception", attributes.build());
    }
    return Flow.CONTINUE;
  }

  /** Whether the span's work failed, which has nothing to do with how loudly it is logged. */
  private static boolean failed(Incident incident) {
    return switch (incident.kind()) {
      // For a server's span, a status below 500 is the caller's fault.
      case HTTP -> incident.status() >= 500 && incident.redirect() == null;
      case CLI -> incident.exitCode() != 0;
      case QUEUE -> incident.action() != Action.DISCARD;
      case THREAD, TASK -> true;
      case REPORT -> false;
    };
  }

  private static void setStatus(Incident incident) {
    Span span = Span.current();
    if (span.isRecording() && failed(incident)) {
      Failure failure = incident.failure();
      span.setAttribute("error.type", failure.type());
      span.setStatus(StatusCode.ERROR, requireNonNullElse(failure.description(), failure.type()));
    }
  }

  /** Runs for a failure that is not logged, too. */
  private static Flow answer(Incident incident) {
    setStatus(incident);
    return Flow.CONTINUE;
  }
}
