package dev.mishap.internal.render;

import dev.mishap.Flow;
import dev.mishap.internal.incident.IncidentResponse;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.incident.Step;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The built-in RENDER handler: answers in the format that the channel calls for. */
public final class Renderer implements Step {
  private final PageRenderer pages;
  private final Supplier<? extends DebugViews> debugViews;

  public Renderer(PageRenderer pages, Supplier<? extends DebugViews> debugViews) {
    this.pages = pages;
    this.debugViews = debugViews;
  }

  @Override
  public Flow run(IncidentState incident) {
    BuiltInFormat format = BuiltInFormat.of(incident.chosenFormat());
    IncidentResponse response = incident.response();
    if (response.body() != null || format == BuiltInFormat.NONE) {
      return Flow.CONTINUE;
    }
    if (format.isDocument()) {
      response.offerBody(format.contentType(), format.write(document(incident)));
    } else if (format != BuiltInFormat.HTML) {
      response.offerBody(format.contentType(), text(incident, format == BuiltInFormat.CONSOLE));
    } else if (showsDebugPage(incident)) {
      debugViews.get().respondWithPage(incident);
    } else {
      response.forwardTo(pages.forward(incident));
      response.offerBody(format.contentType(), pages.page(incident));
    }
    return Flow.CONTINUE;
  }

  /** A 4xx that goes to the container may be how the application works, as a single page does. */
  static boolean showsDebugPage(IncidentState incident) {
    return incident.debug() && !(incident.status() < 500 && ContainerPages.listsStatus(incident));
  }

  private Map<String, @Nullable Object> document(IncidentState incident) {
    Map<String, @Nullable Object> document = ProblemDocument.of(incident);
    if (incident.portHas(Port.Trait.OWN_USER)) {
      ConsoleRenderer.addMembers(document, incident);
    }
    if (incident.debug()) {
      document.put("debug", debugViews.get().member(incident));
    }
    return document;
  }

  private String text(IncidentState incident, boolean console) {
    if (incident.debug()) {
      return debugViews
          .get()
          .report(incident, console ? Terminal.standardError(true) : Terminal.REMOTE);
    }
    return console ? ConsoleRenderer.render(incident) : ProblemDocument.text(incident);
  }
}
