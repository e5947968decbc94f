package dev.mishap.spring.internal.telemetry;

import dev.mishap.Mishap;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.data.DelegatingSpanData;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.ExceptionEventData;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Masks the exceptions that OpenTelemetry's starter has put on spans, and drops those that repeat
 * an incident. A span's events cannot be changed any earlier than this.
 *
 * @param mishap gives null while the application is still starting
 */
record MaskingSpanExporter(SpanExporter next, Supplier<@Nullable Mishap> mishap)
    implements SpanExporter {
  private static final AttributeKey<String> INCIDENT = AttributeKey.stringKey("mishap.incident");
  private static final AttributeKey<String> TYPE = AttributeKey.stringKey("exception.type");

  @Override
  public CompletableResultCode export(Collection<SpanData> spans) {
    Mishap masker = mishap.get();
    return next.export(
        masker == null ? spans : spans.stream().map(span -> masked(span, masker)).toList());
  }

  private static SpanData masked(SpanData span, Mishap masker) {
    if (span.getEvents().stream().noneMatch(ExceptionEventData.class::isInstance)) {
      return span;
    }
    List<EventData> events = new ArrayList<>();
    for (EventData event : span.getEvents()) {
      if (!(event instanceof ExceptionEventData recorded)) {
        events.add(event);
      } else if (!hasIncident(span, recorded.getException().getClass().getName())) {
        Throwable masked = masker.mask(recorded.getException());
        events.add(masked == recorded.getException() ? event : rewritten(event, masked));
      }
    }
    return new WithEvents(span, events);
  }

  private static boolean hasIncident(SpanData span, String type) {
    return span.getEvents().stream()
        .map(EventData::getAttributes)
        .anyMatch(each -> each.get(INCIDENT) != null && type.equals(each.get(TYPE)));
  }

  private static EventData rewritten(EventData event, Throwable masked) {
    StringWriter trace = new StringWriter();
    masked.printStackTrace(new PrintWriter(trace));
    return EventData.create(
        event.getEpochNanos(),
        event.getName(),
        event.getAttributes().toBuilder()
            .put("exception.message", String.valueOf(masked.getMessage()))
            .put("exception.stacktrace", trace.toString())
            .build());
  }

  @Override
  public CompletableResultCode flush() {
    return next.flush();
  }

  @Override
  public CompletableResultCode shutdown() {
    return next.shutdown();
  }

  private static final class WithEvents extends DelegatingSpanData {
    private final List<EventData> events;

    WithEvents(SpanData span, List<EventData> events) {
      super(span);
      this.events = events;
    }

    @Override
    public List<EventData> getEvents() {
      return events;
    }

    /** Exporters take the difference from the events' number for events that were lost. */
    @Override
    public int getTotalRecordedEvents() {
      return super.getTotalRecordedEvents() - super.getEvents().size() + events.size();
    }
  }
}
