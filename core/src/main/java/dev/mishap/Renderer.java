package dev.mishap;

import dev.mishap.internal.console.Terminal;
import dev.mishap.internal.render.Json;
import dev.mishap.internal.render.Xml;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The built-in RENDER handler: answers in the format that the channel calls for. */
final class Renderer implements Handler {
  static final String JSON = "application/problem+json";
  static final String TEXT = "text/plain;charset=utf-8";
  static final String HTML = "text/html;charset=utf-8";
  private static final String XML = "application/problem+xml";

  private final Pipeline pipeline;
  private final Setup setup;
  private final PageRenderer pages;

  Renderer(Pipeline pipeline, Setup setup) {
    this.pipeline = pipeline;
    this.setup = setup;
    this.pages = new PageRenderer(setup);
  }

  @Override
  public Flow handle(Incident incident) {
    if (incident.answer.body == null) {
      if (incident.debug()) {
        forDeveloper(incident, pipeline.debugger());
      } else {
        forCaller(incident);
      }
    }
    return Flow.CONTINUE;
  }

  private void forCaller(Incident incident) {
    switch (incident.format()) {
      case JSON -> incident.respond(JSON, Json.write(document(incident)));
      case XML -> incident.respond(XML, Xml.write(document(incident)));
      case HTML -> {
        incident.answer.forward = pages.forward(incident);
        incident.respond(HTML, pages.page(incident));
      }
      case TEXT -> incident.respond(TEXT, ProblemDocument.text(incident));
      case CONSOLE -> incident.respond(TEXT, ConsoleRenderer.render(incident, setup));
      case NONE -> {}
    }
  }

  private void forDeveloper(Incident incident, Debugger debugger) {
    switch (incident.format()) {
      case JSON, XML -> {
        Map<String, @Nullable Object> document = document(incident);
        document.put(
            "debug", DebugMember.of(incident, debugger.link(incident), Hints.of(incident, setup)));
        boolean json = incident.format() == Format.JSON;
        incident.respond(json ? JSON : XML, json ? Json.write(document) : Xml.write(document));
      }
      case HTML -> debugger.respondWithPage(incident);
      case TEXT -> incident.respond(TEXT, debugger.report(incident, Terminal.REMOTE));
      case CONSOLE ->
          incident.respond(TEXT, debugger.report(incident, Terminal.standardError(true)));
      case NONE -> {}
    }
  }

  private Map<String, @Nullable Object> document(Incident incident) {
    Map<String, @Nullable Object> document = ProblemDocument.of(incident);
    if (incident.kind() == Channel.Kind.CLI) {
      ConsoleRenderer.addMembers(document, incident, setup);
    }
    return document;
  }
}
