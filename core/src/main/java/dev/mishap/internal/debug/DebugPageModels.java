package dev.mishap.internal.debug;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Format;
import dev.mishap.internal.debug.page.DebugPageModel;
import dev.mishap.internal.incident.IncidentResponse;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.render.BuiltInFormat;
import dev.mishap.internal.render.ConsoleRenderer;
import dev.mishap.internal.render.PageRenderer;
import dev.mishap.internal.render.ProblemDocument;
import dev.mishap.internal.render.Terminal;
import dev.mishap.internal.variables.Agent;
import dev.mishap.internal.work.Work;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects all that the debug page shows of an incident, while its request is still there. */
final class DebugPageModels {
  private final PageRenderer productionPages;

  DebugPageModels(PageRenderer productionPages) {
    this.productionPages = productionPages;
  }

  DebugPageModel of(IncidentState incident) {
    Map<String, Map<String, @Nullable Object>> tables = DebugTables.of(incident);
    Work work = Work.current();
    Map<String, List<String>> lists = new LinkedHashMap<>();
    lists.put(
        "Problems raised before the failure",
        work == null ? List.of() : work.problems().stream().map(incident.facts()::line).toList());
    lists.put("Log lines before the failure", incident.facts().logLines());
    boolean page =
        incident.format() == Format.HTML
            && incident.response().body() == null
            && incident.chosenFormat().added() == null;
    String productionPage = page ? productionPages.page(incident) : "";
    incident.facts().snapshot().settle();
    return new DebugPageModel(
        incident.id(),
        incident.time(),
        incident.port().label(),
        incident.origin(),
        incident.port().result(incident),
        incident.status() >= 500,
        requireNonNullElse(incident.code(), ""),
        incident.facts().snapshot().top(),
        incident.failure(),
        incident.hints(),
        incident.trail().stream()
            .map(step -> List.of(step.field(), step.value(), step.by()))
            .toList(),
        tables,
        lists,
        incident.facts().masker().mask(production(incident)),
        incident.facts().masker().mask(productionPage),
        CurlCommand.of(incident.facts(), tables.getOrDefault("Uploads", Map.of()).keySet()),
        Hints.unmapped(incident),
        frame -> Agent.hasNoVariables(frame.element()),
        incident.facts().masker());
  }

  private String production(IncidentState incident) {
    if (!incident.portHas(Port.Trait.SPEAKS_HTTP)) {
      return incident.portHas(Port.Trait.OWN_USER)
          ? ConsoleRenderer.summary(incident, Terminal.REMOTE)
          : "";
    }
    String redirect = incident.redirect();
    if (redirect != null) {
      return "HTTP 303\nLocation: " + redirect;
    }
    StringBuilder out =
        new StringBuilder("HTTP " + incident.status() + "\nIncident-Id: " + incident.id() + "\n");
    incident
        .decisions()
        .headers()
        .forEach((name, value) -> out.append(name).append(": ").append(value).append('\n'));
    return out + "\n" + productionBody(incident);
  }

  private @Nullable String productionBody(IncidentState incident) {
    if (incident.response().writtenBy(IncidentResponse.Author.HANDLER)
        || incident.response().writtenBy(IncidentResponse.Author.ADDED_FORMAT)) {
      return incident.response().body();
    }
    BuiltInFormat format = BuiltInFormat.of(incident.chosenFormat());
    if (format.isDocument()) {
      return format.write(ProblemDocument.of(incident));
    }
    if (format == BuiltInFormat.HTML) {
      String forward = productionPages.forward(incident);
      return (forward == null ? "An HTML page" : "The view at " + forward)
          + ", made from:\n"
          + ProblemDocument.text(incident);
    }
    return format == BuiltInFormat.NONE
        ? "Nothing more: the response was already committed."
        : ProblemDocument.text(incident);
  }
}
