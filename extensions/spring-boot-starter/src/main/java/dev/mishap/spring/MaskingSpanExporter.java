package dev.mishap.spring;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Channel;
import dev.mishap.Incident;
import dev.mishap.Mishap;
import dev.mishap.inspect.Failure;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.data.DelegatingSpanData;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.ExceptionEventData;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.data.StatusData;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Masks the exceptions that instrumentation has put on spans, and drops those that repeat an
 * incident. A span's events cannot be changed any earlier than this.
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
    StatusData status = span.getStatus();
    for (EventData event : span.getEvents()) {
      Reading reading = new Reading();
      if (event instanceof ExceptionEventData recorded) {
        masker.handle(recorded.getException(), reading);
      }
      Failure failure = reading.failure;
      if (failure == null) {
        events.add(event);
        continue;
      }
      String message = requireNonNullElse(failure.description(), "");
      // Micrometer repeats the message as the span's status.
      if (reading.hadSecrets && !status.getDescription().isEmpty()) {
        status = StatusData.create(status.getStatusCode(), message);
      }
      if (!hasIncident(span, failure.type())) {
        events.add(reading.hadSecrets ? rewritten(event, message, failure.trace()) : event);
      }
    }
    return new Changed(span, events, status);
  }

  private static boolean hasIncident(SpanData span, String type) {
    return span.getEvents().stream()
        .map(EventData::getAttributes)
        .anyMatch(each -> each.get(INCIDENT) != null && type.equals(each.get(TYPE)));
  }

  private static EventData rewritten(EventData event, String message, String trace) {
    return EventData.create(
        event.getEpochNanos(),
        event.getName(),
        event.getAttributes().toBuilder()
            .put("exception.message", message)
            .put("exception.stacktrace", trace)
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

  /** Gets the masked copy of an exception, and has nothing logged or reported. */
  private static final class Reading implements Channel {
    @Nullable Failure failure;
    boolean hadSecrets;

    @Override
    public Kind kind() {
      return Kind.REPORT;
    }

    @Override
    public String name() {
      return "a span";
    }

    @Override
    public boolean dryRun() {
      return true;
    }

    @Override
    public void handled(Incident incident) {
      failure = incident.failure();
      hadSecrets = incident.loggable() != incident.exception();
    }
  }

  private static final class Changed extends DelegatingSpanData {
    private final List<EventData> events;
    private final StatusData status;

    Changed(SpanData span, List<EventData> events, StatusData status) {
      super(span);
      this.events = events;
      this.status = status;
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

    @Override
    public StatusData getStatus() {
      return status;
    }
  }
}
