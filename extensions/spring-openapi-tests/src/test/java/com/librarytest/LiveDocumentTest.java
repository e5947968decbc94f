package com.librarytest;

import static com.librarytest.RunningLibrary.JSON;
import static com.librarytest.RunningLibrary.ON;
import static com.librarytest.RunningLibrary.READER;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.library.Library;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.mishap.testing.LogCapture;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares the document that springdoc serves with the answers that the same server gives. */
@Tag("ci")
class LiveDocumentTest {
  private static final String PROBLEM = "application/problem+json";

  @Nested
  class OnMvcAsOpenApi31 extends Cases {
    OnMvcAsOpenApi31() {
      super("servlet", "3_1");
    }

    @Test
    void functionalRouteListsItsBodyAndItsSecurity() {
      assertThat(names(responses(document, "POST /staff/notes"))).contains("400", "401", "403");
    }

    @Test
    void ownSchemaIsUsedAndWhatAnAdviceTakesIsNotListed() throws Exception {
      try (var own = RunningLibrary.start("servlet", ON, "--own.schema", "--own.advice")) {
        JsonNode theirs = own.document("books");
        assertThat(theirs.at("/components/schemas/Problem/description").asText()).isEqualTo("Ours");
        assertThat(theirs.toString()).contains("schemas/Problem").doesNotContain("MishapProblem");
        assertThat(own.call("GET /books/1").statusCode()).isEqualTo(418);
        assertThat(responses(theirs, "GET /books/1").toString())
            .contains("No such shelf")
            .doesNotContain("BOOK.NOT_FOUND");
        assertThat(own.call("GET /vault").statusCode()).isEqualTo(418);
        assertThat(names(responses(own.document(""), "GET /vault"))).containsExactly("200");
      }
    }

    @Test
    void ownErrorControllerLeavesOnlyTheStatuses() throws Exception {
      try (var own = RunningLibrary.start("servlet", ON, "--own.controller")) {
        assertThat(names(responses(own.document(""), "GET /books/1").get("404")))
            .containsExactly("description");
      }
    }
  }

  @Nested
  class OnWebFluxAsOpenApi30 extends Cases {
    OnWebFluxAsOpenApi30() {
      super("reactive", "3_0");
    }
  }

  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  abstract static class Cases {
    @RegisterExtension final LogCapture log = new LogCapture();

    private final String stack;
    private final String version;
    private RunningLibrary library;
    JsonNode document;

    Cases(String stack, String version) {
      this.stack = stack;
      this.version = "--springdoc.api-docs.version=openapi_" + version;
    }

    @BeforeAll
    void start() throws Exception {
      library = RunningLibrary.start(stack, ON, version, "--springdoc.cache.disabled=true");
      document = library.document("");
    }

    @AfterAll
    void stop() {
      library.close();
    }

    @ParameterizedTest
    @CsvSource(
        delimiter = '|',
        textBlock =
            """
            GET /books/412                               | 404 |
            GET /books/2                                 | 404 |
            GET /books/two                               | 400 |
            POST /books {"main_title":"","pages":0}      | 422 |
            POST /books ?                                | 400 |
            POST /books true                             | 400 |
            POST /books                                  | 400 |
            POST /books x                                | 415 | Content-Type=application/unknown
            PUT /books/shelf {"name":"a","authors":[{}]} | 422 |
            PUT /books/shelf x                           | 415 | Content-Type=application/unknown
            PUT /books/shelf {}                          | 406 | Accept=text/csv
            POST /books/authors [{}]                     | 400 |
            POST /books/reviews?stars=0 {}               | 400 |
            GET /sorted                                  | 400 |
            GET /books/page                              | 400 |
            GET /books/page?n=0                          | 400 |
            GET /books/page?n=x                          | 400 |
            GET /books/mine                              | 400 | X-Branch=north
            GET /books/search?year=x                     | 422 |
            GET /floors?floor=0                          | 400 |
            POST /books/loans?why=limit                  | 409 |
            POST /books/loans?why=damage                 | 400 |
            GET /vague                                   | 500 |
            GET /handled                                 | 400 |
            GET /own-words                               | 404 |
            GET /staff/rota                              | 401 |
            GET /staff/rota                              | 403 | Authorization=reader
            GET /vault                                   | 401 |
            GET /vault                                   | 403 | Authorization=reader
            POST /forms/wish                             | 403 |
            """)
    void realAnswerIsOneOfTheExamples(String request, int status, String header) throws Exception {
      String[] headers =
          header == null ? new String[0] : header.replace("reader", READER).split("=", 2);
      HttpResponse<String> answer = library.call(request, headers);
      assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
      assertIsAnExample(request, answer);
    }

    @Test
    void ruleForTheClassThatOnlyOneStackThrowsShowsOnlyThere() throws Exception {
      HttpResponse<String> answer = library.call("GET /books/mine");
      assertThat(answer.statusCode()).isEqualTo(stack.equals("servlet") ? 428 : 400);
      assertIsAnExample("GET /books/mine", answer);
    }

    @Test
    void limitsOfTheBodyAreListed() throws Exception {
      if (stack.equals("reactive")) {
        String request = "POST /books \"" + "x".repeat(270_000) + "\"";
        HttpResponse<String> answer = library.call(request);
        assertThat(answer.statusCode()).isEqualTo(413);
        assertIsAnExample("POST /books", answer);
        return;
      }
      for (String name : List.of("cover", "other")) {
        String part =
            "--b\r\nContent-Disposition: form-data; name=\"%s\"; filename=\"a\"\r\n\r\n%s\r\n--b--";
        String content = "x".repeat(name.equals("cover") ? 2000 : 1);
        HttpResponse<String> answer =
            library.call(
                "POST /covers " + part.formatted(name, content),
                "Content-Type",
                "multipart/form-data; boundary=b");
        assertThat(answer.statusCode()).isEqualTo(name.equals("cover") ? 413 : 400);
        assertIsAnExample("POST /covers", answer);
      }
    }

    @Test
    void answerToAnyDamagedBodyIsDocumented() throws Exception {
      Random random = new Random(27);
      String pieces = "{}[]\":,0-e nulltrue";
      int refused = 0;
      for (int i = 0; i < 100; i++) {
        StringBuilder body = new StringBuilder("{\"main_title\":\"a\",\"pages\":1}");
        int at = random.nextInt(body.length());
        int from = random.nextInt(pieces.length());
        body.replace(at, at + random.nextInt(4), pieces.substring(from, from + 1));
        HttpResponse<String> answer = library.call("POST /books " + body);
        if (answer.statusCode() != 201) {
          refused++;
          assertValid(documented("POST /books", answer), answer.body());
        }
      }
      assertThat(refused).isGreaterThan(50);
    }

    @ParameterizedTest
    @CsvSource({
      "GET /books/count, 200",
      "GET /books/1, 200 400 404",
      "POST /books/loans, 200 400 409",
      "GET /hours, 200 404 410 423 502",
      "GET /vague, 200 303 400 500 default",
      "GET /handled, 200 400",
      "GET /staff/rota, 200 401 403",
      "GET /members/news, 200 401",
      "GET /documented, 200 401",
      "GET /vault, 200 401 403",
      "POST /forms/wish, 200 403"
    })
    void operationListsItsOwnStatusesAndNoOthers(String request, String statuses) {
      assertThat(names(responses(document, request))).containsExactly(statuses.split(" "));
    }

    @Test
    void errorsOfOneStatusAreExamplesNamedByTheirCodes() {
      assertThat(names(examples("POST /books/loans", 400)))
          .containsExactly("LOAN.RESERVED", "LOAN.DAMAGED", "LOAN.FEES");
      assertThat(names(examples("GET /books/1", 404)))
          .containsExactly("BOOK.NOT_FOUND", "not-found");
    }

    @Test
    void examplesShowNothingMadeUpOrInternal() {
      assertThat(names(examples("GET /vague", 400).at("/bad-request/value")))
          .containsExactly("type", "title", "status", "instance");
      assertThat(names(examples("GET /hours", 423).at("/locked/value")))
          .containsExactly("type", "title", "status", "instance", "opens");
      assertThat(document.findValues("examples").toString())
          .contains("BOOK.GONE", "Out of print")
          .doesNotContain(".internal", "Exception", "com.library", "java.", "springframework");
    }

    @Test
    void eachExampleFitsItsSchema() {
      List<JsonNode> bodies = document.findValues(PROBLEM);
      assertThat(bodies).hasSizeGreaterThan(20);
      for (JsonNode body : bodies) {
        body.path("examples").forEach(one -> assertValid(body, one.get("value").toString()));
      }
    }

    @Test
    void pathThatAnswersInXmlIsNotSaidToAnswerInJson() throws Exception {
      String type = library.call("GET /feed").headers().firstValue("Content-Type").orElseThrow();
      assertThat(names(responses(document, "GET /feed").at("/404/content")))
          .containsExactly(type.replaceFirst(";.*", ""));
    }

    @Test
    void whatTheUserDocumentedWins() {
      JsonNode responses = responses(document, "GET /own-words");
      assertThat(responses.at("/404/description").asText()).isEqualTo("In our words");
      assertThat(names(responses.at("/404/content"))).containsExactly(PROBLEM);
      assertThat(responses.get("410").toString())
          .contains("In our layout", "Apology")
          .doesNotContain("Problem");
      assertThat(responses(document, "GET /handled").at("/400/content/*~1*").toString())
          .contains("Apology");
    }

    @Test
    void classNamedProblemKeepsItsSchema() throws Exception {
      JsonNode quiz = library.document("quiz");
      assertThat(names(quiz.at("/components/schemas/Problem/properties")))
          .containsExactly("question");
      assertThat(responses(quiz, "GET /quiz").get("400").findValuesAsText("$ref"))
          .containsExactly("#/components/schemas/MishapProblem");
    }

    @Test
    void groupHasItsErrorsAndThoseOfItsOwnRequirements() throws Exception {
      JsonNode books = library.document("books");
      assertThat(names(responses(books, "GET /books/1")))
          .containsExactly("200", "400", "404", "401");
      assertThat(books.at("/components/schemas/Problem/properties").has("errors")).isTrue();
    }

    @Test
    void describingLogsReportsAndChecksNothing() throws Exception {
      Library.EVENTS.clear();
      assertThat(library.document("")).isEqualTo(document);
      assertThat(Library.EVENTS).isEmpty();
      assertThat(log.messages()).isEmpty();
    }

    @Test
    void anotherStartInDebugModeGivesTheSameText() throws Exception {
      try (var again = RunningLibrary.start(stack, ON, version, "--mishap.debug=true")) {
        assertThat(again.document("").findValues("responses").toString())
            .isEqualTo(document.findValues("responses").toString());
      }
    }

    @Test
    void withoutTheSettingTheDocumentIsAsWithoutMishapAndWithItSuccessesStay() throws Exception {
      JsonNode plain;
      try (var without = RunningLibrary.start(stack, version, "--mishap.enabled=false")) {
        plain = without.document("");
      }
      try (var off = RunningLibrary.start(stack, version)) {
        assertThat(off.document("")).isEqualTo(plain);
      }
      for (String success : List.of("200", "201")) {
        assertThat(document.findValues(success)).isNotEmpty().isEqualTo(plain.findValues(success));
      }
    }

    private void assertIsAnExample(String request, HttpResponse<String> answer) throws Exception {
      JsonNode body = documented(request, answer);
      assertValid(body, answer.body());
      ObjectNode real = (ObjectNode) JSON.readTree(answer.body().replace(";charset=UTF-8", ""));
      real.put("instance", "urn:uuid:00000000-0000-7000-8000-000000000000").remove("host");
      assertThat(body.get("examples").findValues("value")).contains(real);
    }

    private JsonNode documented(String request, HttpResponse<String> answer) {
      String type = answer.headers().firstValue("Content-Type").orElseThrow();
      JsonNode content = responses(document, request).at("/" + answer.statusCode() + "/content");
      assertThat(names(content)).as(request + " gave " + answer.body()).contains(type);
      return content.get(type);
    }

    private void assertValid(JsonNode body, String json) {
      JsonNode schema = document.at(body.at("/schema/$ref").asText().substring(1));
      var validator =
          SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12).getSchema(schema);
      assertThat(validator.validate(json, InputFormat.JSON)).isEmpty();
      assertThat(validator.validate("{\"errors\":[{\"field\":1}]}", InputFormat.JSON)).hasSize(2);
    }

    private JsonNode examples(String request, int status) {
      return responses(document, request)
          .at("/" + status + "/content")
          .path(PROBLEM)
          .path("examples");
    }
  }

  private static JsonNode responses(JsonNode document, String request) {
    String[] parts = request.split("[ ?]", -1);
    String path = parts[1].replaceFirst("/books/(\\d+|two)", "/books/{id}");
    return document.get("paths").get(path).get(parts[0].toLowerCase(Locale.ROOT)).get("responses");
  }

  private static List<String> names(JsonNode object) {
    List<String> names = new ArrayList<>();
    object.fieldNames().forEachRemaining(names::add);
    return names;
  }
}
