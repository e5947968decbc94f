package dev.mishap.inbox.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.mishap.Pages;
import dev.mishap.inbox.internal.access.Refusal;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A request of a caller who has been let in. Its methods throw {@link Refusal} for bad input. */
final class Call {
  private final Pages.Visit visit;
  private final String who;
  private final String rest;
  private final String home;
  private @Nullable Map<String, List<String>> parsedQuery;
  private @Nullable Map<String, List<String>> parsedBody;

  /**
   * Reads nothing yet that could be malformed.
   *
   * @param base the inbox's path, with which the request's begins
   */
  Call(Pages.Visit visit, String who, String base) {
    this.visit = visit;
    this.who = who;
    this.rest = visit.channel().path().substring(base.length());
    // Every link is relative, so it holds under any context path and any proxy's prefix.
    long depth = rest.chars().filter(c -> c == '/').count();
    this.home =
        depth == 0
            ? "." + base.substring(base.lastIndexOf('/')) + "/"
            : depth == 1 ? "./" : "../".repeat((int) depth - 1);
  }

  String who() {
    return who;
  }

  String method() {
    return visit.channel().details().getOrDefault("method", "GET");
  }

  boolean isApi() {
    return rest.equals("/api") || rest.startsWith("/api/");
  }

  /** Returns the path after the inbox's own and after {@code /api}, with no slash at either end. */
  String route() {
    return rest.substring(isApi() ? 4 : 0).replaceAll("^/|/$", "");
  }

  /** Returns the address of the first page, relative to this one. It ends with a slash. */
  String home() {
    return home;
  }

  Map<String, String> formFields() {
    return visit.formFields();
  }

  /** Returns a parameter of the query, or an empty text. */
  String param(String name) {
    return first(query(), name);
  }

  List<String> params(String name) {
    return query().getOrDefault(name, List.of());
  }

  /** Returns a parameter that must be one of these words. If it is absent, that is the first. */
  String choice(String name, String... words) {
    String value = param(name).toLowerCase(Locale.ROOT);
    if (!value.isEmpty() && !List.of(words).contains(value)) {
      throw new Refusal(
          400, name + " must be one of: " + String.join(", ", words).replaceFirst("^, ", ""));
    }
    return value.isEmpty() ? words[0] : value;
  }

  int number(String name, int fallback, int most) {
    String value = param(name);
    if (!value.isEmpty() && !(value.matches("[1-9]\\d{0,8}") && Integer.parseInt(value) <= most)) {
      throw new Refusal(400, name + " must be a whole number from 1 to " + most);
    }
    return value.isEmpty() ? fallback : Integer.parseInt(value);
  }

  /** Returns this request's query with its question mark, after setting pairs of name and value. */
  String queryWith(String... changes) {
    Map<String, String> all = new LinkedHashMap<>();
    query().forEach((name, values) -> all.put(name, values.get(0)));
    // These tell of the last change, and belong to one page only.
    all.keySet().removeAll(List.of("done", "count", "changed"));
    for (int i = 0; i < changes.length; i += 2) {
      all.put(changes[i], changes[i + 1]);
    }
    StringJoiner text = new StringJoiner("&", "?", "").setEmptyValue("");
    all.forEach(
        (name, value) -> {
          if (!value.isEmpty()) {
            text.add(encode(name) + "=" + encode(value));
          }
        });
    return text.toString();
  }

  /** Returns a field of the body, or else a parameter of the query, or an empty text. */
  String field(String name) {
    String value = first(body(), name);
    return value.isEmpty() ? param(name) : value;
  }

  List<String> fields(String name) {
    return body().getOrDefault(name, List.of());
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  private Map<String, List<String>> query() {
    if (parsedQuery == null) {
      parsedQuery = parse(visit.channel().details().getOrDefault("query", ""));
    }
    return parsedQuery;
  }

  /** Reads a page's form, or the API's JSON object. */
  Map<String, List<String>> body() {
    if (parsedBody == null) {
      parsedBody = parseBody(visit.body());
    }
    return parsedBody;
  }

  private Map<String, List<String>> parseBody(String body) {
    if (body.getBytes(UTF_8).length > Pages.LARGEST_BODY) {
      throw new Refusal(413, "The body must not be larger than 64 KiB.");
    }
    if (!isApi()) {
      return parse(body);
    }
    String type = Objects.toString(visit.channel().header("Content-Type"), "");
    if (!type.toLowerCase(Locale.ROOT).matches("application/json(;.*)?")
        && !(type + body).isEmpty()) {
      throw new Refusal(415, "Send the body as application/json.");
    }
    return body.isBlank() ? Map.of() : parseJson(body);
  }

  private static Map<String, List<String>> parseJson(String body) {
    JsonNode object;
    try {
      object = Reply.JSON.readTree(body);
    } catch (JsonProcessingException e) {
      throw new Refusal(400, "The body is not valid JSON.");
    }
    if (!object.isObject()) {
      throw new Refusal(400, "The body must be a JSON object.");
    }
    Map<String, List<String>> fields = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      List<String> values = new ArrayList<>();
      JsonNode value = field.getValue();
      (value.isArray() ? value : List.of(value)).forEach(each -> values.add(each.asText("")));
      fields.put(field.getKey(), values);
    }
    return fields;
  }

  private static Map<String, List<String>> parse(String pairs) {
    Map<String, List<String>> fields = new LinkedHashMap<>();
    try {
      for (String pair : pairs.split("&", -1)) {
        String[] parts = (pair.contains("=") ? pair : pair + "=").split("=", 2);
        fields
            .computeIfAbsent(URLDecoder.decode(parts[0], UTF_8), name -> new ArrayList<>())
            .add(URLDecoder.decode(parts[1], UTF_8));
      }
    } catch (IllegalArgumentException e) {
      throw new Refusal(400, "A percent sign in the request is not followed by two hex digits.");
    }
    return fields;
  }

  private static String first(Map<String, List<String>> fields, String name) {
    List<String> values = fields.getOrDefault(name, List.of());
    return values.isEmpty() ? "" : values.get(0).strip();
  }
}
