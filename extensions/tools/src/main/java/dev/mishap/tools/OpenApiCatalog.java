package dev.mishap.tools;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
    ObjectNode responses = document.withObject("/components/responses");
    catalog.entries.forEach(entry -> describe(entry, responses.putObject(entry.code())));
    catalog.findings.notes().forEach(note -> document.withArrayProperty("x-notes").add(note));
    return json.writerWithDefaultPrettyPrinter().writeValueAsString(document) + "\n";
  }

  private static void describe(CatalogEntry entry, ObjectNode response) {
    Object title = entry.wordings().values().iterator().next().title().orNull();
    // OpenAPI reads a description as Markdown.
    response.put(
        "description", MarkdownCatalog.escape(title == null ? entry.code() : title.toString()));
    put(response, "x-status", entry.status(), response);
    put(response, "x-exit-code", entry.exitCode(), response);
    put(response, "x-retry", entry.retry(), response);
    ObjectNode content = response.putObject("content").putObject("application/problem+json");
    content.putObject("schema").put("$ref", "#/components/schemas/Problem");
    ObjectNode examples = content.putObject("examples");
    entry
        .wordings()
        .forEach(
            (language, wording) -> {
              ObjectNode example = examples.putObject(language);
              ObjectNode problem = example.putObject("value").put("code", entry.code());
              put(problem, "status", entry.status(), example);
              put(problem, "title", wording.title(), example);
              put(problem, "detail", wording.detail(), example);
            });
  }

  private static void put(ObjectNode target, String name, Value value, ObjectNode unknowns) {
    if (value instanceof Value.Known known) {
      target.putPOJO(name, known.content());
    } else if (value instanceof Value.Unknown) {
      unknowns.withArrayProperty("x-known-at-run-time").add(name);
    }
  }
}
