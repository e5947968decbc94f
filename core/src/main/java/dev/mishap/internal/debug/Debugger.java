package dev.mishap.internal.debug;

import dev.mishap.Action;
import dev.mishap.Channel;
import dev.mishap.Sample;
import dev.mishap.inspect.Frame;
import dev.mishap.internal.debug.page.DebugPageModel;
import dev.mishap.internal.debug.page.DebugPages;
import dev.mishap.internal.debug.page.History;
import dev.mishap.internal.debug.page.HistorySearch;
import dev.mishap.internal.debug.page.SampleWriter;
import dev.mishap.internal.debug.page.StorePages;
import dev.mishap.internal.debug.source.SourceFinder;
import dev.mishap.internal.http.Statuses;
import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.incident.IncidentResponse;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.render.BuiltInFormat;
import dev.mishap.internal.render.DebugViews;
import dev.mishap.internal.render.OutcomeData;
import dev.mishap.internal.render.PageRenderer;
import dev.mishap.internal.render.Terminal;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.snapshot.TraceOutline;
import dev.mishap.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What debug mode adds: source, the page, the report and the history. Made on first use. */
public final class Debugger implements DebugViews {
  private static final int SNIPPET_RADIUS = 3;

  private final Settings settings;
  private final SourceFinder sources;
  private final DebugPageModels models;
  private final History history;

  /** False where only one channel asked for debug mode. */
  private final boolean keepsHistory;

  private @Nullable DebugPages pages;
  private @Nullable StorePages storePages;

  public Debugger(Settings settings, ClassLoader loader, PageRenderer productionPages) {
    this.settings = settings;
    this.sources = new SourceFinder(settings.list(Setting.SOURCE_ROOTS), loader);
    this.models = new DebugPageModels(productionPages);
    this.history = new History(settings.number(Setting.HISTORY_SIZE));
    this.keepsHistory = settings.flag(Setting.DEBUG);
  }

  /** Adds the incident to the history, unless writing its page already has. */
  public void remember(IncidentState incident) {
    if (!incident.response().writtenBy(IncidentResponse.Author.DEBUG_PAGE)) {
      history.add(models.of(incident));
    }
  }

  /** Copies what the page would show, for a store. It needs no debug mode. */
  public Sample sample(IncidentState incident) {
    return SampleWriter.write(models.of(incident), settings.number(Setting.LIMIT_PAGE));
  }

  @Override
  public void respondWithPage(IncidentState incident) {
    DebugPageModel model = models.of(incident);
    DebugPages.Page page =
        pages().incident(model, keepsHistory ? historyPath(incident.facts().channel()) : "");
    incident.response().setHeader("Content-Security-Policy", page.policy());
    incident
        .response()
        .offerBody(
            BuiltInFormat.HTML.contentType(), page.html(), IncidentResponse.Author.DEBUG_PAGE);
    if (keepsHistory) {
      history.add(model);
    }
  }

  /** Returns the address of the incident's page, or null if it has none. */
  private @Nullable String link(IncidentState incident) {
    if (!keepsHistory || !incident.portHas(Port.Trait.SPEAKS_HTTP)) {
      return null;
    }
    Matcher site = Pattern.compile("https?://[\\w.:\\[\\]-]+(?=/)").matcher(incident.facts().url());
    return (site.lookingAt() ? site.group() : "")
        + historyPath(incident.facts().channel())
        + "/"
        + incident.id();
  }

  /**
   * Answers a request for the list, a search or a page. The id only ever selects among kept
   * incidents.
   */
  public Optional<OutcomeData> serve(Channel request) {
    String base = settings.text(Setting.HISTORY_PATH);
    String path = request.path();
    if (!path.equals(base) && !path.startsWith(base + "/")) {
      return Optional.empty();
    }
    String id = path.substring(base.length());
    boolean byPath = !id.replace("/", "").isEmpty();
    String query = Guarded.ask(() -> request.details().get("query"), "");
    HistorySearch search =
        new HistorySearch(byPath ? "" : DebugTables.query(query).getOrDefault("q", ""));
    List<DebugPageModel> kept = history.newestFirst();
    List<DebugPageModel> named =
        kept.stream().filter((byPath ? new HistorySearch(id) : search)::names).toList();
    // A pasted log line may name two incidents, and then both are listed.
    DebugPageModel found = named.size() == 1 ? named.get(0) : null;
    boolean missed = byPath && named.isEmpty();
    DebugPages.Page page =
        found != null
            ? pages().incident(found, historyPath(request))
            : pages().list(kept, search, historyPath(request), missed);
    return Optional.of(
        OutcomeData.plain(
            found != null ? found.id() : "",
            missed ? 404 : 200,
            missed ? Statuses.title(404) : "OK",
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

  private String historyPath(Channel request) {
    return Guarded.ask(request::basePath, "") + settings.text(Setting.HISTORY_PATH);
  }

  public synchronized StorePages storePages(Masker masker) {
    if (storePages == null) {
      storePages = new StorePages(pages(), masker);
    }
    return storePages;
  }

  private synchronized DebugPages pages() {
    if (pages == null) {
      pages = new DebugPages(sources, settings);
    }
    return pages;
  }
}
