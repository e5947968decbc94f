package dev.mishap;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.inspect.Frame;
import dev.mishap.internal.console.ConsoleReport;
import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.incident.IncidentResponse;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.page.DebugPages;
import dev.mishap.internal.page.Dossier;
import dev.mishap.internal.page.History;
import dev.mishap.internal.render.BuiltInFormat;
import dev.mishap.internal.render.ConsoleRenderer;
import dev.mishap.internal.render.DebugViews;
import dev.mishap.internal.render.Json;
import dev.mishap.internal.render.OutcomeData;
import dev.mishap.internal.render.PageRenderer;
import dev.mishap.internal.render.ProblemDocument;
import dev.mishap.internal.render.Terminal;
import dev.mishap.internal.render.Xml;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.snapshot.TraceOutline;
import dev.mishap.internal.source.SourceFinder;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.work.Work;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What debug mode adds: source, the page, the report and the history. Made on first use. */
final class Debugger implements DebugViews {
  private static final int SNIPPET_RADIUS = 3;

  final SourceFinder sources;
  private final Setup setup;
  private final History history;
  private final PageRenderer productionPages;
  private @Nullable DebugPages pages;

  Debugger(Setup setup, PageRenderer productionPages) {
    this.setup = setup;
    this.sources = new SourceFinder(setup.settings.list(Setting.SOURCE_ROOTS), setup.loader);
    this.history = new History(setup.settings.number(Setting.HISTORY_SIZE));
    this.productionPages = productionPages;
  }

  /** Adds the incident to the history, unless writing its page already has. */
  void remember(IncidentState incident) {
    if (!incident.response().writtenBy(IncidentResponse.Author.DEBUG_PAGE)) {
      history.add(dossier(incident));
    }
  }

  @Override
  public void respondWithPage(IncidentState incident) {
    Dossier model = dossier(incident);
    DebugPages.Page page =
        pages().incident(model, setup.debug ? historyPath(incident.facts().channel()) : "");
    incident.response().setHeader("Content-Security-Policy", page.policy());
    incident
        .response()
        .offerBody(
            BuiltInFormat.HTML.contentType(), page.html(), IncidentResponse.Author.DEBUG_PAGE);
    if (setup.debug) {
      history.add(model);
    }
  }

  /** Returns the address of the incident's page, or null if it has none. */
  @Nullable String link(IncidentState incident) {
    if (!setup.debug || !incident.portHas(Port.Trait.SPEAKS_HTTP)) {
      return null;
    }
    Matcher site = Pattern.compile("https?://[\\w.:\\[\\]-]+(?=/)").matcher(incident.facts().url());
    return (site.lookingAt() ? site.group() : "")
        + historyPath(incident.facts().channel())
        + "/"
        + incident.id();
  }

  /**
   * Answers a request for the list or for a page. The id only ever selects among kept incidents.
   */
  Optional<OutcomeData> serve(Channel request) {
    String base = setup.settings.text(Setting.HISTORY_PATH);
    String path = request.path();
    if (!path.equals(base) && !path.startsWith(base + "/")) {
      return Optional.empty();
    }
    String id = path.substring(Math.min(path.length(), base.length() + 1));
    Dossier found = history.find(id);
    boolean missed = found == null && !id.isEmpty();
    DebugPages.Page page =
        found != null
            ? pages().incident(found, historyPath(request))
            : pages().list(history.newestFirst(), historyPath(request), missed);
    return Optional.of(
        OutcomeData.plain(
            found != null ? id : "",
            missed ? 404 : 200,
            Action.DISCARD,
            Map.of(
                "Content-Security-Policy",
                page.policy(),
                "Cache-Control",
                "no-store",
                "X-Content-Type-Options",
                "nosniff"),
            BuiltInFormat.HTML.contentType(),
            page.html()));
  }

  @Override
  public Map<String, @Nullable Object> member(IncidentState incident) {
    return DebugMember.of(incident, link(incident), incident.hints());
  }

  @Override
  public String report(IncidentState incident, Terminal terminal) {
    // A dying thread must show no less than the JVM would have.
    boolean whole = incident.portHas(Port.Trait.REPLACES_JVM_TRACE);
    TraceOutline outline = TraceOutline.of(incident.facts().snapshot().top());
    Frame focus = outline.focus();
    Map<String, String> closing = new LinkedHashMap<>();
    incident
        .text()
        .fieldErrors()
        .forEach(
            error ->
                closing.merge(
                    "field " + error.field(),
                    error.message(),
                    (first, next) -> first + "; " + next));
    if (!incident.facts().context().isEmpty()) {
      closing.put("context", Text.line(incident.facts().context().toString()));
    }
    if (incident.code() != null) {
      closing.put("code", incident.code());
    }
    closing.put(
        whole ? "thread" : "result", whole ? incident.origin() : incident.port().result(incident));
    String link = link(incident);
    if (link != null) {
      closing.put("page", link);
    }
    closing.put("incident", incident.id());
    return new ConsoleReport(terminal)
        .throwables(outline)
        .source(
            focus == null
                ? null
                : sources.snippet(focus.element(), SNIPPET_RADIUS, incident.facts().masker()))
        .frames(outline, whole)
        .hints(incident.hints())
        .finish(closing);
  }

  private Dossier dossier(IncidentState incident) {

    Map<String, Map<String, @Nullable Object>> tables = DebugTables.of(incident);
    Work work = Work.current();
    Map<String, List<String>> lists = new LinkedHashMap<>();
    lists.put(
        "Problems raised before the failure",
        work == null ? List.of() : work.problems().stream().map(incident.facts()::line).toList());
    lists.put("Log lines before the failure", incident.facts().logLines());
    boolean page = incident.format() == Format.HTML && incident.response().body() == null;
    String productionPage = page ? productionPages.page(incident) : "";
    incident.facts().snapshot().settle();
    return new Dossier(
        incident.id(),
        incident.time(),
        Text.words(incident.port()),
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
        DebugTables.curl(incident, tables),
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
    String forward = productionPages.forward(incident);
    return out
        + "\n"
        + (incident.response().writtenBy(IncidentResponse.Author.HANDLER)
            ? incident.response().body()
            : switch (incident.format()) {
              case JSON -> Json.write(ProblemDocument.of(incident));
              case XML -> Xml.write(ProblemDocument.of(incident));
              case HTML ->
                  (forward == null ? "An HTML page" : "The view at " + forward)
                      + ", made from:\n"
                      + ProblemDocument.text(incident);
              case TEXT, CONSOLE -> ProblemDocument.text(incident);
              case NONE -> "Nothing more: the response was already committed.";
            });
  }

  private String historyPath(Channel request) {
    return Guarded.ask(request::basePath, "") + setup.settings.text(Setting.HISTORY_PATH);
  }

  private synchronized DebugPages pages() {
    if (pages == null) {
      pages = new DebugPages(sources, setup.settings);
    }
    return pages;
  }
}
