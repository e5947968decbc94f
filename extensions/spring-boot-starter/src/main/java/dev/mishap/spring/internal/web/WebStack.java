package dev.mishap.spring.internal.web;

import dev.mishap.Incident;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.web.error.ErrorAttributeOptions;

/** What Spring MVC and WebFlux each know of a failed request, and of the application around it. */
public interface WebStack {
  /** Whether the incident is one of this stack's requests. The other methods assume that it is. */
  boolean serves(Incident incident);

  /** Returns the locale that the application's resolver gives. */
  Locale locale(Incident incident);

  /** Whether that locale is the application's choice, and not merely the request's first. */
  boolean choosesLocale(Incident incident);

  /** Returns the converters or encoders of JSON bodies, in the application's order. */
  List<?> jsonWriters();

  /** Returns what the application's own {@code ErrorAttributes} gives, or null if it has none. */
  @Nullable Map<?, ?> ownAttributes(Incident incident, ErrorAttributeOptions options);

  /** Returns the status that those attributes chose, where Boot would obey it, or else 0. */
  default int ownStatus(Incident incident) {
    return 0;
  }

  /** Whether the application has its own controller, handler or page for this answer. */
  boolean hasOwnAnswer(Incident incident);
}
