package dev.mishap;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.exception.FieldError;
import dev.mishap.internal.incident.Field;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The members of an RFC 9457 problem, as plain data. */
final class ProblemDocument {
  private ProblemDocument() {}

  static Map<String, @Nullable Object> of(Incident incident) {
    Map<String, @Nullable Object> problem = new LinkedHashMap<>();
    problem.put("type", requireNonNullElse(incident.decisions.text(Field.TYPE), "about:blank"));
    problem.put("title", incident.title());
    problem.put("status", incident.status());
    putIfPresent(problem, "detail", incident.publicMessage());
    problem.put("instance", "urn:uuid:" + incident.id());
    putIfPresent(problem, "code", incident.code());
    List<Map<String, String>> errors = new ArrayList<>(0);
    for (FieldError error : incident.fieldErrors()) {
      errors.add(new TreeMap<>(Map.of("field", error.field(), "message", error.message())));
    }
    putIfPresent(problem, "errors", errors.isEmpty() ? null : errors);
    problem.putAll(incident.evidence.unmasked(incident.answer.members));

    return problem;
  }

  /** The same public facts, as {@code text/plain}. */
  static String text(Incident incident) {
    StringBuilder out =
        new StringBuilder()
            .append(incident.status())
            .append(' ')
            .append(incident.title())
            .append('\n');
    String message = incident.publicMessage();
    if (message != null) {
      out.append(Text.line(message)).append('\n');
    }
    for (FieldError error : incident.fieldErrors()) {
      out.append("  ").append(error.field()).append(": ").append(error.message()).append('\n');
    }
    if (incident.code() != null) {
      out.append("Code: ").append(incident.code()).append('\n');
    }
    return out.append("Reference: ").append(incident.id()).append('\n').toString();
  }

  static void putIfPresent(Map<String, @Nullable Object> map, String name, @Nullable Object value) {
    if (value != null) {
      map.put(name, value);
    }
  }
}
