package dev.mishap;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.inspect.Frame;
import dev.mishap.internal.console.ConsoleReport;
import dev.mishap.internal.console.Terminal;
import dev.mishap.internal.http.Statuses;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.page.DebugPages;
import dev.mishap.internal.page.Dossier;
import dev.mishap.internal.page.History;
import dev.mishap.internal.render.Json;
import dev.mishap.internal.render.Xml;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.snapshot.TraceOutline;
import dev.mishap.internal.source.SourceFinder;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.work.Work;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What debug mode adds: source, the page, the report and the history. Made on first use. */
final class Debugger {
  private static final int SNIPPET_RADIUS = 3;

  final SourceFinder sources;
  private final Setup setup;
  private final History history;
  private final PageRenderer productionPages;
  private @Nullable DebugPages pages;

  Debugger(Setup setup) {
    this.setup = setup;
    this.sources = new SourceFinder(setup.settings.list(Setting.SOURCE_ROOTS), setup.loader);
    this.history = new History(setup.settings.number(Setting.HISTORY_SIZE));
    this.productionPages = new PageRenderer(setup);
  }

  void remember(Incident incident) {
    history.add(dossier(incident));
  }

  void respondWithPage(Incident incident) {
    DebugPages.Page page =
        pages().incident(dossier(incident), setup.debug ? historyPath(incident.channel()) : "");
    incident.answer.headers.put("Content-Security-Policy", page.policy());
    incident.respond(Renderer.HTML, page.html());
  }

  /** Returns the address of the incident's page, or null if it has none. */
  @Nullable String link(Incident incident) {
    if (!setup.debug || incident.kind() != Channel.Kind.HTTP) {
      return null;
    }
    Matcher site =
        Pattern.compile("https?://[\\w.:\\[\\]-]+(?=/)")
            .matcher(Evidence.ask(incident.channel()::url, ""));
    return (site.lookingAt() ? site.group() : "")
        + historyPath(incident.channel())
        + "/"
        + incident.id();
  }

  /**
   * Answers a request for the list or for a page. The id only ever selects among kept incidents.
   */
  Optional<Outcome> serve(Channel request) {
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
        new Outcome(
            found != null ? id : "",
            missed ? 404 : 200,
            1,
            null,
            Action.DISCARD,
            Duration.ZERO,
            Map.of(
                "Content-Security-Policy",
                page.policy(),
                "Cache-Control",
                "no-store",
                "X-Content-Type-Options",
                "nosniff"),
            Renderer.HTML,
            page.html(),
            null,
            false));
  }

  String report(Incident incident, Terminal terminal) {
    // A dying thread must show no less than the JVM would have.
    boolean whole = incident.kind() == Channel.Kind.THREAD;
    TraceOutline outline = TraceOutline.of(incident.evidence.snapshot().top());
    Frame focus = outline.focus();
    Map<String, String> facts = new LinkedHashMap<>();
    incident
        .fieldErrors()
        .forEach(
            error ->
                facts.merge(
                    "field " + error.field(),
                    error.message(),
                    (first, next) -> first + "; " + next));
    if (!incident.context().isEmpty()) {
      facts.put("context", Text.line(incident.context().toString()));
    }
    if (incident.code() != null) {
      facts.put("code", incident.code());
    }
    facts.put(whole ? "thread" : "result", whole ? incident.origin() : result(incident));
    String link = link(incident);
    if (link != null) {
      facts.put("page", link);
    }
    facts.put("incident", incident.id());
    return new ConsoleReport(terminal)
        .throwables(outline)
        .source(
            focus == null
                ? null
                : sources.snippet(focus.element(), SNIPPET_RADIUS, incident.evidence.masker()))
        .frames(outline, whole)
        .hints(Hints.of(incident, setup))
        .finish(facts);
  }

  private Dossier dossier(Incident incident) {
    if (incident.answer.dossier == null) {
      Map<String, Map<String, @Nullable Object>> tables = DebugTables.of(incident);
      Work work = Work.current();
      Map<String, List<String>> lists = new LinkedHashMap<>();
      lists.put(
          "Problems raised before the failure",
          work == null
              ? List.of()
              : work.problems().stream().map(incident.evidence::line).toList());
      lists.put("Log lines before the failure", incident.logLines());
      boolean page = incident.format() == Format.HTML && incident.answer.body == null;
      String productionPage = page ? productionPages.page(incident) : "";
      incident.evidence.snapshot().settle();
      incident.answer.dossier =
          new Dossier(
              incident.id(),
              incident.time(),
              Text.words(incident.kind()),
              incident.origin(),
              result(incident),
              incident.status() >= 500,
              requireNonNullElse(incident.code(), ""),
              incident.evidence.snapshot().top(),
              incident.failure(),
              Hints.of(incident, setup),
              incident.trail().stream()
                  .map(step -> List.of(step.field(), step.value(), step.by()))
                  .toList(),
              tables,
              lists,
              incident.evidence.masker().mask(production(incident)),
              incident.evidence.masker().mask(productionPage),
              DebugTables.curl(incident, tables),
              incident.evidence.masker());
    }
    return incident.answer.dossier;
  }

  private String production(Incident incident) {
    if (incident.kind() != Channel.Kind.HTTP) {
      return incident.kind() == Channel.Kind.CLI
          ? ConsoleRenderer.summary(incident, setup, Terminal.REMOTE)
          : "";
    }
    String redirect = incident.decisions.text(Field.REDIRECT);
    if (redirect != null) {
      return "HTTP 303\nLocation: " + redirect;
    }
    StringBuilder out =
        new StringBuilder("HTTP " + incident.status() + "\nIncident-Id: " + incident.id() + "\n");
    incident
        .decisions
        .headers()
        .forEach((name, value) -> out.append(name).append(": ").append(value).append('\n'));
    String forward = productionPages.forward(incident);
    return out
        + "\n"
        + (incident.answer.byHandler
            ? incident.answer.body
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

  private static String result(Incident incident) {
    return switch (incident.kind()) {
      case HTTP -> incident.status() + " " + Statuses.title(incident.status());
      case CLI -> "exit " + incident.exitCode();
      case QUEUE -> Text.words(incident.action());
      case THREAD -> "uncaught";
      case TASK, REPORT -> "reported";
    };
  }

  private String historyPath(Channel request) {
    return Evidence.ask(request::basePath, "") + setup.settings.text(Setting.HISTORY_PATH);
  }

  private synchronized DebugPages pages() {
    if (pages == null) {
      pages = new DebugPages(sources, setup.settings);
    }
    return pages;
  }
}
