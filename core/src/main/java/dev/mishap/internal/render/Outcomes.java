package dev.mishap.internal.render;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Action;
import dev.mishap.Format;
import dev.mishap.internal.classify.Retries;
import dev.mishap.internal.http.Statuses;
import dev.mishap.internal.incident.IncidentResponse;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Freezes an incident into the outcome that its port carries out. */
public final class Outcomes {
  private Outcomes() {}

  public static OutcomeData of(IncidentState incident) {
    IncidentResponse response = incident.response();
    if (response.body() == null) {
      minimal(incident);
    }
    Map<String, String> headers = response.copyHeaders();
    if (incident.portHas(Port.Trait.SPEAKS_HTTP)) {
      addHttpHeaders(headers, incident);
    } else if (incident.portHas(Port.Trait.RETRIES) && incident.action() == Action.DEAD_LETTER) {
      DeadLetterHeaders.addTo(headers, incident);
    }
    boolean redirected = incident.redirect() != null;
    return new OutcomeData(
        incident.id(),
        incident.sentStatus(),
        incident.exitCode(),
        incident.code(),
        incident.action(),
        Retries.delay(incident),
        incident.outage(),
        Collections.unmodifiableMap(headers),
        redirected ? null : response.contentType(),
        redirected ? "" : requireNonNullElse(response.body(), ""),
        redirected ? null : response.forward(),
        ContainerPages.take(incident),
        response.quit(),
        parts(incident));
  }

  private static OutcomeData.Parts parts(IncidentState incident) {
    try {
      boolean debug = incident.debug();
      if (debug) {
        incident.facts().snapshot().settle();
      }
      return new OutcomeData.Parts(
          incident.type(),
          incident.text(),
          incident.members(),
          debug ? incident.failure() : null,
          debug ? incident.hints() : List.of());
    } catch (Throwable e) {
      // Memory or stack has run out. The port must still get its status, exit code and action.
      return OutcomeData.Parts.titled(Statuses.title(incident.status()));
    }
  }

  private static void addHttpHeaders(Map<String, String> headers, IncidentState incident) {
    headers.put("Incident-Id", incident.id());
    headers.put("Cache-Control", "no-store");
    headers.put("X-Content-Type-Options", "nosniff");
    headers.merge("Vary", "Accept", (more, accept) -> accept + ", " + more);
    incident
        .decisions()
        .headers()
        .forEach(
            (name, value) -> {
              if (name.equalsIgnoreCase("Vary")) {
                headers.merge("Vary", value, (ours, theirs) -> ours + ", " + theirs);
              } else {
                headers.keySet().removeIf(name::equalsIgnoreCase);
                headers.put(name, value);
              }
            });
    String redirect = incident.redirect();
    if (redirect != null) {
      headers.put("Location", redirect);
    }
  }

  /** For when no renderer answered. It is made of nothing that could fail. */
  private static void minimal(IncidentState incident) {
    IncidentResponse response = incident.response();
    Format format = incident.format();
    String title = Statuses.title(incident.status());
    if (format == Format.JSON) {
      response.offerBody(
          BuiltInFormat.JSON.contentType(),
          "{\"type\":\"about:blank\",\"title\":\""
              + title
              + "\",\"status\":"
              + incident.status()
              + ",\"instance\":\"urn:uuid:"
              + incident.id()
              + "\"}");
    } else if (format == Format.CONSOLE) {
      response.offerBody(
          BuiltInFormat.TEXT.contentType(),
          "error: "
              + incident.exception().getClass().getName()
              + "\nincident: "
              + incident.id()
              + "\n");
    } else if (format != Format.NONE) {
      response.offerBody(
          BuiltInFormat.TEXT.contentType(),
          incident.status() + " " + title + "\nReference: " + incident.id() + "\n");
    }
  }
}
