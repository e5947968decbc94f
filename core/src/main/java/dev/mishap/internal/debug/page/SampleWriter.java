package dev.mishap.internal.debug.page;

import dev.mishap.Sample;
import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.inspect.Variable;
import dev.mishap.internal.render.Json;
import dev.mishap.internal.snapshot.TraceOutline;
import dev.mishap.internal.text.Text;
import dev.mishap.internal.variables.MaskedVariable;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns the debug page's model into plain data. Users' databases hold this format, so a key may be
 * added, but none may change its meaning. A key whose value is empty or false is left out.
 */
public final class SampleWriter {
  private final SizeBudget budget;

  private SampleWriter(SizeBudget budget) {
    this.budget = budget;
  }

  /** Shortens the lists and the texts until the JSON has at most this many bytes. */
  public static Sample write(DebugPageModel incident, int maxBytes) {
    for (SizeBudget budget = SizeBudget.FULL; ; budget = budget.smaller()) {
      Map<String, Object> data = new SampleWriter(budget).sample(incident);
      String json = Json.write(data);
      if (Text.fits(json, maxBytes) || budget.items() == 0) {
        return new SampleReader(data, json);
      }
    }
  }

  private Map<String, Object> sample(DebugPageModel incident) {
    Map<String, Object> tables = new LinkedHashMap<>();
    incident.tables().forEach((title, rows) -> put(tables, title, table(rows)));
    Map<String, Object> lists = new LinkedHashMap<>();
    incident.lists().forEach((title, lines) -> put(lists, title, each(lines, budget::cut)));

    Map<String, Object> data = new LinkedHashMap<>();
    put(data, "id", incident.id());
    put(data, "origin", incident.origin());
    put(data, "code", incident.code());
    put(data, "result", incident.result());
    put(data, "failure", failure(incident.top()));
    put(data, "hints", each(incident.hints(), it -> texts(List.of(it.problem(), it.advice()))));
    put(data, "trail", each(incident.trail(), this::texts));
    put(data, "tables", tables);
    put(data, "lists", lists);
    put(data, "answer", budget.cut(incident.production()));
    put(data, "curl", budget.command(incident.curl()));
    put(data, "withoutVariables", each(framesWithoutVariables(incident), budget::cut));
    return data;
  }

  private static List<String> framesWithoutVariables(DebugPageModel incident) {
    return TraceOutline.entriesOf(incident.top()).stream()
        .flatMap(entry -> entry.failure().frames().stream())
        .filter(frame -> frame.application() && incident.hasNoVariables().test(frame))
        .map(Frame::toString)
        .distinct()
        .toList();
  }

  private Map<String, Object> table(Map<String, @Nullable Object> rows) {
    Map<String, Object> table = new LinkedHashMap<>();
    for (String key : budget.first(List.copyOf(rows.keySet()), cut -> cut)) {
      table.put(key, budget.cut(Objects.toString(rows.get(key), "")));
    }
    return table;
  }

  private Map<String, Object> failure(Failure failure) {
    String message = failure.message();
    String description = failure.description();
    Failure cause = failure.cause();
    int omitted = failure.frames().size() - budget.items();
    Map<String, Object> data = new LinkedHashMap<>();
    put(data, "type", failure.type());
    put(data, "message", message == null ? null : budget.cut(message));
    if (description != null && !description.equals(message)) {
      put(data, "description", budget.cut(description));
    }
    put(data, "circular", failure.circular());
    put(data, "frames", each(failure.frames(), this::frame));
    put(data, "cut", omitted > 0 ? Text.count(omitted, "frame") + " omitted" : failure.cut());
    put(data, "suppressed", each(failure.suppressed(), this::failure));
    put(data, "cause", cause == null ? null : failure(cause));
    return data;
  }

  private Map<String, Object> frame(Frame frame) {
    StackTraceElement element = frame.element();
    Map<String, Object> data = new LinkedHashMap<>();
    put(data, "class", element.getClassName());
    put(data, "method", element.getMethodName());
    put(data, "file", element.getFileName());
    put(data, "line", element.getLineNumber());
    put(data, "application", frame.application());
    put(data, "comments", each(frame.comments(), budget::cut));
    put(data, "cut", frame.cut());
    put(data, "variables", each(frame.variables(), this::variable));
    return data;
  }

  private Map<String, Object> variable(Variable variable) {
    Map<String, Object> data = new LinkedHashMap<>();
    put(data, "name", variable.name());
    put(data, "type", variable.type());
    put(data, "value", budget.cut(variable.value()));
    // The members are the first thing to go, as the value is their summary.
    if (budget.equals(SizeBudget.FULL)) {
      put(data, "members", each(variable.members(), this::variable));
      put(data, "omitted", MaskedVariable.omittedFrom(variable));
    }
    return data;
  }

  private List<String> texts(List<String> texts) {
    return texts.stream().map(budget::cut).toList();
  }

  private <T, R> List<R> each(List<T> items, Function<T, R> convert) {
    return items.isEmpty() ? List.of() : items.stream().limit(budget.items()).map(convert).toList();
  }

  private static void put(Map<String, Object> data, String key, @Nullable Object value) {
    if (value != null
        && !value.equals("")
        && !value.equals(false)
        && !(value instanceof Collection<?> list && list.isEmpty())
        && !(value instanceof Map<?, ?> map && map.isEmpty())) {
      data.put(key, value);
    }
  }
}
