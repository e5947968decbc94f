package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddedFormatsTest {
  private static final String CSV = "text/csv;charset=utf-8";
  private static final String JSON = "application/problem+json";

  @RegisterExtension final LogCapture log = new LogCapture();

  private static Mishap.Builder withCsv() {
    return Mishap.builder()
        .skip(IOException.class)
        .format("text/csv", incident -> incident.status() + "," + incident.id());
  }

  private static Outcome answer(Mishap.Builder builder, Channel request) {
    return builder.build().handle(new IOException("internal"), request);
  }

  @Test
  void addedFormatAnswersWithItsOwnTypeAndTheUsualHeaders() {
    Outcome outcome = answer(withCsv(), Http.accepting("text/csv"));
    assertThat(outcome.body()).isEqualTo("500," + outcome.id());
    assertThat(outcome.contentType()).isEqualTo(CSV);
    assertThat(outcome.headers())
        .containsEntry("Vary", "Accept")
        .containsEntry("Incident-Id", outcome.id());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "*/*|application/problem+json",
        "image/png|application/problem+json",
        "text/*|text/html",
        "TEXT/CSV; header=present|text/csv",
        "*/*, text/csv|text/csv",
        "text/csv;q=0.5, application/json|application/problem+json",
        "application/json;q=0.5, text/csv|text/csv",
        "text/csv, application/json|text/csv",
        "application/json, text/csv|application/problem+json",
        "text/csv;q=0, */*|application/problem+json",
        "text/*, text/html;q=0, text/plain;q=0.1|text/csv",
        "application/vnd.api+json|application/vnd.api+json",
        "application/vnd.api+json;q=0, */*|application/problem+json",
        "application/vnd.other+json|application/problem+json",
        "application/*|application/problem+json",
        "application/json|application/problem+json",
        "application/xml|application/xml",
        "text/xml|application/problem+xml"
      })
  void acceptChoosesAmongAllFormats(String accept, String chosen) {
    Mishap.Builder builder =
        withCsv()
            .format("application/vnd.api+json", incident -> "{}")
            .format("application/xml", incident -> "<error/>");
    assertThat(answer(builder, Http.accepting(accept)).contentType().split(";", -1)[0])
        .isEqualTo(chosen);
  }

  @Property(seed = "12", tries = 300)
  void heaviestNamedTypeWins(
      @ForAll("types") List<String> types, @ForAll @IntRange(max = 4) int heavy) {
    List<String> ranges = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      ranges.add(types.get(i) + ";q=0." + (i == heavy ? "9" : "8" + i));
    }
    assertThat(answer(withCsv(), Http.accepting(String.join(", ", ranges))).contentType())
        .startsWith(types.get(heavy));
  }

  @Provide
  Arbitrary<List<String>> types() {
    return Arbitraries.shuffle(
        "text/csv", "text/html", "text/plain", JSON, "application/problem+xml");
  }

  @Test
  void plainJsonCanBeAddedWithoutBecomingTheDefault() {
    Mishap.Builder builder = withCsv().format("application/json", incident -> "{}");
    assertThat(answer(builder, Http.JSON).body()).isEqualTo("{}");
    assertThat(answer(builder, Http.accepting("*/*")).contentType()).isEqualTo(JSON);
  }

  @Test
  void scriptThatAsksForAnAddedFormatGetsIt() {
    Http script = Http.accepting("text/csv, */*;q=0.01").with("X-Requested-With", "XMLHttpRequest");
    assertThat(answer(withCsv(), script).contentType()).isEqualTo(CSV);
    assertThat(answer(withCsv(), script.with("Accept", "text/html, */*;q=0.01")).contentType())
        .isEqualTo(JSON);
  }

  @ParameterizedTest
  @ValueSource(strings = {"throws", "error", "null"})
  void formatThatFailsLeavesNothingBehindAndABuiltInOneAnswers(String how) {
    Mishap.Builder builder =
        Mishap.builder()
            .on(IOException.class, rule -> rule.status(502).header("Kept", "yes").log(false))
            .format(
                "text/csv",
                incident -> {
                  incident.addHeader("Content-Disposition", "attachment");
                  incident.addMember("half", true);
                  return switch (how) {
                    case "throws" -> throw new IOException("no comma");
                    case "error" -> throw new StackOverflowError();
                    default -> null;
                  };
                });
    Outcome outcome = answer(builder, Http.accepting("text/csv, application/xml;q=0.1"));
    assertThat(outcome.status()).isEqualTo(502);
    assertThat(outcome.contentType()).isEqualTo("application/problem+xml");
    assertThat(outcome.body()).contains("Bad Gateway").doesNotContain("half", "comma");
    assertThat(outcome.headers()).containsKey("Kept").doesNotContainKey("Content-Disposition");
    assertThat(log.text())
        .containsOnlyOnce("the format text/csv, handling incident " + outcome.id());
    assertThat(answer(builder, Http.accepting("text/csv")).contentType()).isEqualTo(JSON);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "text/csv", "Text/CSV"})
  void settingForcesAnAddedFormatUnderAPath(String name) {
    Mishap.Builder builder =
        withCsv().set("mishap.http.formats", "/export=" + name + ", /export/api=json");
    assertThat(answer(builder, Http.HTML.at("/export/7")).contentType()).isEqualTo(CSV);
    assertThat(answer(builder, Http.HTML.at("/export/api")).contentType()).isEqualTo(JSON);
    assertThat(answer(builder, Http.HTML).contentType()).startsWith("text/html");
  }

  @Test
  void forcedFormatThatFailsFallsBackToJsonWhateverIsAccepted() {
    Mishap.Builder builder =
        Mishap.builder()
            .format("text/csv", incident -> null)
            .set("mishap.http.formats", "/api=csv");
    assertThat(answer(builder, Http.HTML.at("/api/7")).contentType()).isEqualTo(JSON);
  }

  @Test
  void settingThatNamesNoFormatIsRefusedWithItsSource(@TempDir Path folder) throws IOException {
    Path file = Fixtures.write(folder.resolve("a.properties"), "mishap.http.formats=/export=cvs");
    assertThatThrownBy(() -> withCsv().set("mishap.config", file.toString()).build())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(file.toString(), "mishap.http.formats", "Did you mean csv?");
    assertThatThrownBy(() -> Mishap.builder().set("mishap.http.formats", "/export=csv").build())
        .hasMessageContaining("expected one of json, html, xml, text");
    assertThatThrownBy(
            () ->
                withCsv()
                    .format("application/csv", incident -> "")
                    .set("mishap.http.formats", "/export=csv")
                    .build())
        .hasMessageContaining("text/csv, application/csv");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "csv",
        "text/*",
        "*/*",
        "text/csv, text/tsv",
        "text/csv\r\nX: y",
        "text/csv;charset=latin1",
        "text/\u00e9"
      })
  void typeThatCannotBeSentIsRefused(String type) {
    assertThatThrownBy(() -> Mishap.builder().format(type, incident -> ""))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("A format cannot be \"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Text/CSV; header=present|text/csv; header=present;charset=utf-8",
        "text/csv; Charset=\"UTF-8\"|text/csv;charset=utf-8",
        "application/yaml|application/yaml"
      })
  void laterFormatWinsAndKeepsItsParameters(String given, String sent) {
    Outcome outcome = answer(withCsv().format(given, incident -> "later"), Http.accepting(given));
    assertThat(outcome.body()).isEqualTo("later");
    assertThat(outcome.contentType()).isEqualTo(sent);
  }

  @Test
  void builtInFormatCanBeReplacedButNotTheDebugPageOrTheConsole() {
    Mishap.Builder builder =
        withCsv()
            .format(JSON, incident -> "{}")
            .format("text/html", incident -> "<p>Sorry")
            .format("text/plain", incident -> "Sorry");
    assertThat(answer(builder, Http.accepting("*/*")).body()).isEqualTo("{}");
    assertThat(answer(builder, Http.JSON).body()).isEqualTo("{}");
    assertThat(answer(builder, Http.HTML).body()).isEqualTo("<p>Sorry");
    assertThat(answer(builder, Channel.of(Channel.Kind.THREAD, "main")).body())
        .contains("internal");
    assertThat(answer(builder, Channel.of(Channel.Kind.CLI, "show", Format.TEXT)).body())
        .startsWith("500 ");
    assertThat(answer(builder, Channel.of(Channel.Kind.HTTP, "GET /", Format.NONE)).body())
        .isEmpty();
    assertThat(answer(builder.debug(true), Http.HTML).body()).contains("java.io", "internal");
    assertThat(answer(builder, Http.accepting("text/csv, text/html")).contentType()).isEqualTo(CSV);
  }

  @Test
  void handlersBodyWinsAndAddedFormatsNeedNoBuiltInRenderer() {
    Http request = Http.accepting("text/csv");
    assertThat(answer(withCsv().withoutBuiltIn(Stage.RENDER), request).contentType())
        .isEqualTo(CSV);
    Handler own =
        incident -> {
          incident.respond("text/plain", "Would have been " + incident.mediaType());
          return Flow.CONTINUE;
        };
    assertThat(answer(withCsv().push(Stage.RENDER, own), request).body())
        .isEqualTo("Would have been text/csv");
  }

  @Test
  void debugPageShowsWhatTheAddedFormatSent() {
    Mishap mishap = withCsv().debug(true).build();
    String id = mishap.handle(new IOException(), Http.accepting("text/csv")).id();
    assertThat(mishap.debugPage(Http.HTML.at("/_mishap/" + id)).orElseThrow().body())
        .contains("500," + id);
  }
}
