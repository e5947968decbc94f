package dev.mishap.spring.internal.openapi;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.port.DryRun;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.core.util.Json31;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.SpecVersion;
import io.swagger.v3.oas.models.examples.Example;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.http.HttpStatus;

/** Writes answers into a document, around what the user has documented. */
final class Responses {
  /** Springdoc shares response objects among operations, so only these may be changed. */
  private final Set<ApiResponse> ours = Collections.newSetFromMap(new IdentityHashMap<>());

  private final Set<List<?>> shown = new HashSet<>();

  private final OwnHandlers own;
  private final String schemaName;

  /**
   * Adds the schema.
   *
   * @param template the user's OpenAPI bean, whose unused schemas springdoc has dropped by now
   */
  Responses(OpenAPI document, @Nullable OpenAPI template, OwnHandlers own) {
    this.own = own;
    Schema<?> users = schema(document, "Problem");
    users = users != null ? users : schema(template, "Problem");
    schemaName = users == null || describesProblems(users) ? "Problem" : "MishapProblem";
    if (template != null && users != null && users == schema(template, schemaName)) {
      // All of them come back, as the user's Problem may refer to the others.
      Map<String, ?> all = template.getComponents().getSchemas();
      all.keySet().stream()
          .filter(name -> schema(document, name) == null)
          .forEach(name -> document.schema(name, schema(template, name)));
    }
    if (schema(document, schemaName) == null) {
      ObjectMapper json =
          document.getSpecVersion() == SpecVersion.V31 ? Json31.mapper() : Json.mapper();
      try {
        document.schema(schemaName, json.readValue(DryRun.problemSchema(), Schema.class));
      } catch (JsonProcessingException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static @Nullable Schema<?> schema(@Nullable OpenAPI document, String name) {
    Components components = document == null ? null : document.getComponents();
    return components == null || components.getSchemas() == null
        ? null
        : components.getSchemas().get(name);
  }

  /** Tells the user's own description of errors from a class that happens to be named Problem. */
  private static boolean describesProblems(Schema<?> schema) {
    var members = schema.getProperties();
    if (members == null) {
      return true;
    }
    Schema<?> status = members.get("status");
    return status != null
        && ("integer".equals(status.getType())
            || (status.getTypes() != null && status.getTypes().contains("integer")));
  }

  void add(Route route, Answers.Answer answer) {
    ApiResponse response = response(route, answer.status());
    if (response == null || answer.mediaType() == null) {
      return;
    }
    if (response.getContent() == null) {
      response.setContent(new Content());
    }
    MediaType body =
        response.getContent().computeIfAbsent(answer.mediaType(), type -> new MediaType());
    Map<String, Object> example = answer.example();
    if (example != null) {
      body.setSchema(new Schema<>().$ref(Components.COMPONENTS_SCHEMAS_REF + schemaName));
      // An exception has been asked about once for each constant of its enum. Most give one code.
      var meaning =
          Arrays.asList(
              route.method(),
              route.path(),
              answer.status(),
              answer.label(),
              answer.exception(),
              example.get("code"));
      if (answer.status() != 0 && shown.add(meaning)) {
        addExample(body, answer.label(), example);
      }
    }
  }

  /** Returns the response to write to, or null if the user has said all about this status. */
  private @Nullable ApiResponse response(Route route, int status) {
    if (route.operation().getResponses() == null) {
      route.operation().setResponses(new ApiResponses());
    }
    ApiResponses all = route.operation().getResponses();
    String key = status == 0 ? "default" : Integer.toString(status);
    ApiResponse given = all.get(key);
    if (ours.contains(given)) {
      return given;
    }
    ApiResponse response = new ApiResponse();
    if (given == null) {
      if (all.containsKey(status / 100 + "XX")) {
        return null;
      }
      HttpStatus known = HttpStatus.resolve(status);
      response.setDescription(known == null ? "Another error" : known.getReasonPhrase());
    } else {
      Content content = given.getContent();
      boolean onlyWords = content == null || content.isEmpty() || isOfSuccess(content, all);
      if (status == 0
          || given.get$ref() != null
          || (content != null && content.containsKey(Answers.PROBLEM_JSON))
          || !(onlyWords || own.gives(status, route))) {
        return null;
      }
      BeanUtils.copyProperties(given, response, "content");
      if (content != null && !onlyWords) {
        response.content(new Content()).getContent().putAll(content);
      }
    }
    ours.add(response);
    all.put(key, response);
    // Ours come last and in order, as generated clients ask for the first media type that they
    // find.
    new TreeMap<>(all)
        .forEach(
            (name, each) -> {
              if (ours.contains(each)) {
                all.remove(name);
                all.put(name, each);
              }
            });
    return response;
  }

  /** Springdoc gives the method's return type to each {@code @ApiResponse} without content. */
  private static boolean isOfSuccess(Content content, ApiResponses all) {
    return all.entrySet().stream()
        .anyMatch(
            each -> each.getKey().startsWith("2") && content.equals(each.getValue().getContent()));
  }

  private static void addExample(MediaType body, String label, Map<String, Object> value) {
    Map<String, Example> examples = requireNonNullElse(body.getExamples(), Map.of());
    if (examples.values().stream().anyMatch(example -> value.equals(example.getValue()))) {
      return;
    }
    String summary = label.isEmpty() ? String.valueOf(value.getOrDefault("title", "Error")) : label;
    String wanted =
        value.get("code") instanceof String code
            ? code
            : summary.toLowerCase(Locale.ROOT).replace(' ', '-');
    String name = wanted;
    for (int number = 2; examples.containsKey(name); number++) {
      name = wanted + "-" + number;
    }
    body.addExamples(name, new Example().summary(summary).value(value));
  }
}
