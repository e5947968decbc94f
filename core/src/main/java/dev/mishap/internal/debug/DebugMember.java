package dev.mishap.internal.debug;

import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.inspect.Hint;
import dev.mishap.inspect.Variable;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.render.ProblemDocument;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code debug} member of a problem document. */
final class DebugMember {
  private final int membersUntil;
  private int budget;
  private int valuesBudget;

  private DebugMember(int budget) {
    this.budget = budget;
    this.valuesBudget = budget / 2;
    this.membersUntil = budget / 6;
  }

  static Map<String, @Nullable Object> of(
      IncidentState incident, @Nullable String page, List<Hint> hints) {
    Map<String, @Nullable Object> debug = new LinkedHashMap<>();
    ProblemDocument.putIfPresent(debug, "page", page);
    ProblemDocument.putIfPresent(
        debug, "hints", hints.isEmpty() ? null : hints.stream().map(Hint::toString).toList());
    // An eighth, because escaping can make one character six.
    debug.put(
        "exception",
        new DebugMember(incident.facts().settings().number(Setting.LIMIT_PAGE) / 8)
            .describe(incident.failure()));
    ProblemDocument.putIfPresent(
        debug, "context", incident.facts().context().isEmpty() ? null : incident.facts().context());
    debug.put(
        "trail",
        incident.trail().stream()
            .map(d -> d.field() + " = " + d.value() + " (" + d.by() + ")")
            .toList());
    return debug;
  }

  private Map<String, @Nullable Object> describe(Failure failure) {
    Map<String, @Nullable Object> out = new LinkedHashMap<>();
    out.put("type", failure.type());
    String message = failure.message();
    if (message != null) {
      out.put("message", spend(Text.cut(message, Math.max(budget, 100))));
    }
    String description = failure.description();
    if (description != null && !description.equals(message)) {
      out.put("description", spend(Text.cut(description, Math.max(budget, 100))));
    }
    ProblemDocument.putIfPresent(out, "circular", failure.circular() ? true : null);
    List<String> frames = new ArrayList<>();
    List<Map<String, Object>> values = new ArrayList<>();
    for (Frame frame : failure.frames()) {
      if (budget <= 0) {
        frames.add("... further frames omitted");
        break;
      }
      if (!frame.variables().isEmpty() && valuesBudget > 0) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("frame", frames.size());
        entry.put("at", frame.toString());
        entry.put("values", describe(frame.variables()));
        values.add(entry);
      }
      frames.add(
          spend(
              frame
                  + (frame.comments().isEmpty()
                      ? ""
                      : " // " + Text.line(String.join("; ", frame.comments())))));
      if (frame.cut() != null) {
        frames.add(spend("... " + Text.line(frame.cut())));
      }
    }
    out.put("frames", frames);
    ProblemDocument.putIfPresent(out, "variables", values.isEmpty() ? null : values);
    ProblemDocument.putIfPresent(out, "cut", failure.cut());
    Failure cause = failure.cause();
    if (cause != null) {
      out.put("cause", describe(cause));
    }
    if (!failure.suppressed().isEmpty()) {
      out.put("suppressed", failure.suppressed().stream().map(this::describe).toList());
    }
    return out;
  }

  /** Values have a budget of their own, whose last third is kept from members. */
  private List<Map<String, Object>> describe(List<Variable> variables) {
    List<Map<String, Object>> out = new ArrayList<>();
    for (Variable variable : variables) {
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("name", variable.name());
      entry.put("type", variable.type());
      entry.put("value", variable.value());
      valuesBudget -= 16 + variable.name().length() + variable.value().length();
      if (!variable.members().isEmpty() && valuesBudget > membersUntil) {
        entry.put("members", describe(variable.members()));
      }
      out.add(entry);
    }
    return out;
  }

  private String spend(String text) {
    budget -= text.length();
    return text;
  }
}
