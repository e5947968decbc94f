package dev.mishap;

import dev.mishap.internal.render.Json;
import dev.mishap.internal.render.Xml;

/** The built-in RENDER handler: answers in the format that the channel calls for. */
final class Renderer implements Handler {
  static final String JSON = "application/problem+json";
  static final String TEXT = "text/plain;charset=utf-8";
  static final String HTML = "text/html;charset=utf-8";

  private final Setup setup;
  private final PageRenderer pages;

  Renderer(Setup setup) {
    this.setup = setup;
    this.pages = new PageRenderer(setup);
  }

  @Override
  public Flow handle(Incident incident) {
    if (incident.answer.body != null) {
      return Flow.CONTINUE;
    }
    switch (incident.format()) {
      case JSON ->
          incident.respond(JSON, Json.write(ProblemDocument.of(incident, incident.debug())));
      case XML ->
          incident.respond(
              "application/problem+xml", Xml.write(ProblemDocument.of(incident, incident.debug())));
      case HTML -> pages.render(incident);
      case TEXT ->
          incident.respond(
              TEXT,
              ProblemDocument.text(incident)
                  + (incident.debug() ? "\n" + incident.failure().trace() : ""));
      case CONSOLE -> incident.respond(TEXT, ConsoleRenderer.render(incident, setup));
      case NONE -> {}
    }
    return Flow.CONTINUE;
  }
}
