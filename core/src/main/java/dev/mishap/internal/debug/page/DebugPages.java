package dev.mishap.internal.debug.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.samskivert.mustache.Template;
import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Hint;
import dev.mishap.internal.debug.source.SourceFinder;
import dev.mishap.internal.render.Templates;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.snapshot.VariableListing;
import dev.mishap.internal.text.Text;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Renders the debug page and the list of incidents. Safe for several threads. */
public final class DebugPages {
  /** A document, and the Content-Security-Policy that lets only its own style and script run. */
  public record Page(String html, String policy) {}

  private final Template incidentPage = Templates.builtIn("debug");
  private final Template listPage = Templates.builtIn("history");
  private final String style = Templates.resource("debug.css");
  private final String script = Templates.resource("debug.js");
  private final SecureRandom random = new SecureRandom();
  private final SourceFinder sources;
  private final Editor editor;
  private final int limit;
  private final boolean debug;

  public DebugPages(SourceFinder sources, Settings settings) {
    this.sources = sources;
    this.editor = Editor.of(settings);
    this.limit = settings.number(Setting.LIMIT_PAGE);
    this.debug = settings.flag(Setting.DEBUG);
  }

  /** The history's address is empty if it is not served. */
  public Page incident(DebugPageModel incident, String history) {
    for (SizeBudget budget = SizeBudget.FULL; ; budget = budget.smaller()) {
      Map<String, @Nullable Object> model = new HashMap<>(model(incident, budget, sources));
      model.put("history", history);
      Page page = render(incidentPage, model, "'none'");
      if (page.html().length() < limit / 3
          || page.html().getBytes(UTF_8).length <= limit
          || budget.items() == 0) {
        return page;
      }
    }
  }

  /** Lists the incidents that match a search. An empty search matches all. */
  public Page list(
      List<DebugPageModel> incidents, HistorySearch search, String history, boolean missed) {
    List<Map<String, Object>> rows =
        incidents.stream()
            .filter(search::matches)
            .map(incident -> heading(incident, new SizeBudget(6)))
            .toList();
    Map<String, @Nullable Object> model = new HashMap<>();
    model.put("history", history);
    model.put("q", search.text());
    model.put("missed", missed);
    model.put("empty", rows.isEmpty());
    model.put("incidents", rows);
    return render(listPage, model, "'self'");
  }

  /** Returns the model of an incident from a store. It has source code only in debug mode. */
  Map<String, Object> storedModel(DebugPageModel incident) {
    Map<String, Object> model = model(incident, SizeBudget.FULL, debug ? sources : null);
    model.put("stored", true);
    return model;
  }

  /** The policy ends with {@code form-action} and what is given for it. */
  Page render(Template template, Map<String, @Nullable Object> model, String formAction) {
    byte[] bytes = new byte[16];
    random.nextBytes(bytes);
    String nonce = HexFormat.of().formatHex(bytes);
    model.putAll(Map.of("nonce", nonce, "style", style, "script", script));
    return new Page(
        template.execute(model),
        "default-src 'none'; style-src 'nonce-"
            + nonce
            + "'; script-src 'nonce-"
            + nonce
            + "'; img-src data:; base-uri 'none'; form-action "
            + formAction);
  }

  private static Map<String, Object> heading(DebugPageModel incident, SizeBudget budget) {
    Hint unmapped = incident.unmapped();
    // The class and the message of a router's exception would only mislead.
    String type = unmapped != null ? "No route" : incident.failure().type();
    String message = unmapped != null ? unmapped.problem() : incident.failure().description();
    return new HashMap<>(
        Map.of(
            "id",
            incident.id(),
            "time",
            incident.time().truncatedTo(java.time.temporal.ChronoUnit.SECONDS).toString(),
            "kind",
            incident.kind(),
            "origin",
            incident.origin(),
            "result",
            incident.result(),
            "serious",
            incident.serious(),
            "errorCode",
            incident.code(),
            "package",
            type.substring(0, type.lastIndexOf('.') + 1),
            "name",
            Text.simpleName(type),
            "message",
            budget.cut(requireNonNullElse(message, ""))));
  }

  private Map<String, Object> model(
      DebugPageModel incident, SizeBudget budget, @Nullable SourceFinder finder) {
    Map<String, Object> model = heading(incident, budget);
    Failure root = incident.failure().root();
    model.put("long", requireNonNullElse(incident.failure().description(), "").length() > 90);
    model.put(
        "root",
        root == incident.failure()
            ? false
            : Map.of(
                "name",
                Text.simpleName(root.type()),
                "message",
                budget.cut(requireNonNullElse(root.description(), ""))));
    model.put(
        "hints",
        incident.hints().stream()
            .map(
                hint ->
                    Map.of(
                        "problem",
                        hint.equals(incident.unmapped()) ? "" : budget.cut(hint.problem()),
                        "advice",
                        budget.cut(hint.advice())))
            .toList());
    model.put(
        "trail",
        budget.first(incident.trail(), cut -> List.of(cut, "", "")).stream()
            .map(
                row ->
                    Map.of("field", row.get(0), "value", budget.cut(row.get(1)), "by", row.get(2)))
            .toList());
    model.put(
        "tables",
        incident.tables().entrySet().stream()
            .filter(table -> !table.getValue().isEmpty())
            .map(table -> Map.of("title", table.getKey(), "rows", rows(table.getValue(), budget)))
            .toList());
    model.put(
        "emptyTables",
        incident.tables().entrySet().stream()
            .filter(table -> table.getValue().isEmpty())
            .map(Map.Entry::getKey)
            .collect(Collectors.joining(", ")));
    model.put(
        "lists",
        incident.lists().entrySet().stream()
            .filter(list -> !list.getValue().isEmpty())
            .map(
                list ->
                    Map.of(
                        "title",
                        list.getKey(),
                        "text",
                        budget.cut(String.join("\n", list.getValue()))))
            .toList());
    model.put("production", budget.cut(incident.production()));
    model.put("productionPage", budget.cut(incident.productionPage()));
    model.put("curl", budget.command(incident.curl()));
    model.put("trace", budget.cut(incident.top().trace()));
    model.put("markdown", budget.cut(Markdown.summary(incident)));
    model.put("values", String.join("\n", VariableListing.of(incident.top(), budget.items() * 16)));
    new StackModel(incident, budget).addTo(model, finder, editor);
    return model;
  }

  private static List<Map<String, String>> rows(
      Map<String, @Nullable Object> table, SizeBudget budget) {
    return budget.first(
        table.entrySet().stream()
            .map(
                row ->
                    Map.of(
                        "key",
                        row.getKey(),
                        "value",
                        budget.cut(Objects.toString(row.getValue(), ""))))
            .toList(),
        cut -> Map.of("key", cut, "value", ""));
  }
}
