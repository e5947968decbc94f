package dev.mishap.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.samskivert.mustache.Template;
import dev.mishap.inspect.Failure;
import dev.mishap.internal.render.Templates;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.source.SourceFinder;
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

  public DebugPages(SourceFinder sources, Settings settings) {
    this.sources = sources;
    this.editor = Editor.of(settings);
    this.limit = settings.number(Setting.LIMIT_PAGE);
  }

  /** The history's address is empty if it is not served. */
  public Page incident(Dossier dossier, String history) {
    for (Allowance allowance = Allowance.FULL; ; allowance = allowance.smaller()) {
      Page page = render(incidentPage, model(dossier, allowance), history);
      if (page.html().length() < limit / 3
          || page.html().getBytes(UTF_8).length <= limit
          || allowance.items() == 0) {
        return page;
      }
    }
  }

  public Page list(List<Dossier> dossiers, String history, boolean missed) {
    return render(
        listPage,
        new HashMap<>(
            Map.of(
                "missed",
                missed,
                "empty",
                dossiers.isEmpty(),
                "incidents",
                dossiers.stream().map(dossier -> heading(dossier, new Allowance(6))).toList())),
        history);
  }

  private Page render(Template template, Map<String, Object> model, String history) {
    byte[] bytes = new byte[16];
    random.nextBytes(bytes);
    String nonce = HexFormat.of().formatHex(bytes);
    model.putAll(Map.of("nonce", nonce, "style", style, "script", script, "history", history));
    return new Page(
        template.execute(model),
        "default-src 'none'; style-src 'nonce-"
            + nonce
            + "'; script-src 'nonce-"
            + nonce
            + "'; img-src data:; base-uri 'none'; form-action 'none'");
  }

  private static Map<String, Object> heading(Dossier dossier, Allowance allowance) {
    String type = dossier.failure().type();
    return new HashMap<>(
        Map.of(
            "id",
            dossier.id(),
            "time",
            dossier.time().truncatedTo(java.time.temporal.ChronoUnit.SECONDS).toString(),
            "kind",
            dossier.kind(),
            "origin",
            dossier.origin(),
            "result",
            dossier.result(),
            "serious",
            dossier.serious(),
            "errorCode",
            dossier.code(),
            "package",
            type.substring(0, type.lastIndexOf('.') + 1),
            "name",
            Text.simpleName(type),
            "message",
            allowance.cut(requireNonNullElse(dossier.failure().message(), ""))));
  }

  private Map<String, Object> model(Dossier dossier, Allowance allowance) {
    Map<String, Object> model = heading(dossier, allowance);
    Failure root = dossier.failure().root();
    model.put("long", requireNonNullElse(dossier.failure().message(), "").length() > 90);
    model.put(
        "root",
        root == dossier.failure()
            ? false
            : Map.of(
                "name",
                Text.simpleName(root.type()),
                "message",
                allowance.cut(requireNonNullElse(root.message(), ""))));
    model.put(
        "hints",
        dossier.hints().stream()
            .map(
                hint ->
                    Map.of(
                        "problem",
                        allowance.cut(hint.problem()),
                        "advice",
                        allowance.cut(hint.advice())))
            .toList());
    model.put(
        "trail",
        allowance.first(dossier.trail(), cut -> List.of(cut, "", "")).stream()
            .map(
                row ->
                    Map.of(
                        "field", row.get(0), "value", allowance.cut(row.get(1)), "by", row.get(2)))
            .toList());
    model.put(
        "tables",
        dossier.tables().entrySet().stream()
            .filter(table -> !table.getValue().isEmpty())
            .map(
                table -> Map.of("title", table.getKey(), "rows", rows(table.getValue(), allowance)))
            .toList());
    model.put(
        "emptyTables",
        dossier.tables().entrySet().stream()
            .filter(table -> table.getValue().isEmpty())
            .map(Map.Entry::getKey)
            .collect(Collectors.joining(", ")));
    model.put(
        "lists",
        dossier.lists().entrySet().stream()
            .filter(list -> !list.getValue().isEmpty())
            .map(
                list ->
                    Map.of(
                        "title",
                        list.getKey(),
                        "text",
                        allowance.cut(String.join("\n", list.getValue()))))
            .toList());
    model.put("production", allowance.cut(dossier.production()));
    model.put("productionPage", allowance.cut(dossier.productionPage()));
    model.put("curl", allowance.cut(dossier.curl()));
    model.put("trace", allowance.cut(dossier.top().trace()));
    model.put("markdown", allowance.cut(Markdown.summary(dossier)));
    new StackModel(dossier, allowance).addTo(model, sources, editor);
    return model;
  }

  private static List<Map<String, String>> rows(
      Map<String, @Nullable Object> table, Allowance allowance) {
    return allowance.first(
        table.entrySet().stream()
            .map(
                row ->
                    Map.of(
                        "key",
                        row.getKey(),
                        "value",
                        allowance.cut(Objects.toString(row.getValue(), ""))))
            .toList(),
        cut -> Map.of("key", cut, "value", ""));
  }
}
