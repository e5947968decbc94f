package dev.mishap.internal.render;

import static java.util.Objects.requireNonNull;

import dev.mishap.Flow;
import dev.mishap.internal.incident.ChosenFormat;
import dev.mishap.internal.incident.IncidentResponse;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Step;

/** Answers with the user's writer. If that fails, it leaves the answer to the step after it. */
public final class AddedFormatRenderer implements Step {
  private final PageRenderer pages;
  private final boolean hasDebugPage;

  /** Takes the pages for their forward, and whether a later step can write the debug page. */
  public AddedFormatRenderer(PageRenderer pages, boolean hasDebugPage) {
    this.pages = pages;
    this.hasDebugPage = hasDebugPage;
  }

  @Override
  public Flow run(IncidentState incident) {
    ChosenFormat format = incident.chosenFormat();
    ChosenFormat.Writer added = format.added();
    if (added == null
        || incident.response().body() != null
        || incident.redirect() != null
        || (format.isHtml() && hasDebugPage && Renderer.showsDebugPage(incident))) {
      return Flow.CONTINUE;
    }
    IncidentState.Additions before = incident.additions();
    try {
      String body =
          requireNonNull(added.writer().write(incident.front()), "A format must return a body");
      incident
          .response()
          .offerBody(added.contentType(), body, IncidentResponse.Author.ADDED_FORMAT);
      if (format.isHtml()) {
        incident.response().forwardTo(pages.forward(incident));
      }
    } catch (Throwable e) {
      incident.revertTo(before);
      incident.fault("the format " + format.mediaType(), e);
      incident.useFormat(BuiltInFormat.of(format).chosen(format.forced()));
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
    }
    return Flow.CONTINUE;
  }
}
