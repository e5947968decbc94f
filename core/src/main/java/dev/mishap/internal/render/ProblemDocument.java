package dev.mishap.internal.render;

import dev.mishap.exception.FieldError;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Sentence;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The members of an RFC 9457 problem, as plain data. */
public final class ProblemDocument {
  private ProblemDocument() {}

  public static Map<String, @Nullable Object> of(IncidentState incident) {
    Map<String, @Nullable Object> problem = new LinkedHashMap<>();
    problem.put("type", incident.type());
    problem.put("title", incident.text().title());
    problem.put("status", incident.status());
    putIfPresent(problem, "detail", incident.text().message());
    problem.put("instance", "urn:uuid:" + incident.id());
    putIfPresent(problem, "code", incident.code());
    List<Map<String, String>> errors = new ArrayList<>(0);
    List<String> codes = incident.text().fieldCodes();
    for (FieldError error : incident.text().fieldErrors()) {
      Map<String, String> entry = new LinkedHashMap<>();
      entry.put("field", error.field());
      entry.put("message", error.message());
      if (errors.size() < codes.size() && !codes.get(errors.size()).isEmpty()) {
        entry.put("code", codes.get(errors.size()));
      }
      errors.add(entry);
    }
    putIfPresent(problem, "errors", errors.isEmpty() ? null : errors);
    problem.putAll(incident.members());
    return problem;
  }

  /** The same public facts, as {@code text/plain}. */
  public static String text(IncidentState incident) {
    StringBuilder out =
        new StringBuilder()
            .append(incident.status())
            .append(' ')
            .append(incident.text().title())
            .append('\n');
    String message = incident.text().message();
    if (message != null) {
      out.append(Text.line(message)).append('\n');
    }
    for (FieldError error : incident.text().fieldErrors()) {
      out.append("  ").append(error.field()).append(": ").append(error.message()).append('\n');
    }
    if (incident.code() != null) {
      out.append(Text.line(Sentence.CODE.toReaderOf(incident)))
          .append(' ')
          .append(incident.code())
          .append('\n');
    }
    return out.append(Text.line(Sentence.REFERENCE.toReaderOf(incident)))
        .append(' ')
        .append(incident.id())
        .append('\n')
        .toString();
  }

  public static void putIfPresent(
      Map<String, @Nullable Object> map, String name, @Nullable Object value) {
    if (value != null) {
      map.put(name, value);
    }
  }
}
