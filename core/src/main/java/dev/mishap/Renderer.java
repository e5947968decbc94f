package dev.mishap;

import dev.mishap.internal.console.Terminal;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.incident.Step;
import dev.mishap.internal.render.Json;
import dev.mishap.internal.render.Xml;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The built-in RENDER handler: answers in the format that the channel calls for. */
final class Renderer implements Step {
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
  public Flow run(IncidentState incident) {
    if (incident.response().body() == null) {
      if (incident.debug()) {
        forDeveloper(incident, pipeline.debugger());
      } else {
        forCaller(incident);
      }
    }
    return Flow.CONTINUE;
  }

  private void forCaller(IncidentState incident) {
    switch (incident.format()) {
      case JSON -> incident.response().offerBody(JSON, Json.write(document(incident)));
      case XML -> incident.response().offerBody(XML, Xml.write(document(incident)));
      case HTML -> {
        incident.response().forwardTo(pages.forward(incident));
        incident.response().offerBody(HTML, pages.page(incident));
      }
      case TEXT -> incident.response().offerBody(TEXT, ProblemDocument.text(incident));
      case CONSOLE -> incident.response().offerBody(TEXT, ConsoleRenderer.render(incident, setup));
      case NONE -> {}
    }
  }

  private void forDeveloper(IncidentState incident, Debugger debugger) {
    switch (incident.format()) {
      case JSON, XML -> {
        Map<String, @Nullable Object> document = document(incident);
        document.put("debug", DebugMember.of(incident, debugger.link(incident), incident.hints()));
        boolean json = incident.format() == Format.JSON;
        incident
            .response()
            .offerBody(json ? JSON : XML, json ? Json.write(document) : Xml.write(document));
      }
      case HTML -> debugger.respondWithPage(incident);
      case TEXT -> incident.response().offerBody(TEXT, debugger.report(incident, Terminal.REMOTE));
      case CONSOLE ->
          incident
              .response()
              .offerBody(TEXT, debugger.report(incident, Terminal.standardError(true)));
      case NONE -> {}
    }
  }

  private Map<String, @Nullable Object> document(IncidentState incident) {
    Map<String, @Nullable Object> document = ProblemDocument.of(incident);
    if (incident.portHas(Port.Trait.OWN_USER)) {
      ConsoleRenderer.addMembers(document, incident, setup);
    }
    return document;
  }
}
