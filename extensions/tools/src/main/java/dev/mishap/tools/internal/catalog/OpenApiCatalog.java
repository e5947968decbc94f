package dev.mishap.tools.internal.catalog;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.mishap.port.DryRun;
import dev.mishap.tools.internal.evaluate.StaticValue;
import dev.mishap.tools.internal.rules.ErrorFact;
import java.io.IOException;
import java.io.InputStream;

/** Writes a catalog as an OpenAPI 3.1 document, with a response component for each code. */
final class OpenApiCatalog {
  private OpenApiCatalog() {}

  static String of(Catalog catalog) throws IOException {
    JsonMapper json = JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
    ObjectNode document;
    try (InputStream skeleton = OpenApiCatalog.class.getResourceAsStream("openapi.json")) {
      document = (ObjectNode) json.readTree(skeleton);
    }
    document
        .withObject("/components/schemas")
        .set("Problem", json.readTree(DryRun.problemSchema()));
    ObjectNode responses = document.withObject("/components/responses");
    catalog.codes.forEach((code, uses) -> describe(code, uses.answer(), responses.putObject(code)));
    catalog.notes.forEach(note -> document.withArrayProperty("x-notes").add(note));
    return json.writerWithDefaultPrettyPrinter().writeValueAsString(document) + "\n";
  }

  private static void describe(String code, Answer answer, ObjectNode response) {
    Object title = answer.get(ErrorFact.TITLE).content();
    // OpenAPI reads a description as Markdown.
    response.put("description", MarkdownCatalog.escape(title == null ? code : title.toString()));
    put(response, "x-status", answer.get(ErrorFact.STATUS), response);
    put(response, "x-exit-code", answer.get(ErrorFact.EXIT_CODE), response);
    put(response, "x-retry", answer.get(ErrorFact.RETRY), response);
    if (answer.get(ErrorFact.STATUS).content() instanceof Integer status && status < 400) {
      // A redirect has no body.
      return;
    }
    ObjectNode content = response.putObject("content").putObject("application/problem+json");
    content.putObject("schema").put("$ref", "#/components/schemas/Problem");
    ObjectNode examples = content.putObject("examples");
    for (var language : answer.byLanguage().entrySet()) {
      ObjectNode example = examples.putObject(language.getKey());
      ObjectNode problem = example.putObject("value").put("code", code);
      put(problem, "status", answer.get(ErrorFact.STATUS), example);
      put(problem, "title", requireNonNull(language.getValue().get(ErrorFact.TITLE)), example);
      put(problem, "detail", requireNonNull(language.getValue().get(ErrorFact.MESSAGE)), example);
    }
  }

  private static void put(ObjectNode target, String name, StaticValue value, ObjectNode unknowns) {
    if (value.content() != null) {
      target.putPOJO(name, value.content());
    } else if (!value.known()) {
      unknowns.withArrayProperty("x-known-at-run-time").add(name);
    }
  }
}
