package dev.mishap.spring.internal.telemetry;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Flow;
import dev.mishap.Handler;
import dev.mishap.Incident;
import dev.mishap.Problem;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;

/** Counts incidents in Micrometer's {@code mishap.incidents}. A REPORT handler. */
final class IncidentCounter implements Handler {
  /** An application may build its codes from its input, and a registry never forgets a series. */
  private static final int MOST_SERIES = 500;

  private final Map<Tags, Counter> counters = new ConcurrentHashMap<>();
  private final ObjectProvider<MeterRegistry> registries;

  IncidentCounter(ObjectProvider<MeterRegistry> registries) {
    this.registries = registries;
  }

  @Override
  public Flow handle(Incident incident) {
    // A notice or a warning has the default status of 500, and must not set off an alert.
    String status =
        incident.exception() instanceof Problem
            ? "none"
            : incident.redirect() != null ? "303" : Integer.toString(incident.status());
    Counter counter =
        counter(
            Tags.of(
                "channel", incident.kind().name().toLowerCase(Locale.ROOT),
                "code", requireNonNullElse(incident.code(), "none"),
                "status", status));
    if (counter != null) {
      counter.increment();
    }
    return Flow.CONTINUE;
  }

  private @Nullable Counter counter(Tags tags) {
    Counter known = counters.get(tags);
    if (known != null) {
      return known;
    }
    MeterRegistry registry = registries.getIfUnique();
    if (registry == null) {
      return null;
    }
    synchronized (counters) {
      return counters.computeIfAbsent(
          counters.size() < MOST_SERIES || tags.equals(tags.and("code", "none"))
              ? tags
              : tags.and("code", "other"),
          key ->
              Counter.builder("mishap.incidents")
                  .description("Failures that were reported")
                  .tags(key)
                  .register(registry));
    }
  }
}
