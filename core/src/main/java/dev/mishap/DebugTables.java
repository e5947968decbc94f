package dev.mishap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.internal.mask.OwnSecrets;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.text.Text;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The debug page's tables, and the curl command that is made of them. */
final class DebugTables {
  private static final Set<String> SET_BY_CURL =
      Set.of("host", "content-length", "connection", "accept-encoding", "transfer-encoding");

  private DebugTables() {}

  static Map<String, Map<String, @Nullable Object>> of(Incident incident) {
    Evidence evidence = incident.evidence;
    Map<String, Supplier<? extends Map<String, ?>>> sources = new LinkedHashMap<>();
    sources.put("Exception context", incident::context);
    sources.put(incident.kind() == Channel.Kind.HTTP ? "Request" : "Details", incident::details);
    sources.put("Query", () -> query(evidence.query()));
    sources.put("Form", () -> form(incident.channel()));
    sources.put("Headers", () -> headers(evidence));
    sources.putAll(Evidence.ask(incident.channel()::tables, Map.of()));
    sources.put("MDC", incident::mdc);
    sources.putAll(incident.answer.tables);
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
    sources.put("JVM", () -> Platform.describe(evidence.settings()));
    if (evidence.settings().flag(Setting.SHOW_ENVIRONMENT)) {
      sources.put("Environment", () -> new TreeMap<>(System.getenv()));
    }
    Map<String, Map<String, @Nullable Object>> tables = new LinkedHashMap<>();
    sources.forEach(
        (title, source) -> {
          try {
            tables.put(evidence.line(title), evidence.masked(source.get()));
          } catch (Throwable e) {
            tables.put(
                evidence.line(title),
                Map.of("(not shown)", "Reading this table threw " + e.getClass().getName()));
          }
        });
    return tables;
  }

  static String curl(Incident incident, Map<String, Map<String, @Nullable Object>> tables) {
    String url = Evidence.ask(incident.channel()::url, "");
    if (url.isEmpty()) {
      return "";
    }
    String method = String.valueOf(incident.details().getOrDefault("method", "GET"));
    List<String> lines = new ArrayList<>();
    lines.add(
        "curl -g "
            + (method.equals("GET")
                ? ""
                : method.equals("HEAD") ? "-I " : "-X " + quote(method) + " ")
            + quote(incident.evidence.line(url)));
    tables
        .getOrDefault("Headers", Map.of())
        .forEach(
            (name, value) -> {
              if (!SET_BY_CURL.contains(name.toLowerCase(Locale.ROOT))) {
                lines.add("-H " + quote(name + ": " + value));
              }
            });
    tables
        .getOrDefault("Form", Map.of())
        .forEach(
            (name, values) -> {
              // Encoded here, so that curl takes no name or value for a file to read.
              for (Object value :
                  values instanceof List<?> list ? list : List.of(String.valueOf(values))) {
                lines.add(
                    "--data-raw "
                        + quote(
                            URLEncoder.encode(name, UTF_8)
                                + "="
                                + URLEncoder.encode(String.valueOf(value), UTF_8)));
              }
            });
    return String.join(" \\\n  ", lines);
  }

  private static String quote(String word) {
    return "'" + Text.line(word).replace("'", "'\\''") + "'";
  }

  private static Map<String, Object> form(Channel channel) {
    Map<String, Object> form = new LinkedHashMap<>();
    channel
        .form()
        .forEach((name, values) -> form.put(name, values.size() == 1 ? values.get(0) : values));
    return form;
  }

  private static Map<String, String> headers(Evidence evidence) {
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    evidence
        .channel()
        .headerNames()
        .forEach(name -> headers.put(name, requireNonNullElse(evidence.header(name), "")));
    return headers;
  }

  private static Map<String, String> query(String query) {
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
