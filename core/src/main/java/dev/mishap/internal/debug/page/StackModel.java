package dev.mishap.internal.debug.page;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.inspect.Variable;
import dev.mishap.internal.debug.source.Snippet;
import dev.mishap.internal.debug.source.SourceFinder;
import dev.mishap.internal.snapshot.TraceOutline;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.variables.Agent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The throwables, their frames and the source panels, as the template reads them. Used once. */
final class StackModel {
  /** What all snippets may take together. Application frames are served first. */
  private static final int SOURCE_BYTES = 140 * 1024;

  private final Map<List<?>, Map<String, Object>> panels = new LinkedHashMap<>();
  private final Map<List<?>, Frame> frames = new LinkedHashMap<>();
  private final DebugPageModel incident;
  private final TraceOutline outline;
  private final SizeBudget budget;

  StackModel(DebugPageModel incident, SizeBudget budget) {
    this.incident = incident;
    this.outline = TraceOutline.of(incident.top());
    this.budget = budget;
  }

  /** Without a finder, the frames have no source code, and nothing says that it is missing. */
  void addTo(Map<String, Object> model, @Nullable SourceFinder sources, Editor editor) {
    List<TraceOutline.Entry> entries = outline.entries();
    Failure root = incident.top().root();
    List<TraceOutline.Entry> kept =
        new ArrayList<>(entries.subList(0, Math.min(entries.size(), budget.items())));
    entries.stream().skip(kept.size()).filter(entry -> entry.failure() == root).forEach(kept::add);
    model.put(
        "throwables",
        kept.stream().map(entry -> throwable(entry, entry.failure() == root)).toList());
    model.put(
        "throwablesCut",
        kept.size() < entries.size()
            ? Text.count(entries.size() - kept.size(), "throwable") + " omitted"
            : "");
    addSource(sources, editor);
    model.put("suggestsAgent", !Agent.isRunning() && incident.unmapped() == null);
    model.put("anyVariables", frames.values().stream().anyMatch(it -> !it.variables().isEmpty()));
    model.put("panels", List.copyOf(panels.values()));
  }

  private Map<String, Object> throwable(TraceOutline.Entry entry, boolean root) {
    Failure failure = entry.failure();
    List<Frame> all = failure.frames();
    List<Frame> shown = all.subList(0, Math.min(all.size(), budget.items()));
    Map<String, Object> model = new HashMap<>();
    model.put(
        "relation",
        failure.circular()
            ? "Circular reference"
            : root && failure != incident.top() ? "Root cause" : entry.relation());
    model.put("nested", entry.depth() > 0);
    model.put("open", root || all.contains(outline.focus()));
    model.put("name", Text.simpleName(failure.type()));
    model.put("type", failure.type());
    model.put("message", budget.cut(requireNonNullElse(failure.description(), "")));
    model.put(
        "cut",
        Stream.of(
                shown.size() < all.size()
                    ? Text.count(all.size() - shown.size(), "frame") + " omitted"
                    : null,
                failure.cut())
            .filter(Objects::nonNull)
            .collect(Collectors.joining(", ")));
    model.put(
        "runs",
        TraceOutline.runs(shown).stream()
            .map(
                run ->
                    Map.of(
                        "folded",
                        !run.get(0).application() && run.size() > 1,
                        "open",
                        run.contains(outline.focus()),
                        "count",
                        run.size(),
                        "libraries",
                        TraceOutline.libraries(run),
                        "frames",
                        run.stream().map(this::link).toList()))
            .toList());
    return model;
  }

  /** Causes share most of their frames, so equal frames share a panel. */
  private Map<String, Object> link(Frame frame) {
    List<?> key = List.of(frame.toString(), frame.comments(), frame.variables());
    StackTraceElement element = frame.element();
    Map<String, Object> panel =
        panels.computeIfAbsent(
            key,
            absent ->
                new HashMap<>(
                    Map.of(
                        "panel",
                        "f" + panels.size(),
                        "class",
                        element.getClassName(),
                        "method",
                        element.getMethodName(),
                        "selected",
                        false,
                        "code",
                        "",
                        "editor",
                        "",
                        "stale",
                        false,
                        "place",
                        place(element),
                        "comments",
                        frame.comments().stream().map(budget::cut).toList())));
    frames.putIfAbsent(key, frame);
    boolean selected = frame == outline.focus();
    if (selected) {
      panel.put("selected", true);
    }
    return Map.of(
        "panel",
        requireNonNull(panel.get("panel")),
        "application",
        frame.application(),
        "selected",
        selected,
        "commented",
        !frame.comments().isEmpty(),
        "call",
        Text.simpleName(element.getClassName()) + "." + element.getMethodName(),
        "place",
        place(element),
        "cut",
        requireNonNullElse(frame.cut(), ""));
  }

  private void addSource(@Nullable SourceFinder sources, Editor editor) {
    List<List<?>> keys = new ArrayList<>(frames.keySet());
    keys.sort(
        Comparator.comparing(
                (List<?> key) ->
                    !Boolean.TRUE.equals(requireNonNull(panels.get(key)).get("selected")))
            .thenComparing(key -> !requireNonNull(frames.get(key)).application()));
    long own = frames.values().stream().filter(Frame::application).count();
    int left = Math.min(SOURCE_BYTES, budget.items() * 1024);
    VariablesModel variables = new VariablesModel(budget);
    for (int i = 0; i < keys.size(); i++) {
      Frame frame = requireNonNull(frames.get(keys.get(i)));
      Map<String, Object> panel = requireNonNull(panels.get(keys.get(i)));
      panel.put(
          "absent",
          sources == null
              ? ""
              : left > 0 ? whyNoSource(frame) : "The source is left out, to keep the page small.");
      List<Map<String, Object>> tree = variables.tree(frame.variables());
      panel.put("variables", tree);
      panel.put("hasVariables", !tree.isEmpty());
      panel.put("noVariables", tree.isEmpty() ? whyNoVariables(frame, sources == null) : "");
      int radius =
          i == 0 || (i < own && own <= 20) || keys.size() <= 40 ? 10 : keys.size() <= 70 ? 6 : 4;
      // The values should be in sight without scrolling.
      radius = tree.isEmpty() ? radius : Math.min(radius, 6);
      Snippet snippet =
          left > 0 && sources != null
              ? sources.snippet(frame.element(), radius, incident.masker())
              : null;
      if (snippet != null) {
        String code = markup(snippet, tree.isEmpty() ? List.of() : frame.variables());
        left -= code.length();
        panel.putAll(
            Map.of(
                "code",
                code,
                "stale",
                snippet.stale(),
                "place",
                snippet.label(),
                "editor",
                snippet.editable() ? editor.link(snippet.place(), snippet.failing()) : ""));
      }
    }
  }

  private String whyNoSource(Frame frame) {
    return incident.unmapped() != null && !frame.application()
        ? "No route took this request, so none of your code has failed."
        : "No source was found for this frame.";
  }

  private String whyNoVariables(Frame frame, boolean alone) {
    if (!frame.variables().isEmpty()) {
      return "The values are left out, to keep the page small.";
    }
    if (incident.hasNoVariables().test(frame)) {
      return "This frame has no arguments or local variables.";
    }
    return alone || (frame.application() && Agent.isRunning())
        ? "No values were recorded in this frame."
        : "";
  }

  /**
   * Built here with one-letter tags, as a template would make it several times larger and slower.
   */
  private static String markup(Snippet snippet, List<Variable> variables) {
    StringBuilder out = new StringBuilder();
    for (Snippet.Line line : snippet.lines()) {
      String row = line.number() == snippet.failing() ? "mark" : "span";
      out.append('<').append(row).append(" data-n=").append(line.number()).append('>');
      for (Snippet.Token token : line.tokens()) {
        String tag =
            switch (token.kind()) {
              case KEYWORD -> "b";
              case TYPE -> "u";
              case LITERAL -> "q";
              case COMMENT -> "i";
              case PLAIN -> "";
            };
        out.append(
            tag.isEmpty()
                ? Text.markup(token.text())
                : "<" + tag + ">" + Text.markup(token.text()) + "</" + tag + ">");
      }
      out.append("\n</").append(row).append('>');
      if (line.number() == snippet.failing()) {
        out.append(VariablesModel.beside(line, variables));
      }
    }
    return out.toString();
  }

  private static String place(StackTraceElement element) {
    return element.isNativeMethod()
        ? "native"
        : requireNonNullElse(element.getFileName(), "unknown file")
            + (element.getLineNumber() > 0 ? ":" + element.getLineNumber() : "");
  }
}
