package dev.mishap.internal.debug;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.Channel;
import dev.mishap.internal.incident.Guarded;
import dev.mishap.internal.incident.IncidentFacts;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.mask.OwnSecrets;
import dev.mishap.internal.report.PlatformFacts;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The debug page's tables. */
final class DebugTables {
  private DebugTables() {}

  static Map<String, Map<String, @Nullable Object>> of(IncidentState incident) {
    IncidentFacts facts = incident.facts();
    Map<String, Supplier<? extends Map<String, ?>>> sources = new LinkedHashMap<>();
    sources.put("Exception context", incident.facts()::context);
    sources.put(
        incident.portHas(Port.Trait.SPEAKS_HTTP) ? "Request" : "Details",
        incident.facts()::details);
    sources.put("Query", () -> query(facts.query()));
    sources.put("Form", () -> form(incident.facts().channel()));
    sources.put("Headers", () -> headers(facts));
    sources.putAll(Guarded.ask(incident.facts().channel()::tables, Map.of()));
    sources.put("MDC", incident.facts()::mdc);
    sources.putAll(incident.response().tables());
    sources.put(
        "Thread",
        () ->
            new TreeMap<>(
                Map.of(
                    "name",
                    incident.thread(),
                    "daemon",
                    Thread.currentThread().isDaemon(),
                    "interrupted",
                    Thread.currentThread().isInterrupted())));
    sources.put("JVM", () -> PlatformFacts.describe(facts.settings()));
    if (facts.settings().flag(Setting.SHOW_ENVIRONMENT)) {
      sources.put("Environment", () -> new TreeMap<>(System.getenv()));
    }
    Map<String, Map<String, @Nullable Object>> tables = new LinkedHashMap<>();
    sources.forEach(
        (title, source) -> {
          try {
            tables.put(facts.line(title), facts.masked(source.get()));
          } catch (Throwable e) {
            tables.put(
                facts.line(title),
                Map.of("(not shown)", "Reading this table threw " + e.getClass().getName()));
          }
        });
    return tables;
  }

  private static Map<String, Object> form(Channel channel) {
    Map<String, Object> form = new LinkedHashMap<>();
    channel
        .form()
        .forEach((name, values) -> form.put(name, values.size() == 1 ? values.get(0) : values));
    return form;
  }

  static Map<String, String> headers(IncidentFacts facts) {
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    facts
        .channel()
        .headerNames()
        .forEach(name -> headers.put(name, requireNonNullElse(facts.header(name), "")));
    return headers;
  }

  static Map<String, String> query(String query) {
    Map<String, String> parameters = new LinkedHashMap<>();
    for (String pair : Text.split(query, '&')) {
      String[] parts = pair.split("=", 2);
      parameters.merge(
          OwnSecrets.decode(parts[0]),
          parts.length == 1 ? "" : OwnSecrets.decode(parts[1]),
          (first, next) -> first + ", " + next);
    }
    return parameters;
  }
}
