package dev.mishap;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.internal.http.Statuses;
import dev.mishap.internal.incident.Field;
import java.util.Collections;
import java.util.Map;

/** Freezes an incident into the outcome that its port carries out. */
final class Outcomes {
  private Outcomes() {}

  static Outcome of(Incident incident) {
    Answer answer = incident.answer;
    Map<String, String> headers = answer.headers;
    int status = incident.status();
    if (answer.body == null) {
      minimal(incident);
    }
    if (incident.kind() == Channel.Kind.HTTP) {
      headers.put("Incident-Id", incident.id());
      headers.put("Cache-Control", "no-store");
      headers.put("X-Content-Type-Options", "nosniff");
      headers.merge("Vary", "Accept", (more, accept) -> accept + ", " + more);
      incident
          .decisions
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
      String redirect = incident.decisions.text(Field.REDIRECT);
      if (redirect != null) {
        status = 303;
        headers.put("Location", redirect);
        answer.body = "";
        answer.contentType = null;
        answer.forward = null;
      }
    } else if (incident.kind() == Channel.Kind.QUEUE && incident.action() == Action.DEAD_LETTER) {
      DeadLetterHeaders.addTo(headers, incident);
    }
    return new Outcome(
        incident.id(),
        status,
        incident.exitCode(),
        incident.code(),
        incident.action(),
        Defaults.delay(incident),
        Collections.unmodifiableMap(headers),
        answer.contentType,
        requireNonNullElse(answer.body, ""),
        answer.forward,
        answer.quit);
  }

  /** For when no renderer answered. It is made of nothing that could fail. */
  private static void minimal(Incident incident) {
    Answer answer = incident.answer;
    Format format = incident.format();
    String title = Statuses.title(incident.status());
    if (format == Format.JSON) {
      answer.contentType = Renderer.JSON;
      answer.body =
          "{\"type\":\"about:blank\",\"title\":\""
              + title
              + "\",\"status\":"
              + incident.status()
              + ",\"instance\":\"urn:uuid:"
              + incident.id()
              + "\"}";
    } else if (format == Format.CONSOLE) {
      answer.contentType = Renderer.TEXT;
      answer.body =
          "error: "
              + incident.exception().getClass().getName()
              + "\nincident: "
              + incident.id()
              + "\n";
    } else if (format != Format.NONE) {
      answer.contentType = Renderer.TEXT;
      answer.body = incident.status() + " " + title + "\nReference: " + incident.id() + "\n";
    }
  }
}
