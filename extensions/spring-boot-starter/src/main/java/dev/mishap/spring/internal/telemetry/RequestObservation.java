package dev.mishap.spring.internal.telemetry;

import dev.mishap.Incident;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationView;
import org.jspecify.annotations.Nullable;

/** Tells the observation behind a request's metrics and span of the request's failure. */
public final class RequestObservation {
  /** The key under which an observation's context has an error that needs no more masking. */
  static final String MASKED = RequestObservation.class.getName();

  private RequestObservation() {}

  /**
   * Gives the span the masked exception, and the metrics the original, whose class they name.
   *
   * @param request the context of the request's observation
   * @param current the observation on this thread, which may be one inside the request's
   */
  public static void fail(
      Observation.Context request, @Nullable Observation current, Incident incident) {
    ObservationView each = current;
    while (each != null && each.getContextView() != request) {
      each = each.getContextView().getParentObservation();
    }
    if (each instanceof Observation observation && incident.claim("span")) {
      Throwable masked = incident.loggable();
      request.put(MASKED, masked);
      observation.error(masked);
    }
    request.setError(incident.exception());
  }
}
